//! Finds the template that a project was written from, which is the base of the merge.

use crate::history::Repository;
use crate::history::stamp::{Stamp, VERSION_FILE};
use crate::history::template::{BASE_FILE, Flavour, Template};
use crate::image::printable;
use crate::pipeline::{Error, MARKER, Project, Result};
use crate::source::Tree;

pub struct Base {
    pub template: Template,
    /// Set if it is only the nearest that can be had.
    pub warning: Option<String>,
}

pub fn find(project: &Project, repository: &Repository, stamp: Option<&Stamp>) -> Result<Base> {
    let mut releases = Template::releases()?;
    // The first release left no stamp.
    let Some(stamp) = stamp else { return Ok(Base { template: releases.swap_remove(0), warning: None }) };
    let version = printable(stamp.version.as_bytes());
    if stamp.is_newer_than(&Stamp::of_tool()) {
        return Err(Error::with_hint(
            format!(
                "{VERSION_FILE} is from a later tool, of version {version}, and an upgrade would go back"
            ),
            "install a newer one",
        ));
    }
    let is_it = |template: &Template| template.fingerprint() == stamp.sources;
    let kept = project.read(BASE_FILE)?.and_then(|archive| Template::unpack(&version, &archive).ok());
    let current = [Flavour::Whole, Flavour::Bare, Flavour::Imported].map(Template::current);
    let at_hand = kept.into_iter().chain(releases.iter().cloned()).chain(current.clone()).find(is_it);
    if let Some(template) = at_hand.or_else(|| as_committed(repository, stamp).filter(is_it)) {
        return Ok(Base { template: Template { version, ..template }, warning: None });
    }
    let [whole, bare, _] = current;
    if whole
        .files
        .keys()
        .filter(|path| !bare.files.contains_key(*path))
        .all(|path| !project.root().join(path).exists() || path == MARKER)
    {
        return Err(Error::with_hint(
            format!(
                "{BASE_FILE} is missing or damaged, and a kernel of another design has no other record of its start"
            ),
            "restore it from git",
        ));
    }
    // A later base would take our own changes for the user's undoing of them, and drop them in silence.
    let earlier = releases.iter().rposition(|release| stamp.is_after_release(&release.version));
    let template = releases.swap_remove(earlier.unwrap_or(0));
    let warning = format!(
        "the project no longer has the text that it was written from, so the merge starts from release {}, and may have more conflicts",
        template.version
    );
    Ok(Base { template, warning: Some(warning) })
}

/// The template's files in the commit that brought the stamp, which they are if nobody had changed them by then.
fn as_committed(repository: &Repository, stamp: &Stamp) -> Option<Template> {
    let search = format!("-Ssources {}", stamp.sources);
    let commits = repository.git.output(&["log", "--format=%H", &search, "--", VERSION_FILE]).ok()?;
    let revision = repository.at(commits.lines().last()?.into()).ok()?;
    let paths = repository.git.list(&["ls-tree", "-r", "-z", "--name-only", &revision.commit]).ok()?;
    let file = |path: String| Some((path.clone(), revision.read(&path).ok()??));
    let files = paths.into_iter().filter(|path| Template::had_before_bases(path)).map(file);
    Some(Template { version: String::new(), files: files.collect::<Option<_>>()? })
}
