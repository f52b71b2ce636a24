//! What `check` and `refs` look at: a dictionary, with the lines that made it.

use crate::hosts::Job;
use crate::image::format::{BODY_FIELD, END_CELL};
use crate::image::{Dictionary, Word};
use crate::pipeline::streams::has_system;
use crate::pipeline::{Build, Error, Project, Result, Stage, in_file};
use crate::runtime::{CODE_NAME, CONSOLE_NAME, RunError, Runner, Script, Setup};
use crate::source::{Builtin, Diagnostic, Folder, Place, SourceLine, SourceMap, Stream, Tree, decode_text};
use crate::vm::Machine;
use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

/// For the loading of a program: about a second.
const STEP_LIMIT: u64 = 100_000_000;
/// The lines of a program that reads source without end are not all kept.
const MAX_LINES: usize = 1_000_000;
/// The file in which `tester.fs` counts the tests that fail.
const TESTER_REPORT: &str = "lib/tester/reporting.fs";

pub struct LoadedCode {
    pub dictionary: Dictionary,
    pub map: SourceMap,
    /// Where a program's words start. There are none in a project.
    pub program_start: usize,
    /// Every line that was read, the images' first.
    pub lines: Stream,
    /// How many of those are the images'.
    pub image_lines: usize,
    /// Why a program or a system was not loaded to its end.
    pub early_end: Option<EarlyEnd>,
    /// What the places of a program are relative to.
    pub folder: Option<Folder>,
}

/// Why a load ended early.
pub enum EarlyEnd {
    /// The program left, or reached a limit, which need be no mistake.
    Limit(Diagnostic),
    Error(Diagnostic),
    Uncaught(Diagnostic),
    /// It ran to its end, and some of its `tester.fs` tests failed.
    FailedTests(Diagnostic),
}

impl EarlyEnd {
    pub fn diagnostic(&self) -> &Diagnostic {
        let (Self::Limit(diagnostic)
        | Self::Error(diagnostic)
        | Self::Uncaught(diagnostic)
        | Self::FailedTests(diagnostic)) = self;
        diagnostic
    }

    /// Returns the advice that `run` gives under the error.
    pub fn hints(&self) -> &[String] {
        if let Self::Uncaught(error) = self { &error.hints } else { &[] }
    }

    pub fn is_error(&self) -> bool {
        !matches!(self, Self::Limit(_))
    }
}

impl LoadedCode {
    /// Returns the kernel and the system of a build. A system that fails is checked as far as it came.
    pub fn of_build(build: &Build) -> Result<Self> {
        let mapped = build.mapped()?;
        let sources = &build.sources;
        let unreadable =
            |why: &str| Error::new(format!("the definitions of this kernel cannot be read: its image {why}"));
        let dictionary = Dictionary::listable(&mapped.image).map_err(|why| unreadable(&why))?;
        let early_end = mapped.stopped.clone().map(EarlyEnd::Error);
        if !dictionary.layout.has_threads() {
            return Err(unreadable("is of another design"));
        }
        let mut lines = Stream::default();
        lines.extend(&sources.kernel);
        lines.extend(&sources.system);
        let program_start = dictionary.end;
        Ok(Self {
            dictionary,
            map: mapped.lines.clone(),
            program_start,
            image_lines: lines.lines().len(),
            lines,
            early_end,
            folder: None,
        })
    }

    /// Loads files and code on the system that `run` would boot.
    pub fn of_scripts(mut scripts: Vec<Script>, project: Option<&Project>, job: &Job) -> Result<Self> {
        let mut files = Vec::new();
        for script in &mut scripts {
            if let Script::File(file) = script {
                *file = in_real_folder(file).map_err(in_file(&file))?;
                files.push(file.clone());
            }
        }
        let folder = folder_around(&files)?;
        for script in &mut scripts {
            if let Script::File(file) = script {
                let path = file.strip_prefix(folder.root()).unwrap_or(file).to_string_lossy().into_owned();
                // The user has named it, so it is read even if it is a link that leads out of the folder.
                let target = file.canonicalize().map_err(in_file(&file))?;
                *script = if target.starts_with(folder.root()) {
                    Script::in_tree(&folder, &path)?
                } else {
                    let text = decode_text(&path, &std::fs::read(&target).map_err(in_file(&file))?)?;
                    Script::InProject { path, text: text.into() }
                };
            }
        }
        Self::of_program(project.map(|project| project.tree.clone()), folder, scripts, job)
    }

