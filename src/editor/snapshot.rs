//! What one build and one check know of a project or a program, as the editor has its files now.

use super::positions::lines;
use crate::checks::{References, StackReport, Subject, check_stacks};
use crate::disk::{make_private_folder, user_folder, write_atomically};
use crate::hosts::{HostError, Job};
use crate::pipeline::streams::has_system;
use crate::pipeline::{Attempt, Error, Lesson, MARKER, Mapped, Project, Result, Step, sha256};
use crate::source::{
    Buffers, Definition, Folder, Place, Stream, TokenKind, Tree, WordClass, builtin, definitions, join,
    tokens_of,
};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// For each stage of a build: enough for a kernel ten times as slow as ours, and under a second.
const BUILD_STEPS: u64 = 200_000_000;
const PROGRAM_STEPS: u64 = 30_000_000;
/// The folder of the cache that holds the copies of built-in files.
const COPIES: &str = "built-in";
/// A broken primitive can spoil every word.
const MAX_MARKED: usize = 20;

/// What is built as one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    /// By its root.
    Project(PathBuf),
    /// By its file.
    Program(PathBuf),
}

impl Unit {
    pub fn of(file: &Path) -> Self {
        match project_of(file) {
            Some(root) if file.starts_with(root.join("stage0")) => Self::Project(root.into()),
            _ => Self::Program(file.into()),
        }
    }
}

fn project_of(file: &Path) -> Option<&Path> {
    file.ancestors().skip(1).find(|folder| folder.join(MARKER).exists())
}

pub struct Problem {
    pub path: PathBuf,
    pub line: u32,
    /// In characters from 1, where it is known.
    pub column: Option<usize>,
    pub length: Option<usize>,
    pub is_error: bool,
    pub message: String,
}

#[derive(Default)]
pub struct Snapshot {
    /// What places are relative to: a program's folder, and then a project's.
    folders: Vec<Folder>,
    /// Where a problem goes that has no file of the user's.
    main: PathBuf,
    pub problems: Vec<Problem>,
    /// Every line once, in the order of reading, and the index of each by its place.
    pub stream: Stream,
    pub order: HashMap<Place, usize>,
    pub definitions: Vec<Definition>,
    pub subject: Option<Subject>,
    pub report: Option<StackReport>,
    /// The words that each line uses, by their indexes.
    pub uses: HashMap<usize, BTreeSet<usize>>,
    /// The name that places give to each of the user's files.
    pub files: HashMap<PathBuf, Arc<str>>,
    /// Those that a program's text asks for, though an error may come first.
    pub required: Vec<PathBuf>,
}

impl Snapshot {
    /// A program can read what lies in the workspace, if it lies there itself.
    pub fn take(unit: &Unit, buffers: &Buffers, workspace: Option<&Path>, job: &Job) -> Self {
        let mut snapshot = Self::default();
        let outcome = match unit {
            Unit::Project(root) => snapshot.build(root, buffers, job),
            Unit::Program(file) => snapshot.load(file, buffers, workspace, job),
        };
        if let Err(error) = outcome {
            snapshot.add_located(&error.to_string(), true);
        }
        snapshot.index();
        snapshot
    }

    fn build(&mut self, root: &Path, buffers: &Buffers, job: &Job) -> Result<()> {
        let job = &Job { max_steps: Some(job.step_limit(BUILD_STEPS)), ..*job };
        self.main = root.join(MARKER);
        let project = Project { tree: Folder::new(root)?.with_buffers(buffers) };
        self.folders.push(project.tree.clone());
        let attempt = Attempt::run(&project, job, Step::System, None)?;
        self.add_lines(&attempt.sources.kernel);
        self.add_lines(&attempt.sources.system);
        if job.is_cancelled() {
            return Ok(());
        }
        let mapped = Mapped::whole(&attempt.sources, job);
        self.add_build(&attempt, mapped.as_ref(), root);
        self.subject = mapped.and_then(|mapped| Subject::of_mapped(&mapped, &attempt.sources).ok());
        Ok(())
    }

    fn add_build(&mut self, attempt: &Attempt, mapped: Option<&Mapped>, root: &Path) {
        for warning in attempt.source_warnings() {
            self.add_located(&warning, false);
        }
        // The last good image is that of the files as they are saved.
        let teacher =
            |image: &[u8]| Some(Lesson::about(image, &Folder::new(root).ok()?, attempt.job)?.dictionary());
        match &attempt.build.failure {
            // A kernel that is still growing is bound to stop somewhere in its source.
            Some(_) if attempt.growth().is_some() => return,
            Some(HostError::Stopped { error, .. }) => {
                self.add_located(&format!("{error}\nwhile {}", attempt.build.next_step().doing()), true);
            }
            Some(failure) => self.add_located(&failure.to_string(), true),
            None => {
                for warning in attempt.warnings() {
                    self.add_located(&warning, false);
                }
            }
        }
        if let Some(report) = attempt.mismatch(&teacher) {
            self.add_located(report.trim_end(), true);
        }
        let Some(mapped) = mapped else { return };
        for (label, place) in attempt.changed_words(mapped, &teacher).into_iter().take(MAX_MARKED) {
            self.add_located(
                &format!("{place}: the build fails, and {label} differs from the last good image"),
                false,
            );
        }
    }

