//! Brings a project up to this tool's template by a three-way merge.

mod base;
mod merge;

use super::git::output_of;
use super::repository::Repository;
use super::stamp::{Stamp, VERSION_FILE};
use super::template::{BASE_FILE, IGNORE_FILE, Template};
use crate::disk::{Edit, edit_together};
use crate::pipeline::streams::{SYSTEM_SOURCES, has_system};
use crate::pipeline::{Error, MARKER, Project, Result};
use crate::source::decode_text;
use merge::{Style, is_same_text, likeness, merge};
use std::collections::{BTreeMap, BTreeSet};

/// The share of its lines that a file must have kept to count as renamed.
const LEAST_LIKENESS: f32 = 0.5;

#[derive(Clone, Copy, PartialEq)]
pub enum FileOutcome {
    Added,
    Updated,
    Removed,
    /// Both sides' changes are in the file.
    Merged,
    /// The file has conflict markers.
    Conflict,
    /// The template no longer has the file, but the user changed it, so it stays.
    Orphaned,
    /// The template changed a source that the user removed, and it is back to be looked at.
    Revived,
    /// The template changed another file that the user removed, and it stays removed.
    LeftOut,
}

impl FileOutcome {
    pub fn is_conflict(self) -> bool {
        matches!(self, Self::Conflict | Self::Orphaned | Self::Revived)
    }
}

pub struct FileChange {
    pub path: String,
    /// The template's name for a file that the user renamed.
    pub renamed_from: Option<String>,
    pub outcome: FileOutcome,
    text: Option<Vec<u8>>,
    /// The base and the template's text, which git gets for a conflict.
    sides: [Option<Vec<u8>>; 2],
}

pub struct Upgrade {
    pub from: String,
    pub to: String,
    pub steps: Vec<FileChange>,
    pub warnings: Vec<String>,
    repository: Repository,
    /// The mode and the object of each file that git watches.
    tracked: BTreeMap<String, String>,
}

impl Upgrade {
    pub fn plan(project: &Project) -> Result<Self> {
        let repository = Repository::open(project.root()).map_err(|error| unsafe_here(&error.to_string()))?;
        if let Some(path) = repository.first_uncommitted()? {
            return Err(unsafe_here(&format!("{path} has uncommitted changes. Commit or stash them")));
        }
        let old_stamp = Stamp::read(&project.tree)?;
        let base = base::find(project, &repository, old_stamp.as_ref())?;
        let new = Template::current(base.template.flavour());
        let tracked = tracked_files(&repository)?;
        let planner = Planner { project, base: &base.template, new: &new, tracked: &tracked };
        let mut steps = Vec::new();
        let mut paths: BTreeSet<_> = base.template.files.keys().chain(new.files.keys()).collect();
        if !has_system(&project.tree) {
            // A project that has given up the system does not get it back.
            paths.retain(|path| tracked.contains_key(*path) || !is_of_the_system(path));
        }
        // One that is not checked out would pass for a file that the user has removed.
        let listed = repository.git.list(&["ls-files", "-z", "-t"])?;
        let mut sparse = listed.iter().filter_map(|entry| entry.strip_prefix("S "));
        if let Some(path) =
            sparse.find(|path| paths.contains(&path.to_string()) && !project.root().join(path).exists())
        {
            return Err(Error::with_hint(
                format!("{path} is outside the sparse checkout"),
                "run `git sparse-checkout disable` first",
            ));
        }
        for path in paths {
            steps.extend(planner.plan_file(path)?);
        }

        let stamp = new.stamp().after(&old_stamp.clone().unwrap_or_default());
        let kept = project.read(BASE_FILE)?.and_then(|archive| Template::unpack("", &archive).ok());
        if kept.is_none_or(|kept| kept.files != new.files) {
            steps.push(planner.own_file(BASE_FILE, new.pack()?)?);
        }
        if old_stamp.as_ref() != Some(&stamp) {
            steps.push(planner.own_file(VERSION_FILE, stamp.text().into())?);
        }
        let added = new.files.keys().filter(|path| !base.template.files.contains_key(*path));
        let touched =
            [MARKER].into_iter().chain(steps.iter().map(|step| &step.path).chain(added).map(String::as_str));
        for path in touched {
            if project.root().join(path).symlink_metadata().is_ok() && !tracked.contains_key(path) {
                return Err(unsafe_here(&format!(
                    "git ignores {path}, or is told not to look at it, or it was never added. Commit it, with `git add -f`, or move it away"
                )));
            }
        }
        let warnings = base.warning.into_iter().chain(stamp.warning()).collect();
        Ok(Self { from: base.template.version, to: new.version, steps, warnings, repository, tracked })
    }

