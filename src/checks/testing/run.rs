//! Runs each test file in a sandbox of its own.

use super::coverage::Visits;
use super::dialogue::{self, as_typed, input_path, is_dialogue};
use super::finding::{HARNESS, TestSuite, images_for, test_files, unused_halves};
use super::report::{FileResult, TestReport};
use super::verdict::TestVerdict;
use super::{notes, printed_notes};
use crate::hosts::Job;
use crate::image::Image;
use crate::pipeline::{Build, Error, Project, Result, Stage, in_file};
use crate::runtime::{CONSOLE_NAME, Console, RunError, Runner, Script, Setup};
use crate::source::{Builtin, Diagnostic, Place, Stream, TokenKind, Tree};
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// The harness's word that interprets the rest of a file.
const START: &str = "run-tests";
/// For each file: about 50 times what the longest of ours takes.
const STEP_LIMIT: u64 = 200_000_000;
const OLD_HARNESS: &str =
    "comes from an earlier release, and lets some broken tests pass. Run `bootstrap upgrade`";

/// One file on one image.
pub struct TestFile {
    tree: Rc<dyn Tree>,
    path: String,
    stage: Stage,
}

/// Runs the tests that `names` choose, or all of them. `visits` gets what they execute.
pub fn test(
    suite: &TestSuite,
    build: &Build,
    names: &[String],
    mut visits: Option<&mut Visits>,
) -> Result<TestReport> {
    let mut report = TestReport { ok: false, files: Vec::new(), coverage: None, warnings: BTreeSet::new() };
    report.warnings.extend(unused_halves(&suite.files));
    for path in test_files(suite, names)? {
        for &stage in images_for(&*suite.tree, &path) {
            // A build may have stopped before the system.
            let Some(image) = build.runnable(stage) else { continue };
            let test_file = TestFile::new(suite, &path, stage);
            let verdict = test_file.run(image, &build.job, visits.as_deref_mut())?;
            report.warnings.extend(verdict.warnings.iter().cloned());
            report.files.push(test_file.result(verdict));
        }
    }
    report.ok = report.files.iter().all(|file| file.failures.is_empty());
    if report.ok && report.files.iter().all(|file| file.tests == 0 && file.skipped > 0) {
        return Err(Error::new("every test was skipped, so nothing was tested"));
    }
    Ok(report)
}

/// Returns the stage whose image is booted for a test of a stage. Stage 1 stands in for stage 2, which counts only if
/// it is the same.
fn booted_stage(stage: Stage) -> Stage {
    if stage == Stage::System { stage } else { Stage::Stage1 }
}

fn quoted(text: &str) -> String {
    shlex::try_quote(text).unwrap_or_default().into_owned()
}

impl TestFile {
    fn new(suite: &TestSuite, path: &str, stage: Stage) -> Self {
        Self { tree: Rc::clone(&suite.tree), path: path.into(), stage }
    }

    /// The one file that a name picks, on the last image that it runs on.
    pub fn named(project: &Project, name: &str) -> Result<Self> {
        let suite = &TestSuite::of(project)?;
        let paths = test_files(suite, &[name.into()])?;
        let exact = paths.iter().find(|path| path.ends_with(&format!("/{name}.fs")) || *path == name);
        let Some(path) = (if paths.len() == 1 { paths.first() } else { exact }) else {
            return Err(Error::with_hint(
                format!("{name} picks several files"),
                format!("name one of {}", paths.join(", ")),
            ));
        };
        let usual = images_for(&project.tree, path).last().copied().unwrap_or(Stage::System);
        let file = Self::new(suite, path, usual);
        if is_dialogue(path) {
            let hint = format!("run `{}`", file.debug_command(&Place::file(path)));
            return Err(Error::with_hint(format!("{path} has no Forth to load"), hint));
        }
        Ok(file)
    }

    pub fn on_kernel(self) -> Self {
        Self { stage: Stage::Stage2, ..self }
    }

    /// Returns the stage whose image it boots.
    pub fn stage(&self) -> Stage {
        booted_stage(self.stage)
    }

    fn read(&self, path: &str) -> Result<Vec<u8>> {
        Ok(self.tree.read(path).map_err(in_file(path))?.unwrap_or_default())
    }

    /// Returns the console's input, which for `NAME.fs` and `NAME.out` is in `NAME.in`.
    pub fn input(&self) -> Result<Vec<u8>> {
        let input = self.read(&input_path(&self.path))?;
        Ok(if is_dialogue(&self.path) { as_typed(&input) } else { input })
    }

    pub fn setup(&self, image: &Image, job: &Job, console: Console) -> Result<Setup> {
        let limit = job.step_limit(STEP_LIMIT);
        let setup = Setup::new(image, self.scripts()?, job.engine).sandboxed(Rc::clone(&self.tree), limit)?;
        // The harness has the words of tester.fs already.
        Ok(Setup { console, sources: Rc::clone(&self.tree), provided: &["tester.fs"], ..setup })
    }

