//! Gathers what the web page holds of a project.

use super::web::{Page, PageProgram};
use crate::hosts::Job;
use crate::hosts::grown::{SEED_LETTERS, Seed, seed_image};
use crate::image::Image;
use crate::pipeline::streams::{
    COMMON_PRELUDE, has_kernel_prelude, has_system, kernel_stream, system_stream,
};
use crate::pipeline::{Build, Error, Project, Result, STAGE2, SUMS, Stage, checksums, in_file, sources_of};
use crate::source::{Place, decode_text};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// Where the page keeps the program's files.
const PROGRAM_FOLDER: &str = "program/";

/// Gathers the program that the page opens on, which is the last of the `named` files that is no library.
/// `sources` are the files that loading them has read, and `system` is the image from before that.
pub fn page_program(
    system: Image,
    named: &[PathBuf],
    sources: &[PathBuf],
    later: Vec<String>,
) -> Result<Option<PageProgram>> {
    let here = Path::new(".").canonicalize()?;
    let top = here.ancestors().find(|folder| sources.iter().all(|source| source.starts_with(folder)));
    let on_page = |path: &Path| {
        let inside = top.and_then(|top| path.strip_prefix(top).ok()).unwrap_or(path);
        format!("{PROGRAM_FOLDER}{}", inside.display())
    };
    let real_path = |name: &PathBuf| name.canonicalize().ok().filter(|path| sources.contains(path));
    let Some(last) = named.iter().rposition(|name| real_path(name).is_some()) else { return Ok(None) };
    let script =
        |name: &PathBuf| real_path(name).map_or(format!("lib/{}", name.display()), |path| on_page(&path));
    let file = |path: &PathBuf| {
        let bytes = fs::read(path).map_err(in_file(path))?;
        Ok((on_page(path), decode_text(&path.to_string_lossy(), &bytes)?))
    };
    Ok(Some(PageProgram {
        system,
        path: script(&named[last]),
        earlier: named[..last].iter().map(script).collect(),
        later,
        current_folder: on_page(&here),
        files: sources.iter().map(file).collect::<Result<_>>()?,
    }))
}

/// Gathers the contents of the page. `system` is what the page boots.
pub fn page(
    system: Image,
    program: Option<PageProgram>,
    project: Option<&Project>,
    job: &Job,
) -> Result<Page> {
    let tree = sources_of(project);
    if !has_system(&*tree) {
        let remedy = "export linux and export pc take a kernel alone";
        return Err(Error::with_hint("the page is built around a system, and this project has none", remedy));
    }
    let recorded = match project {
        Some(project) => project.image(STAGE2)?.zip(project.read(SUMS)?),
        None => None,
    };
    let (kernel, sums) = match recorded {
        Some(recorded) => recorded,
        None => {
            let build = Build::whole(&*tree, job)?;
            (build.required(Stage::Stage2)?.clone(), checksums::render(&build.images()).into())
        }
    };
    if has_kernel_prelude(&*tree) || tree.read(COMMON_PRELUDE)?.is_some() {
        return Err(Error::with_hint(
            "the page is built around our system, and reads no preludes",
            "use `export linux` or `export pc`",
        ));
    }
    let streams = [kernel_stream(&*tree, Seed::Machine.prelude(&*tree)?)?, system_stream(&*tree)?];
    let paths: BTreeSet<&str> =
        streams.iter().flat_map(|stream| stream.files()).chain([SEED_LETTERS]).collect();
    let source = |path: &str| {
        let bytes = tree.read(path).map_err(|error| Place::file(path).error(error))?;
        Ok((path.into(), decode_text(path, &bytes.unwrap_or_default())?))
    };
    Ok(Page {
        kernel,
        system,
        program,
        seed: seed_image(&*tree)?,
        sources: paths.into_iter().map(source).collect::<Result<_>>()?,
        sums: checksums::parse(&sums).unwrap_or_default().into_iter().collect(),
    })
}