    /// Writes the files and stages them, since `git commit -a` would leave out the new ones.
    pub fn apply(&self, project: &Project) -> Result<()> {
        let edits = self.steps.iter().filter_map(|step| match (&step.text, step.outcome) {
            (Some(text), _) => Some((step.path.as_str(), Edit::Write(text))),
            (None, FileOutcome::Removed) => Some((step.path.as_str(), Edit::Remove)),
            _ => None,
        });
        edit_together(project.root(), &edits.collect::<Vec<_>>())?;
        let settled = self
            .steps
            .iter()
            .filter(|step| !step.outcome.is_conflict() && step.outcome != FileOutcome::LeftOut);
        let paths: String = settled.map(|step| format!("{}\0", step.path)).collect();
        self.repository
            .git
            .plumb(&["update-index", "--add", "--remove", "-z", "--stdin"], paths.as_bytes())?;
        self.tell_git_of_conflicts()
    }

    /// Gives each conflict its three stages in the index, as a merge would. git then refuses to commit it unsettled.
    fn tell_git_of_conflicts(&self) -> Result<()> {
        const USUAL_MODE: &str = "100644";
        let git = &self.repository.git;
        let mut entries = String::new();
        for step in self.steps.iter().filter(|step| step.outcome.is_conflict()) {
            let path = format!("{}{}", self.repository.prefix, step.path);
            let mine = self.tracked.get(&step.path);
            if let Some((mode, object)) = mine.and_then(|mine| mine.split_once(' ')) {
                entries += &format!("0 {object}\t{path}\0{mode} {object} 2\t{path}\0");
            }
            let mode = mine.and_then(|mine| mine.split(' ').next()).unwrap_or(USUAL_MODE);
            for (stage, text) in [1, 3].into_iter().zip(&step.sides) {
                if let Some(text) = text {
                    let object = output_of(&mut git.command(&["hash-object", "-w", "--stdin"]), text)?;
                    entries += &format!("{mode} {} {stage}\t{path}\0", object.trim());
                }
            }
        }
        if !entries.is_empty() {
            output_of(&mut git.command(&["update-index", "-z", "--index-info"]), entries.as_bytes())?;
        }
        Ok(())
    }

    pub fn conflicts(&self) -> usize {
        self.steps.iter().filter(|step| step.outcome.is_conflict()).count()
    }
}

fn is_of_the_system(path: &str) -> bool {
    SYSTEM_SOURCES.contains(&path)
        || ["stage0/system/", "tests/forth/", "benches/"].iter().any(|folder| path.starts_with(folder))
            && !path.contains("/harness")
}

fn unsafe_here(why: &str) -> Error {
    Error::new(format!("upgrade needs the project committed to git, so that nothing can be lost: {why}"))
}

fn tracked_files(repository: &Repository) -> Result<BTreeMap<String, String>> {
    // Each is `H MODE OBJECT 0` and a path. Another letter means that git takes the file for unchanged.
    let entry = |entry: &String| {
        let (facts, path) = entry.strip_prefix("H ")?.split_once('\t')?;
        Some((path.into(), facts.strip_suffix(" 0")?.into()))
    };
    Ok(repository.git.list(&["ls-files", "-z", "-v", "--stage"])?.iter().filter_map(entry).collect())
}