    /// Runs until the file's own first line is read.
    pub fn load_harness(&self, runner: &mut Runner) -> Result<()> {
        while runner.place().is_none_or(|place| *place.file != self.path) {
            if let Some(status) = runner.step()? {
                return Err(Error::new(format!(
                    "{HARNESS} does not load: the run ended with status {status}"
                )));
            }
        }
        Ok(())
    }

    /// The harness, and then the file with `START` before it. The kernel cannot read files, so its `require`s are expanded.
    fn scripts(&self) -> Result<Vec<Script>, Diagnostic> {
        if is_dialogue(&self.path) {
            return Ok(vec![Script::StandardInput]);
        }
        let has_harness = !matches!(self.tree.read(HARNESS), Ok(None));
        let mut harness = Stream::load(if has_harness { &*self.tree } else { &Builtin }, &[HARNESS])?;
        if self.stage == Stage::Stage2 {
            harness.push(START, &Place::file(&self.path), None);
            harness.append(&*self.tree, &self.path)?;
            return Ok(vec![Script::Stream(harness.into())]);
        }
        let text = format!("{START} {}", Stream::verbatim(&*self.tree, &self.path)?.text());
        Ok(vec![
            Script::Stream(harness.into()),
            Script::InProject { path: self.path.clone(), text: text.into() },
        ])
    }

    fn run(&self, image: &Image, job: &Job, visits: Option<&mut Visits>) -> Result<TestVerdict> {
        // A file that is no text is trouble. What is wrong with the text is a failure.
        if !is_dialogue(&self.path) {
            Stream::verbatim(&*self.tree, &self.path)?;
        }
        let mut runner = match self.setup(image, job, Console::recorded(self.input()?)) {
            Err(Error::Diagnostic(error)) => return Ok(TestVerdict::of_unreadable(&error, &self.path)),
            setup => Runner::new(setup?),
        };
        let end = match visits {
            Some(visits) => visits.watch(&mut runner, image),
            None => runner.run(),
        };
        if !is_dialogue(&self.path) {
            return Ok(self.judge(&mut runner, end));
        }
        let printed = runner.console().take_transcript().printed();
        Ok(dialogue::judge(&self.path, &self.read(&self.path)?, &printed, end))
    }

    /// Judges a run of Forth tests by what the harness has said.
    fn judge(&self, runner: &mut Runner, end: Result<u8, RunError>) -> TestVerdict {
        let last = runner
            .place()
            .filter(|place| *place.file != *CONSOLE_NAME)
            .cloned()
            .unwrap_or_else(|| Place::file(&self.path));
        let transcript = runner.console().take_transcript();
        let is_old_harness = printed_notes::are_in(&transcript);
        let read = if is_old_harness { printed_notes::read } else { notes::read };
        let mut verdict = TestVerdict::default();
        for (place, note) in read(&transcript) {
            verdict.take(place, note);
        }
        verdict.end_run(end.map_err(|error| error.to_string()), &last);
        if is_old_harness {
            verdict.warnings.push(format!("{HARNESS} {OLD_HARNESS}"));
        } else {
            verdict.account_for_tests(&*self.tree, &self.path);
        }
        verdict.demand_a_test(&self.path);
        verdict
    }

    /// Returns a verdict as the report has it, in which each failure has its line and the command that debugs it.
    fn result(&self, verdict: TestVerdict) -> FileResult {
        let TestVerdict { tests, skipped, mut failures, .. } = verdict;
        let mut texts = HashMap::new();
        for failure in &mut failures {
            let place = &failure.place;
            if is_dialogue(&self.path) {
                failure.debug = Some(self.debug_command(place));
                continue;
            }
            let text =
                texts.entry(place.file.clone()).or_insert_with(|| Stream::verbatim(&*self.tree, &place.file));
            let (Ok(text), Some(index)) = (text, (place.line as usize).checked_sub(1)) else { continue };
            failure.source = Some(text.line_text(index).into());
            if text.tokens(index).any(|token| token.kind != TokenKind::LineComment) {
                failure.debug = Some(self.debug_command(place));
            }
        }
        let image = if self.stage == Stage::System { "system" } else { "kernel" };
        FileResult { file: self.path.clone(), image, tests, skipped, failures }
    }

    fn debug_command(&self, place: &Place) -> String {
        if is_dialogue(&self.path) {
            let is_usual = self.stage == Stage::last_of(&*self.tree);
            let image = if is_usual { String::new() } else { format!(" --image {}", self.stage.path()) };
            return format!("bootstrap debug{image} --input {}", quoted(&input_path(&self.path)));
        }
        let image = if self.stage == Stage::System { "" } else { " --kernel" };
        format!("bootstrap debug --test {}{image} --at {}", quoted(&self.path), quoted(&place.to_string()))
    }
}
