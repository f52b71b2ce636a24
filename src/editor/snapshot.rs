//! What one build and one check know of a project or a program, as the editor has its files now.

use super::addresses::Addresses;
use super::positions::lines;
use crate::checks::{LoadedCode, References, StackReport, check_stacks};
use crate::disk::{make_private_folder, user_folder, write_atomically};
use crate::hosts::{HostError, Job};
use crate::pipeline::streams::has_system;
use crate::pipeline::{Build, Diagnosis, Error, MARKER, Project, Result, Stage, sha256};
use crate::runtime::Script;
use crate::source::{
    Buffers, Definition, Diagnostic, Folder, Lexer, Place, Stream, TokenKind, Tree, WordClass, builtin,
    definitions, join, tokens_of,
};
use gen_lsp_types::DiagnosticSeverity;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;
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
        match Project::root_of(file) {
            Some(root) if file.starts_with(root.join("stage0")) => Self::Project(root.into()),
            _ => Self::Program(file.into()),
        }
    }
}

/// A diagnostic, placed in one of the user's files.
pub struct FileDiagnostic {
    pub path: PathBuf,
    pub severity: DiagnosticSeverity,
    pub diagnostic: Diagnostic,
    /// How many characters it is about, where that is more or less than one name.
    pub length: Option<usize>,
}

#[derive(Default)]
pub struct Snapshot {
    /// What places are relative to: a program's folder, and then a project's.
    folders: Vec<Folder>,
    /// Where a problem goes that has no file of the user's.
    main: PathBuf,
    pub problems: Vec<FileDiagnostic>,
    /// Every line once, in the order of reading, and the index of each by its place.
    pub stream: Stream,
    pub order: HashMap<Place, usize>,
    pub definitions: Vec<Definition>,
    pub code: Option<LoadedCode>,
    pub report: Option<StackReport>,
    /// The words that each line uses, by their indexes.
    pub uses: HashMap<usize, BTreeSet<usize>>,
    /// The name that places give to each of the user's files.
    pub files: HashMap<PathBuf, Arc<str>>,
    /// Those that a program's text asks for, though an error may come first.
    pub required: Vec<PathBuf>,
}

impl Snapshot {
    /// Builds a project or loads a program, and checks it.
    /// A program can read what lies in the workspace, if it lies there itself.
    pub fn take(
        unit: &Unit,
        buffers: &Buffers,
        addresses: &Addresses,
        libraries: &[String],
        job: &Job,
    ) -> Self {
        let mut snapshot = Self::default();
        let outcome = match unit {
            Unit::Project(root) => snapshot.build(root, buffers, job),
            Unit::Program(file) => {
                snapshot.load(file, buffers, addresses.folder_of(file).as_deref(), libraries, job)
            }
        };
        if let Err(error) = outcome {
            snapshot.add_error(error.into_diagnostic());
        }
        snapshot.index();
        snapshot
    }

    fn build(&mut self, root: &Path, buffers: &Buffers, job: &Job) -> Result<()> {
        let job = &Job { max_steps: Some(job.step_limit(BUILD_STEPS)), ..*job };
        self.main = root.join(MARKER);
        let saved = Folder::new(root)?;
        let project = Project { tree: saved.clone().with_buffers(buffers), earlier: Some(Rc::new(saved)) };
        self.folders.push(project.tree.clone());
        let build = Build::new(&project.tree, Stage::System, job)?;
        self.add_lines(&build.sources.kernel);
        self.add_lines(&build.sources.system);
        self.add_diagnosis(&Diagnosis { project: &project, build: &build });
        if !job.is_cancelled() {
            self.code = LoadedCode::of_build(&build).ok();
        }
        Ok(())
    }

    fn add_diagnosis(&mut self, diagnosis: &Diagnosis) {
        for warning in diagnosis.source_warnings() {
            self.add_warning(warning);
        }

        match diagnosis.build.failure() {
            _ if diagnosis.build.job.is_cancelled() => return,
            // A kernel that is still growing is bound to stop somewhere in its source.
            Some(_) if diagnosis.growth_report().is_some() => return,
            Some(HostError::Stopped { error, .. }) => {
                let cause = format!("{}\nwhile {}", error.message(), diagnosis.build.next_stage().doing());
                self.add_error(Diagnostic { cause, hints: Vec::new(), ..(**error).clone() });
            }
            Some(failure) => self.add_error(Diagnostic::new(failure)),
            None => {
                for warning in diagnosis.warnings() {
                    self.add_warning(warning);
                }
            }
        }
        if let Some(report) = diagnosis.mismatch() {
            self.add_error(report);
        }

        for warning in diagnosis.changed_words().into_iter().take(MAX_MARKED) {
            self.add_warning(warning);
        }
    }