struct Planner<'a> {
    project: &'a Project,
    base: &'a Template,
    new: &'a Template,
    tracked: &'a BTreeMap<String, String>,
}

impl Planner<'_> {
    fn own_file(&self, path: &str, text: Vec<u8>) -> Result<FileChange> {
        let outcome =
            if self.project.read(path)?.is_some() { FileOutcome::Updated } else { FileOutcome::Added };
        Ok(FileChange {
            path: path.into(),
            renamed_from: None,
            outcome,
            text: Some(text),
            sides: [None, None],
        })
    }

    fn plan_file(&self, name: &str) -> Result<Option<FileChange>> {
        let [old, new] = [self.base, self.new].map(|template| template.files.get(name).map(Vec::as_slice));
        if old == new {
            return Ok(None);
        }
        let successor = match old {
            Some(old) if self.project.read(name)?.is_none() => self.successor(old),
            _ => None,
        };
        let path = successor.unwrap_or(name);
        let mine = self.project.read(path)?.map(|bytes| as_lines(path, bytes)).transpose()?;
        let (outcome, text) = match (mine.as_deref(), old, new) {
            (None, _, None) => return Ok(None),
            (None, None, new) => (FileOutcome::Added, new.map(Vec::from)),
            (None, _, new) if name.starts_with("stage0/") => (FileOutcome::Revived, new.map(Vec::from)),
            (None, ..) => (FileOutcome::LeftOut, None),
            (Some(mine), Some(old), None) if successor.is_none() && is_same_text(mine, old) => {
                (FileOutcome::Removed, None)
            }
            (Some(_), _, None) => (FileOutcome::Orphaned, None),
            (Some(mine), old, Some(new)) => {
                // Two files that only share their name have no definitions to be merged by.
                let style = if old.is_none() && style_of(name) == Style::Forth {
                    Style::Text
                } else {
                    style_of(name)
                };
                let old = old.unwrap_or_default();
                let merged = merge(mine, old, new, style, &format!("forthstrap {}", self.new.version));
                if merged.bytes == mine {
                    return Ok(None);
                }
                let outcome = if !merged.is_clean {
                    FileOutcome::Conflict
                } else if is_same_text(mine, old) {
                    FileOutcome::Updated
                } else {
                    FileOutcome::Merged
                };
                (outcome, Some(merged.bytes))
            }
        };
        let sides = [old, new].map(|text| text.map(Vec::from));
        Ok(Some(FileChange {
            path: path.into(),
            renamed_from: successor.map(|_| name.into()),
            outcome,
            text,
            sides,
        }))
    }

    /// The one file of the user's that has most of the lines of a file that has gone.
    fn successor(&self, old: &[u8]) -> Option<&str> {
        let is_like_it = |path: &&String| {
            let bytes = self.project.read(path).ok().flatten().filter(|bytes| bytes.len() < 4 * old.len());
            let text = bytes.and_then(|bytes| decode_text(path, &bytes).ok());
            text.is_some_and(|text| likeness(old, text.as_bytes()) > LEAST_LIKENESS)
        };
        let is_the_users =
            |path: &&String| !self.base.files.contains_key(*path) && !self.new.files.contains_key(*path);
        let mut candidates = self.tracked.keys().filter(is_the_users).filter(is_like_it);
        match (candidates.next(), candidates.next()) {
            (Some(only), None) => Some(only),
            _ => None,
        }
    }
}

fn style_of(path: &str) -> Style {
    match path {
        IGNORE_FILE | ".gitattributes" => Style::List,
        _ if path.ends_with(".fs") => Style::Forth,
        _ => Style::Text,
    }
}

/// A file in UTF-16, or with a lone CR after each line, is merged as the text that it stands for.
fn as_lines(path: &str, bytes: Vec<u8>) -> Result<Vec<u8>> {
    let is_utf16 = matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    if is_utf16 || bytes.contains(&b'\r') && !bytes.contains(&b'\n') {
        return Ok(decode_text(path, &bytes)?.into());
    }
    Ok(bytes)
}