    /// Loads scripts in a folder, sandboxed as a test is, on a project's system or else on ours.
    pub fn of_program(
        project: Option<Folder>,
        folder: Folder,
        scripts: Vec<Script>,
        job: &Job,
    ) -> Result<Self> {
        let tree: Rc<dyn Tree> =
            project.filter(|tree| has_system(tree)).map_or(Rc::new(Builtin), |tree| Rc::new(tree));
        let build = Build::new(&*tree, Stage::System, &Job { max_steps: None, ..*job })?;
        let Some(system) = build.mapped_system().filter(|system| system.stopped.is_none()) else {
            return Err(Error::with_hint("the project's system does not build", "`bootstrap all` says why"));
        };
        let start = || -> Result<(Self, Runner)> {
            let setup =
                Setup { sources: Rc::clone(&tree), ..Setup::new(&system.image, scripts.clone(), job.engine) };
            let runner = Runner::new(setup.sandboxed(Rc::new(folder.clone()), job.step_limit(STEP_LIMIT))?);
            Ok((Self { folder: Some(folder.clone()), ..Self::of_build(&build)? }, runner))
        };
        let (mut code, mut runner) = start()?;
        code.load(&mut runner, job, |_, _| true);
        if code.read_dictionary(runner.machine()).is_ok() {
            return Ok(code);
        }

        // Only a second, slower load can tell which line has damaged the dictionary.
        let (mut code, mut runner) = start()?;
        let mut last_whole = None;
        code.load(&mut runner, job, |machine, line| {
            let is_whole = Dictionary::running(&machine.memory[..]).is_ok();
            if is_whole {
                last_whole = Some((machine.clone(), line.place.clone()));
            }
            is_whole
        });
        let (machine, place) = last_whole.ok_or_else(|| Error::new("the system's dictionary is damaged"))?;
        let damage =
            place.error("this line damages the dictionary").hint("look for a store to a wrong address");
        code.early_end = Some(EarlyEnd::Error(damage));
        code.read_dictionary(&machine)?;
        Ok(code)
    }

    fn read_dictionary(&mut self, machine: &Machine) -> Result<()> {
        self.dictionary = Dictionary::running(&machine.memory[..]).map_err(Error::new)?;
        self.dictionary.label_anew_from(self.program_start);
        Ok(())
    }

    /// Runs a program, and maps its lines. It is stopped before a line if `may_go_on` says so.
    fn load(
        &mut self,
        runner: &mut Runner,
        job: &Job,
        mut may_go_on: impl FnMut(&Machine, &SourceLine) -> bool,
    ) {
        let mut start = self.program_start;
        let mut open: Option<Arc<SourceLine>> = None;
        let mut close = |machine: &Machine, next: Option<&Arc<SourceLine>>| {
            let end = machine.cell(END_CELL as u16).into();
            if let Some(line) = std::mem::replace(&mut open, next.cloned()) {
                self.map.assign(start.max(self.program_start)..end, &line);
            }
            start = end;
            if let Some(line) = next
                && self.lines.lines().len() < MAX_LINES
            {
                self.lines.push(&line.text, &line.place, Some(self.dictionary.lexer_state(machine)));
            }
        };
        let is_stopped = Cell::new(false);
        let mut last_place = None;
        let ending = runner.run_by_lines(
            || job.is_cancelled() || is_stopped.get(),
            |machine, line| {
                // At its end a program comes to the console, which has no line.
                if *line.place.file != *CONSOLE_NAME {
                    last_place = Some(line.place.clone());
                }
                is_stopped.set(!may_go_on(machine, line));
                close(machine, Some(line));
            },
        );
        close(runner.machine(), None);

        let here = |cause: String| Diagnostic { place: last_place.clone(), ..Diagnostic::new(cause) };
        self.early_end = match (ending, runner.uncaught()) {
            (Ok(0), _) => None,
            (Ok(_), Some(error)) => Some(EarlyEnd::Uncaught(error)),
            (Ok(_), None) if self.has_failed_tests(runner.machine()) => {
                let file = last_place.as_ref().map(|place| Place::file(&place.file));
                Some(EarlyEnd::FailedTests(Diagnostic {
                    place: file,
                    ..Diagnostic::new("its tests failed").hint("`bootstrap run` shows them")
                }))
            }
            (Ok(status), None) => Some(EarlyEnd::Limit(here(format!("it halted with status {status}")))),
            (Err(error @ RunError::Crash(_)), _) => Some(EarlyEnd::Error(here(error.to_string()))),
            (Err(error), _) => Some(EarlyEnd::Limit(here(error.to_string()))),
        };
    }