    fn load(
        &mut self,
        file: &Path,
        buffers: &Buffers,
        workspace: Option<&Path>,
        libraries: &[String],
        job: &Job,
    ) -> Result<()> {
        self.main = file.into();
        let open = |root: &Path| Ok::<_, Error>(Folder::new(root)?.with_buffers(buffers));
        // A new file may be in a folder that is not made yet.
        let nearest = file.ancestors().skip(1).find(|folder| folder.is_dir());
        let around = workspace.filter(|root| root.is_dir()).or(Project::root_of(file)).or(nearest);
        let folder = open(around.unwrap_or(file))?;
        let project = Project::root_of(file).map(open).transpose()?.filter(|tree| has_system(tree));
        self.folders.extend([folder.clone()].into_iter().chain(project.clone()));
        let path = file.strip_prefix(folder.root()).unwrap_or(file).to_string_lossy().into_owned();
        // A project's tests need their harness, so only their text is looked at.
        let is_test = Project::root_of(file)
            .is_some_and(|root| file.starts_with(root.join(crate::checks::TEST_FOLDER)));
        let mut scripts = libraries.iter().map(|name| library(&folder, name)).collect::<Result<Vec<_>>>()?;
        if !is_test {
            scripts.push(Script::in_tree(&folder, &path)?);
        }
        let job = &Job { max_steps: Some(job.step_limit(PROGRAM_STEPS)), ..*job };
        let loaded = LoadedCode::of_program(project, folder, scripts, job);
        if let Ok(code) = &loaded {
            self.add_lines(&code.lines);
        }
        // What follows an error has not been read.
        let text = buffers.get(file).map_or("", |text| text);
        for (text, line) in lines(text).zip(1..) {
            self.add_line(text, &Place { line, ..Place::file(&path) }, None);
        }
        let asked =
            tokens_of(text).into_iter().filter(|token| token.kind == TokenKind::Name(WordClass::Loader));
        self.required = asked.filter_map(|token| self.own_path(&join(&path, token.text)?)).collect();
        let code = loaded?;
        match &code.early_end {
            Some(early_end) if early_end.is_error() => {
                self.add_error(early_end.diagnostic().clone());
                self.mark_unchecked(&path, text, early_end.diagnostic());
            }
            Some(early_end) => self.add_warning(early_end.diagnostic().clone()),
            None => {}
        }
        self.code = Some(code);
        Ok(())
    }

    /// Says in a program that an error in another of the user's files has stopped it, since that file may not be open.
    fn mark_unchecked(&mut self, path: &str, text: &str, error: &Diagnostic) {
        let Some(place) = &error.place else { return };
        if self.own_path(&place.file).is_none_or(|file| file == self.main) {
            return;
        }
        let loads_it = |line: &str| {
            let mut loaders =
                tokens_of(line).into_iter().filter(|token| token.kind == TokenKind::Name(WordClass::Loader));
            loaders.any(|token| join(path, token.text).is_some_and(|file| *file == *place.file))
        };
        let line =
            lines(text).zip(1..).find_map(|(line, number)| loads_it(line).then_some(number)).unwrap_or(1);
        let cause = format!("this file is not checked to its end, since {place} has an error");
        self.add_warning(Place { line, ..Place::file(path) }.error(cause));
    }

    fn add_lines(&mut self, stream: &Stream) {
        for (index, line) in stream.lines().iter().enumerate() {
            self.add_line(stream.line_text(index), &line.place, line.observed);
        }
    }

    fn add_line(&mut self, text: &str, place: &Place, observed: Option<Lexer>) {
        if !self.order.contains_key(place) {
            self.order.insert(place.clone(), self.order.len());
            self.stream.push(text, place, observed);
        }
    }

    fn add_error(&mut self, error: Diagnostic) {
        self.problems.push(self.problem(error, DiagnosticSeverity::Error));
    }

    fn add_warning(&mut self, warning: Diagnostic) {
        self.problems.push(self.problem(warning, DiagnosticSeverity::Warning));
    }

    /// Places a diagnostic. One that lies in no file of the user's goes to the main file, with its place in its text.
    fn problem(&self, diagnostic: Diagnostic, severity: DiagnosticSeverity) -> FileDiagnostic {
        match diagnostic.place.as_ref().and_then(|place| self.own_path(&place.file)) {
            Some(path) => FileDiagnostic { path, severity, diagnostic, length: None },
            None => FileDiagnostic {
                path: self.main.clone(),
                severity,
                diagnostic: Diagnostic::new(diagnostic),
                length: None,
            },
        }
    }

    fn index(&mut self) {
        self.definitions = definitions(&self.stream);
        let names: BTreeSet<Arc<str>> = self.order.keys().map(|place| Arc::clone(&place.file)).collect();
        self.files = names.into_iter().filter_map(|name| Some((self.own_path(&name)?, name))).collect();
        let Some(code) = &self.code else { return };
        for (place, word) in References::new(code).by_line() {
            if let Some(index) = self.index_of(place) {
                self.uses.entry(index).or_default().insert(word);
            }
        }
        let report = check_stacks(code);
        for finding in &report.findings {
            let Some(path) = self.own_path(&finding.in_build.file) else { continue };
            let message = finding.notes.iter().fold(finding.message.clone(), |text, note| text + "\n" + note);
            let diagnostic =
                Diagnostic { column: Some(finding.column as u32), ..finding.in_build.error(message) };
            self.problems.push(FileDiagnostic {
                path,
                severity: DiagnosticSeverity::Warning,
                diagnostic,
                length: Some(finding.length),
            });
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

/// Returns the script of a name in the `libraries` option.
fn library(folder: &Folder, name: &str) -> Result<Script> {
    let inside = folder.relative(Path::new(name));
    let path = inside.as_deref().and_then(Path::to_str).unwrap_or(name);
    let is_built_in = |path: &String| builtin(path).is_some();
    match (join("", path), [format!("lib/{name}")].into_iter().find(is_built_in)) {
        (Some(path), _) if folder.has(&path) => Ok(Script::in_tree(folder, &path)?),
        (_, Some(path)) => Ok(Script::Library(path)),
        _ => Err(Error::with_hint(
            format!("the editor's `libraries` option names {name}, which is not in the workspace"),
            "give a path from the top of the workspace, or the name of a built-in library",
        )),
    }
}

/// Whether a file is a copy of a built-in one, which is there only to be read.
pub fn is_copy(file: &Path) -> bool {
    user_folder("XDG_CACHE_HOME", ".cache")
        .and_then(|cache| cache.canonicalize().ok())
        .is_some_and(|cache| file.starts_with(cache.join(COPIES)))
}
