//! Finds the test files, and runs each in a sandbox of its own.

use super::results::{self, FileResult, TestReport};
use crate::hosts::Job;
use crate::pipeline::{Build, Error, Project, Result, Step, in_file};
use crate::runtime::{Access, Console, Runner, Sandbox, Script, Setup};
use crate::source::{Builtin, Place, Stream, Tree};
use crate::vm::Machine;
use std::rc::Rc;
use walkdir::WalkDir;

const FOLDER: &str = "tests/forth";
const HARNESS: &str = "tests/forth/harness.fs";
/// The harness's word that interprets the rest of a file.
const START: &str = "run-tests";
/// For each file: about 50 times what the longest of ours takes.
const STEP_LIMIT: u64 = 200_000_000;

/// Runs the tests that `names` choose, or all of them.
pub fn test(project: &Project, build: &Build, names: &[String], job: &Job) -> Result<TestReport> {
    let tree: Rc<dyn Tree> = Rc::new(project.tree.clone());
    let mut files = Vec::new();
    for path in choose(find(project)?, names)? {
        for &step in images_for(&path) {
            let image = build.image(step).unwrap_or_default();
            files.push(run_file(&tree, &path, step, image, job, Runner::run)?);
        }
    }
    Ok(TestReport { ok: files.iter().all(|file| file.failures.is_empty()), files })
}

fn find(project: &Project) -> Result<Vec<String>> {
    let entries = WalkDir::new(project.root().join(FOLDER)).follow_root_links(false).sort_by_file_name();
    let relative = |entry: walkdir::DirEntry| {
        Some(entry.path().strip_prefix(project.root()).ok()?.to_str()?.to_string())
    };
    let paths: Vec<String> = entries
        .into_iter()
        .flatten()
        .filter_map(relative)
        .filter(|path| path.ends_with(".fs") && path != HARNESS)
        .collect();
    if paths.is_empty() {
        return Err(Error::Refused(format!(
            "{FOLDER}/ holds no test: add a .fs file, or get ours with `bootstrap upgrade`"
        )));
    }
    Ok(paths)
}

/// A name is a file or a folder, with or without `tests/forth/` and `.fs`.
fn choose(paths: Vec<String>, names: &[String]) -> Result<Vec<String>> {
    let short = |path: &str| -> String {
        let path = path.trim_start_matches("./").trim_start_matches(FOLDER);
        path.trim_matches('/').trim_end_matches(".fs").into()
    };
    let is_meant = |name: &str, path: &str| {
        let name = short(name);
        let path = short(path);
        name.is_empty() || format!("/{path}/").contains(&format!("/{name}/"))
    };
    if let Some(name) = names.iter().find(|name| !paths.iter().any(|path| is_meant(name, path))) {
        let known: Vec<String> = paths.iter().map(|path| short(path)).collect();
        return Err(Error::Refused(format!("no test is named {name}: {FOLDER}/ has {}", known.join(", "))));
    }
    Ok(paths
        .into_iter()
        .filter(|path| names.is_empty() || names.iter().any(|name| is_meant(name, path)))
        .collect())
}

fn images_for(path: &str) -> &'static [Step] {
    match path.strip_prefix(FOLDER).unwrap_or(path) {
        name if name.starts_with("/kernel/") => &[Step::Stage2],
        name if name == "/core.fs" || name.starts_with("/core/") => &[Step::Stage2, Step::System],
        _ => &[Step::System],
    }
}

fn run_file(
    tree: &Rc<dyn Tree>,
    path: &str,
    step: Step,
    image: &[u8],
    job: &Job,
    run: impl FnOnce(&mut Runner) -> std::result::Result<u8, crate::runtime::RunError>,
) -> Result<FileResult> {
    let input_path = format!("{}.in", path.trim_end_matches(".fs"));
    let input = tree.read(&input_path).map_err(in_file(&input_path))?.unwrap_or_default();
    let scratch = tempfile::tempdir()?;
    let machine = Machine::boot(image).unwrap_or_default();
    let scripts = scripts(&**tree, path, step)?;
    let access = Access::Sandbox(Sandbox::new(scratch.path().into(), Rc::clone(tree)));
    let setup = Setup::new(machine, job.engine, Console::recorded(input), scripts, access);
    let mut runner =
        Runner::new(Setup { sources: Rc::clone(tree), max_steps: Some(job.step_limit(STEP_LIMIT)), ..setup });
    let end = run(&mut runner).map_err(|error| error.to_string());
    let last = runner.place().cloned().unwrap_or_else(|| Place::file(path));
    let (tests, failures) = results::read(&runner.console().take_transcript(), end, &last);
    Ok(FileResult {
        file: path.into(),
        image: if step == Step::System { "system" } else { "kernel" },
        tests,
        failures,
    })
}

/// The harness, and then the file with `START` before it. The kernel cannot read files, so its `require`s are expanded.
fn scripts(tree: &dyn Tree, path: &str, step: Step) -> Result<Vec<Script>> {
    let has_harness = tree.read(HARNESS).map_err(in_file(HARNESS))?.is_some();
    let mut harness = Stream::load(if has_harness { tree } else { &Builtin }, &[HARNESS])?;
    if step == Step::Stage2 {
        harness.push(START, &Place::file(path));
        harness.append(tree, path)?;
        return Ok(vec![Script::Stream(harness.into())]);
    }
    let text = format!("{START} {}", Stream::verbatim(tree, path)?.text());
    Ok(vec![Script::Stream(harness.into()), Script::InProject { path: path.into(), text: text.into() }])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::image::{Dictionary, Kind};
    use crate::source::BUILTIN;

    #[test]
    fn the_tests_that_init_writes_run_every_word_of_the_kernel_and_the_system() {
        let tree: Rc<dyn Tree> = Rc::new(Builtin);
        let job = Job::default();
        let build = Build::whole(&Builtin, &job).unwrap();
        let files = BUILTIN.iter().filter(|(path, _)| path.starts_with(FOLDER) && path.ends_with(".fs"));
        let mut has_run = vec![false; 1 << 16];
        let mut text = String::new();
        for (path, bytes) in files.filter(|(path, _)| *path != HARNESS) {
            text += str::from_utf8(bytes).unwrap();
            for &step in images_for(path) {
                let end = build.image(step).unwrap().len();
                let watched = |runner: &mut Runner| {
                    runner.run_watched(|runner| {
                        let pc = usize::from(runner.machine().registers[0]);
                        has_run[pc] |= pc < end;
                        Ok(())
                    })
                };
                run_file(&tree, path, step, build.image(step).unwrap(), &job, watched).unwrap();
            }
        }
        // The compiler puts a variable's address or a constant's value in place of many a call.
        let system = Dictionary::read(build.image(Step::System).unwrap()).unwrap();
        let is_data = |kind| matches!(kind, Kind::Constant | Kind::Created);
        let is_used = |word: &crate::image::Word| {
            text.split_whitespace().any(|name| name == word.label) || system.is_referred_to(word)
        };
        let missed = system.words.iter().filter(|word| {
            !(has_run[word.xt..word.end].contains(&true) || is_data(word.kind()) && is_used(word))
        });
        assert_eq!(missed.map(|word| word.label.as_str()).collect::<Vec<_>>(), [""; 0]);
    }
}
