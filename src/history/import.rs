//! Collects the sources of a Forth that was written for gforth, for `init --from`.

use crate::pipeline::streams::{COMMON_PRELUDE, KERNEL_PRELUDE, KERNEL_SOURCES, SYSTEM_SOURCES};
use crate::pipeline::{Error, Result, in_file};
use crate::source::{Folder, Stream, Tree, definitions};
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

const SOURCES: &str = "stage0/";
/// The template's line that gives a kernel the rest of its words.
const LOAD_BOOTSTRAP: &str = "require ../bootstrap.fs\n";
/// How the template saves a system, and how the book's own word does.
const SAVING: [&str; 2] = ["0 0 here write-block ", "write-boot-block"];

/// A folder of sources, seen as the `stage0/` of a project.
struct SourceFolder(PathBuf);

impl Tree for SourceFolder {
    fn read(&self, path: &str) -> io::Result<Option<Vec<u8>>> {
        let file =
            path.strip_prefix(SOURCES).map_or_else(|| self.0.join("..").join(path), |name| self.0.join(name));
        // The user has named this folder, so its links may lead anywhere.
        let Ok(file) = file.canonicalize() else { return Ok(None) };
        let (Some(folder), Some(name)) = (file.parent(), file.file_name()) else { return Ok(None) };
        Folder::new(folder)?.read(&name.to_string_lossy())
    }
}

/// Adds the sources in `folder` and all that they require to a template's files, and fits its preludes to them.
pub fn add_sources(folder: &Path, files: &mut BTreeMap<String, Vec<u8>>) -> Result<()> {
    let origin = SourceFolder(folder.canonicalize().map_err(in_file(folder))?);
    let [assembler, metacompiler, kernel, _] = KERNEL_SOURCES;
    let [bootstrap, save_system] = SYSTEM_SOURCES;
    let has = |path: &str| !matches!(origin.read(path), Ok(None));
    if let Some(missing) = [assembler, kernel].into_iter().find(|path| !has(path)) {
        let cause = format!("{} has no {}", folder.display(), &missing[SOURCES.len()..]);
        return Err(Error::with_hint(cause, "name the folder of your assembler.fs and kernel.fs"));
    }
    let load = |paths: &[&str]| {
        let in_origin = format!("{SOURCES} stands for {} here", folder.display());
        Stream::load(&origin, paths).map_err(|error| error.hint(in_origin))
    };
    let loads_assembler = load(&[kernel])?.files().any(|path| path == assembler);
    let roots = if loads_assembler { &[kernel][..] } else { &[assembler, kernel] };
    let of_kernel = load(roots)?;
    let of_system = if has(bootstrap) { load(&[bootstrap])? } else { Stream::default() };

    let mut edit = |path: &str, change: &dyn Fn(String) -> String| {
        files
            .entry(path.into())
            .and_modify(|text| *text = change(String::from_utf8_lossy(text).into()).into());
    };
    let has_metacompiler = of_kernel.files().chain(of_system.files()).any(|path| path == metacompiler);
    let usual = if has_metacompiler {
        load(&[assembler, metacompiler, kernel])?
    } else {
        load(&[assembler, kernel])?
    };
    if names(&usual) != names(&of_kernel) {
        let requires: String =
            roots.iter().map(|path| format!("require ../{}\n", &path[SOURCES.len()..])).collect();
        edit(COMMON_PRELUDE, &|text| {
            format!("{text}\n\\ Your sources load each other in an order of their own.\n{requires}")
        });
    }
    if definitions(&of_system).iter().any(|word| word.name == SAVING[1]) {
        edit(save_system, &|text| text.replace(SAVING[0], SAVING[1]));
    }
    if !has(bootstrap) {
        edit(KERNEL_PRELUDE, &|text| text.replace(LOAD_BOOTSTRAP, ""));
        files.remove(save_system);
    }

    let mut copies = BTreeMap::new();
    for path in of_kernel.files().chain(of_system.files()) {
        if files.contains_key(path) {
            return Err(Error::with_hint(
                format!("your sources require {path}, which a project has too"),
                "rename yours",
            ));
        }
        copies.insert(path.into(), origin.read(path).map_err(in_file(path))?.unwrap_or_default());
    }
    files.append(&mut copies);
    Ok(())
}

fn names(stream: &Stream) -> Vec<&str> {
    (0..stream.lines().len()).flat_map(|line| stream.names(line)).map(|token| token.text).collect()
}