    fn load(&mut self, file: &Path, buffers: &Buffers, workspace: Option<&Path>, job: &Job) -> Result<()> {
        self.main = file.into();
        let open = |root: &Path| Ok::<_, Error>(Folder::new(root)?.with_buffers(buffers));
        let around = workspace.filter(|root| file.starts_with(root)).or(project_of(file)).or(file.parent());
        let folder = open(around.unwrap_or(file))?;
        let project = project_of(file).map(open).transpose()?.filter(|tree| has_system(tree));
        self.folders.extend([folder.clone()].into_iter().chain(project.clone()));
        let path = file.strip_prefix(folder.root()).unwrap_or(file).to_string_lossy().into_owned();
        // A project's tests need their harness, so only their text is looked at.
        let is_test =
            project_of(file).is_some_and(|root| file.starts_with(root.join(crate::checks::TEST_FOLDER)));
        let paths = if is_test { Vec::new() } else { vec![path.clone()] };
        let job = &Job { max_steps: Some(job.step_limit(PROGRAM_STEPS)), ..*job };
        let loaded = Subject::of_program(project, folder, &paths, job);
        if let Ok(subject) = &loaded {
            self.add_lines(&subject.lines);
        }
        // What follows an error has not been read.
        let text = buffers.get(file).map_or("", |text| text);
        for (text, line) in lines(text).zip(1..) {
            self.add_line(text, &Place { line, ..Place::file(&path) });
        }
        let asked =
            tokens_of(text).into_iter().filter(|token| token.kind == TokenKind::Name(WordClass::Loader));
        self.required = asked.filter_map(|token| self.own_path(&join(&path, token.text)?)).collect();
        let subject = loaded?;
        if let Some(why) = subject.why_cut() {
            self.add_located(why, subject.has_error());
        }
        self.subject = Some(subject);
        Ok(())
    }

    fn add_lines(&mut self, stream: &Stream) {
        for (index, line) in stream.lines().iter().enumerate() {
            self.add_line(stream.line_text(index), &line.place);
        }
    }

    fn add_line(&mut self, text: &str, place: &Place) {
        if !self.order.contains_key(place) {
            self.order.insert(place.clone(), self.order.len());
            self.stream.push(text, place);
        }
    }

    /// A text that may start with `FILE:LINE:` or `FILE:LINE:COLUMN:`.
    fn add_located(&mut self, text: &str, is_error: bool) {
        let located = text.match_indices(": ").find_map(|(at, _)| {
            let (rest, last) = text[..at].rsplit_once(':')?;
            let last = last.parse().ok()?;
            let with_column = rest
                .rsplit_once(':')
                .and_then(|(file, line)| Some((file, line.parse().ok()?, Some(last as usize))));
            let (file, line, column) = with_column.unwrap_or((rest, last, None));
            Some((self.own_path(file)?, line, column, &text[at + ": ".len()..]))
        });
        let (path, line, column, message) = located.unwrap_or((self.main.clone(), 1, None, text));
        let message = message.trim_start_matches("error: ").into();
        self.problems.push(Problem { path, line, column, length: None, is_error, message });
    }

    fn index(&mut self) {
        self.definitions = definitions(&self.stream);
        let names: BTreeSet<Arc<str>> = self.order.keys().map(|place| Arc::clone(&place.file)).collect();
        self.files = names.into_iter().filter_map(|name| Some((self.own_path(&name)?, name))).collect();
        let Some(subject) = &self.subject else { return };
        for (place, word) in References::new(subject).by_line() {
            if let Some(index) = self.index_of(place) {
                self.uses.entry(index).or_default().insert(word);
            }
        }
        let report = check_stacks(subject);
        for finding in &report.findings {
            self.problems.extend(self.own_path(&finding.place.file).map(|path| {
                Problem {
                    path,
                    line: finding.line,
                    column: Some(finding.column),
                    length: Some(finding.length),
                    is_error: false,
                    message: [&finding.message]
                        .into_iter()
                        .chain(&finding.notes)
                        .cloned()
                        .collect::<Vec<_>>()
                        .join("\n"),
                }
            }));
        }
        self.report = Some(report);
    }

    pub fn index_of(&self, place: &Place) -> Option<usize> {
        self.order.get(place).copied()
    }

    pub fn own_path(&self, file: &str) -> Option<PathBuf> {
        self.folders.iter().find(|folder| folder.has(file)).map(|folder| folder.root().join(file))
    }

    /// A file that an editor can open. One that is built in gets a copy in the cache.
    pub fn openable_path(&self, file: &str) -> Option<PathBuf> {
        const HASH_DIGITS: usize = 16;
        self.own_path(file).or_else(|| {
            let text = builtin(file)?;
            let path = user_folder("XDG_CACHE_HOME", ".cache")?
                .join(COPIES)
                .join(&sha256(text)[..HASH_DIGITS])
                .join(file);
            if std::fs::read(&path).ok().as_deref() != Some(text) {
                make_private_folder(path.parent()?).ok()?;
                write_atomically(&path, text).ok()?;
            }
            Some(path)
        })
    }

    /// The text of a file as the build read it.
    pub fn text_of(&self, path: &Path) -> Option<String> {
        let folder = self.folders.iter().find(|folder| path.starts_with(folder.root()))?;
        let name = path.strip_prefix(folder.root()).ok()?.to_str()?;
        crate::source::decode_text(name, &folder.read(name).ok()??).ok()
    }
}

/// Whether a file is a copy of a built-in one, which is there only to be read.
pub fn is_copy(file: &Path) -> bool {
    user_folder("XDG_CACHE_HOME", ".cache")
        .and_then(|cache| cache.canonicalize().ok())
        .is_some_and(|cache| file.starts_with(cache.join(COPIES)))
}
