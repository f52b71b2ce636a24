//! Finds a project's test files, and picks those that the user names.

use super::dialogue::{input_path, is_dialogue};
use super::outline::TestOutline;
use crate::disk::is_left_by_an_editor;
use crate::pipeline::streams::has_system;
use crate::pipeline::{Error, Project, Result, Stage, in_file};
use crate::source::{Stream, Tree, join};
use std::collections::BTreeSet;
use std::fs;
use std::rc::Rc;

pub const FOLDER: &str = "tests/forth";
pub const HARNESS: &str = "tests/forth/harness.fs";
/// A file with one of these is run only if it has a test, since it may be data.
const OTHER_ENDINGS: [&str; 7] = ["fs", "forth", "fth", "4th", "f", "fr", "frt"];

/// The files under `tests/forth/`, and the tree from which to read them.
pub struct TestSuite {
    pub tree: Rc<dyn Tree>,
    pub files: Vec<String>,
}

impl TestSuite {
    pub fn of(project: &Project) -> Result<Self> {
        let mut files = Vec::new();
        if project.root().join(FOLDER).is_dir() {
            walk(project, FOLDER, &mut files)?;
        }
        Ok(Self { tree: Rc::new(project.tree.clone()), files })
    }
}

/// The files that `names` pick, or all of them. A name is a file or a folder, with or without `tests/forth/` and `.fs`.
pub fn test_files(suite: &TestSuite, names: &[String]) -> Result<Vec<String>> {
    let files = &suite.files;
    let sources = files.iter().filter(|path| has_forth_ending(path)).cloned().collect();
    let mut paths = without_helpers(&*suite.tree, sources);
    paths.extend(files.iter().filter(|path| is_whole_dialogue(path, files)).cloned());
    paths.sort_by(|one, other| one.split('/').cmp(other.split('/')));
    if paths.is_empty() {
        let remedy = match suite.tree.read("stage0/format.fs") {
            Ok(None) => "add a pair of NAME.in and NAME.out",
            _ => "add a .fs file or a pair of NAME.in and NAME.out, or get ours with `bootstrap upgrade`",
        };
        return Err(Error::with_hint(format!("{FOLDER}/ holds no test"), remedy));
    }
    if let Some(name) = names.iter().find(|name| !paths.iter().any(|path| is_meant(name, path))) {
        let known: Vec<&str> = paths.iter().map(|path| short_name(path)).collect();
        return Err(Error::new(format!("no test is named {name}: {FOLDER}/ has {}", known.join(", "))));
    }
    let is_picked = |path: &String| names.is_empty() || names.iter().any(|name| is_meant(name, path));
    Ok(paths.into_iter().filter(is_picked).collect())
}

/// A warning for each file that looks like half of a test, and is no part of one.
pub fn unused_halves(files: &[String]) -> Vec<String> {
    let is_test = |path: &&String| has_forth_ending(path) || is_whole_dialogue(path, files);
    let used: BTreeSet<String> =
        files.iter().filter(is_test).flat_map(|path| [path.clone(), input_path(path)]).collect();
    let unused =
        files.iter().filter(|path| (is_dialogue(path) || path.ends_with(".in")) && !used.contains(*path));
    unused
        .map(|path| format!("{path} is not run: a test is NAME.fs, or else both NAME.in and NAME.out"))
        .collect()
}

/// Whether an output file has its input file. The input of a Forth file is that file's own.
fn is_whole_dialogue(path: &str, files: &[String]) -> bool {
    let input = input_path(path);
    is_dialogue(path)
        && files.contains(&input)
        && !files.iter().any(|other| has_forth_ending(other) && input_path(other) == input)
}

/// The stages whose images a file runs on.
pub fn images_for(tree: &dyn Tree, path: &str) -> &'static [Stage] {
    match path.strip_prefix(FOLDER).unwrap_or(path) {
        _ if !has_system(tree) => &[Stage::Stage2],
        name if name.starts_with("/kernel/") => &[Stage::Stage2],
        name if name == "/core.fs" || name.starts_with("/core/") => &[Stage::Stage2, Stage::System],
        _ => &[Stage::System],
    }
}

/// Collects the files under a folder. Whatever cannot be looked into is an error, since it may hold tests.
fn walk(project: &Project, folder: &str, paths: &mut Vec<String>) -> Result<()> {
    let on_disk = project.root().join(folder).canonicalize().map_err(in_file(folder))?;
    let refused = |cause: &str, hint: &str| Err(Error::with_hint(format!("{folder} {cause}"), hint));
    if !on_disk.starts_with(project.root()) {
        return refused("is a link that leads out of the project", "copy its tests in");
    }
    let is_this_folder = |outer: &std::path::Path| outer.canonicalize().is_ok_and(|outer| outer == on_disk);
    if project.root().join(folder).ancestors().skip(1).any(is_this_folder) {
        return refused("is a link to a folder around it", "remove the link");
    }
    let mut names = Vec::new();
    for entry in fs::read_dir(&on_disk).map_err(in_file(folder))? {
        names.push(entry.map_err(in_file(folder))?.file_name());
    }
    names.sort();
    for name in names.iter().filter(|name| !is_left_by_an_editor(name)) {
        let path = format!("{folder}/{}", name.display());
        if on_disk.join(name).is_dir() {
            walk(project, &path, paths)?;
        } else {
            paths.push(path);
        }
    }
    Ok(())
}

fn has_forth_ending(path: &str) -> bool {
    path.rsplit_once('.').is_some_and(|(_, ending)| OTHER_ENDINGS.contains(&&*ending.to_ascii_lowercase()))
}

/// Leaves out the harness, and each file that has no test and is there for another to load.
fn without_helpers(tree: &dyn Tree, paths: Vec<String>) -> Vec<String> {
    let mut loaded = BTreeSet::new();
    let mut without_tests = BTreeSet::new();
    for path in &paths {
        // The run says what is wrong with a file that cannot be read.
        let Ok(file) = Stream::verbatim(tree, path) else { continue };
        let outline = TestOutline::of(&file);
        loaded.extend(outline.inclusions.iter().filter_map(|(name, _)| join(path, name)));
        if outline.tests.is_empty() && !outline.has_ending {
            without_tests.insert(path.clone());
        }
    }
    let is_helper =
        |path: &String| without_tests.contains(path) && (loaded.contains(path) || !path.ends_with(".fs"));
    paths.into_iter().filter(|path| path != HARNESS && !is_helper(path)).collect()
}

fn short_name(path: &str) -> &str {
    let path = path.trim_start_matches("./").trim_start_matches(FOLDER);
    path.trim_matches('/').trim_end_matches(".fs").trim_end_matches(".out").trim_end_matches(".in")
}

fn is_meant(name: &str, path: &str) -> bool {
    let name = short_name(name);
    name.is_empty() || format!("/{}/", short_name(path)).contains(&format!("/{name}/"))
}
