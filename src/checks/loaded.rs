//! What `check` and `refs` look at: a dictionary, with the lines that made it.

use crate::hosts::Job;
use crate::image::format::END_CELL;
use crate::image::{Dictionary, Word};
use crate::pipeline::streams::has_system;
use crate::pipeline::{Build, Error, Project, Result, Stage, in_file};
use crate::runtime::{RunError, Runner, Script, Setup};
use crate::source::{Builtin, Diagnostic, Folder, Place, SourceLine, SourceMap, Stream, Tree};
use crate::vm::Machine;
use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

/// For the loading of a program: about a second.
const STEP_LIMIT: u64 = 100_000_000;
/// The lines of a program that reads source without end are not all kept.
const MAX_LINES: usize = 1_000_000;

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
}

impl EarlyEnd {
    pub fn diagnostic(&self) -> &Diagnostic {
        let (Self::Limit(diagnostic) | Self::Error(diagnostic) | Self::Uncaught(diagnostic)) = self;
        diagnostic
    }

    pub fn is_error(&self) -> bool {
        !matches!(self, Self::Limit(_))
    }
}

impl fmt::Display for EarlyEnd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Uncaught(error) => f.write_str(&error.as_uncaught()),
            Self::Limit(why) | Self::Error(why) => why.fmt(f),
        }
    }
}

impl LoadedCode {
    /// Returns the kernel and the system of a build. A system that fails is checked as far as it came.
    pub fn of_build(build: &Build) -> Result<Self> {
        let mapped = build.mapped()?;
        let sources = &build.sources;
        let unreadable =
            |why: &str| Error::new(format!("the threads of this kernel cannot be read: its image {why}"));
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

    /// Loads files on the system that `run` would boot.
    pub fn of_files(files: &[PathBuf], project: Option<&Project>, job: &Job) -> Result<Self> {
        let (folder, paths) = in_one_folder(files)?;
        Self::of_program(project.map(|project| project.tree.clone()), folder, &paths, job)
    }

    /// Loads files of a folder, sandboxed as a test is, on a project's system or else on ours.
    pub fn of_program(project: Option<Folder>, folder: Folder, paths: &[String], job: &Job) -> Result<Self> {
        let scripts = paths.iter().map(|path| Script::in_tree(&folder, path)).collect::<Result<_, _>>()?;
        let tree: Rc<dyn Tree> =
            project.filter(|tree| has_system(tree)).map_or(Rc::new(Builtin), |tree| Rc::new(tree));
        let build = Build::new(&*tree, Stage::System, &Job { max_steps: None, ..*job })?;
        let Some(system) = build.mapped_system().filter(|system| system.stopped.is_none()) else {
            return Err(Error::with_hint("the project's system does not build", "`bootstrap all` says why"));
        };
        let mut code = Self::of_build(&build)?;

        let setup = Setup { sources: tree, ..Setup::new(&system.image, scripts, job.engine) };
        let mut runner = Runner::new(setup.sandboxed(Rc::new(folder.clone()), job.step_limit(STEP_LIMIT))?);
        code.load(&mut runner, job)?;
        Ok(Self { folder: Some(folder), ..code })
    }

    fn load(&mut self, runner: &mut Runner, job: &Job) -> Result<()> {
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
        let ending = runner.run_by_lines(|| job.is_cancelled(), |machine, line| close(machine, Some(line)));
        close(runner.machine(), None);

        let here = |cause: String| Diagnostic { place: runner.place().cloned(), ..Diagnostic::new(cause) };
        self.early_end = match (ending, runner.uncaught()) {
            (Ok(0), _) => None,
            (Ok(_), Some(error)) => Some(EarlyEnd::Uncaught(error)),
            (Ok(status), None) => Some(EarlyEnd::Limit(here(format!("it halted with status {status}")))),
            (Err(error @ RunError::Crash(_)), _) => Some(EarlyEnd::Error(here(error.to_string()))),
            (Err(error), _) => Some(EarlyEnd::Limit(here(error.to_string()))),
        };
        let damaged = |why| here(format!("the program has left a memory that {why}"));
        self.dictionary = Dictionary::running(&runner.machine().memory[..]).map_err(damaged)?;
        self.dictionary.label_anew_from(self.program_start);
        Ok(())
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
        self.folder.as_ref().is_some_and(|folder| folder.has(&place.file))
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

/// The files as paths in one folder, which is all that they can read: the current one if it holds them all.
fn in_one_folder(files: &[PathBuf]) -> Result<(Folder, Vec<String>)> {
    let paths: Vec<PathBuf> =
        files.iter().map(|file| file.canonicalize().map_err(in_file(file))).collect::<Result<_>>()?;
    let here = Path::new(".").canonicalize()?;
    let around = paths.first().into_iter().flat_map(|path| path.ancestors().skip(1));
    let holds_all = |folder: &&Path| paths.iter().all(|path| path.starts_with(folder));
    let root = [here.as_path()].into_iter().chain(around).find(holds_all).unwrap_or(&here);
    let folder = Folder::new(root).map_err(in_file(root))?;
    let inside = |path: &PathBuf| path.strip_prefix(root).unwrap_or(path).to_string_lossy().into_owned();
    Ok((folder, paths.iter().map(inside).collect()))
}