    fn has_failed_tests(&self, machine: &Machine) -> bool {
        let dictionary = Dictionary::running_or_bare(&machine.memory[..]);
        let is_of_tester = |word: &&Word| {
            self.map.line_at(word.start).is_some_and(|line| *line.place.file == *TESTER_REPORT)
        };
        let count = dictionary.named(b"#failed").into_iter().find(is_of_tester);
        count.is_some_and(|count| machine.cell((count.xt + BODY_FIELD) as u16) != 0)
    }

    pub fn is_program(&self) -> bool {
        self.folder.is_some()
    }

    /// Whether a word is among those that the user has asked about: not the system's under a program, nor a library's.
    pub fn is_asked(&self, word: &Word) -> bool {
        !self.is_program()
            || word.xt >= self.program_start
                && self.map.line_at(word.start).is_some_and(|line| self.is_own(&line.place))
    }

    /// Whether a line of a program is not from a built-in library.
    pub fn is_own(&self, place: &Place) -> bool {
        self.folder.as_ref().is_some_and(|folder| folder.has(&place.file) || *place.file == *CODE_NAME)
    }

    /// Returns why the load ended early, if it did.
    pub fn reason_for_early_end(&self) -> Option<String> {
        let end = self.early_end.as_ref()?;
        let mut why = end.diagnostic().clone();
        why.place = why.place.map(|place| self.shown(&place));
        Some(if matches!(end, EarlyEnd::Uncaught(_)) { why.as_uncaught() } else { why.to_string() })
    }

    /// Returns a place with its file named as the user would write it here.
    pub fn shown(&self, place: &Place) -> Place {
        let Some(folder) = self.folder.as_ref().filter(|folder| folder.has(&place.file)) else {
            return place.clone();
        };
        let path = folder.root().join(&*place.file);
        let here = std::env::current_dir().and_then(|here| here.canonicalize()).unwrap_or_default();
        Place { file: path.strip_prefix(&here).unwrap_or(&path).to_string_lossy().into(), line: place.line }
    }
}

/// Follows the links among a file's folders, but not the file's own: `run` looks for other files beside that link.
fn in_real_folder(file: &Path) -> std::io::Result<PathBuf> {
    let file = std::path::absolute(file)?;
    match (file.parent(), file.file_name()) {
        (Some(folder), Some(name)) => Ok(folder.canonicalize()?.join(name)),
        _ => file.canonicalize(),
    }
}

/// Returns the one folder that some files can read: the current one if it holds them all.
fn folder_around(paths: &[PathBuf]) -> Result<Folder> {
    let here = Path::new(".").canonicalize()?;
    let around = paths.first().into_iter().flat_map(|path| path.ancestors().skip(1));
    let holds_all = |folder: &&Path| paths.iter().all(|path| path.starts_with(folder));
    let root = [here.as_path()].into_iter().chain(around).find(holds_all).unwrap_or(&here);
    Folder::new(root).map_err(in_file(root))
}
