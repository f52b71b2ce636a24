//! Brings a project up to this tool's template by a three-way merge.

use super::git::merge_file;
use super::repository::Repository;
use super::template::{IGNORE_FILE, Template, VERSION_FILE};
use crate::disk::{Edit, edit_together};
use crate::pipeline::{Error, Project, Result};
use crate::source::decode_text;
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Added,
    Updated,
    Removed,
    /// Both sides' changes are in the file.
    Merged,
    /// The file has conflict markers.
    Conflict,
    /// The template no longer has the file, but the user changed it, so it stays.
    Orphaned,
    /// The template changed a file that the user removed, and it stays removed.
    LeftOut,
}

pub struct Step {
    pub path: String,
    pub outcome: Outcome,
    text: Option<Vec<u8>>,
}

pub struct Upgrade {
    pub from: &'static str,
    pub to: &'static str,
    pub steps: Vec<Step>,
}

impl Upgrade {
    pub fn plan(project: &Project) -> Result<Self> {
        let unsafe_here = |why| {
            Error::Refused(format!(
                "upgrade needs the project committed to git, so that nothing can be lost: {why}"
            ))
        };
        let repository = Repository::open(project.root()).map_err(|error| unsafe_here(error.to_string()))?;
        if let Some(path) = repository.first_uncommitted()? {
            return Err(unsafe_here(format!("{path} has uncommitted changes. Commit or stash them")));
        }
        let base = Template::base_of(&project.tree)?;
        let new = Template::current();
        let mut steps = Vec::new();
        for path in base.files.keys().chain(new.files.keys()).collect::<BTreeSet<_>>() {
            steps.extend(plan_file(path, project.read(path)?, &base, &new)?);
        }
        let record = new.record().into_bytes();
        let old_record = project.read(VERSION_FILE)?;
        if base.files != new.files {
            let outcome = if old_record.is_some() { Outcome::Updated } else { Outcome::Added };
            steps.push(Step { path: VERSION_FILE.into(), outcome, text: Some(record) });
        }
        Ok(Self { from: base.version, to: new.version, steps })
    }

    pub fn apply(&self, project: &Project) -> Result<()> {
        let edits = self.steps.iter().filter_map(|step| match (&step.text, step.outcome) {
            (Some(text), _) => Some((step.path.as_str(), Edit::Write(text))),
            (None, Outcome::Removed) => Some((step.path.as_str(), Edit::Remove)),
            _ => None,
        });
        Ok(edit_together(project.root(), &edits.collect::<Vec<_>>())?)
    }

    pub fn conflicts(&self) -> usize {
        self.steps.iter().filter(|step| matches!(step.outcome, Outcome::Conflict | Outcome::Orphaned)).count()
    }
}

fn plan_file(path: &str, saved: Option<Vec<u8>>, base: &Template, new: &Template) -> Result<Option<Step>> {
    let [old_text, new_text] = [base, new].map(|template| template.files.get(path).map(Vec::as_slice));
    if old_text == new_text {
        return Ok(None);
    }
    // The merge is of the text, however the file was saved, and keeps its line endings.
    let has_crlf = saved.as_ref().is_some_and(|bytes| bytes.contains(&b'\r'));
    let mine = saved.map(|bytes| decode_text(path, &bytes)).transpose()?;
    let (outcome, text) = match (mine.as_ref().map(String::as_bytes), old_text, new_text) {
        (mine, ..) if mine == new_text => return Ok(None),
        (None, None, _) => (Outcome::Added, new_text.map(Vec::from)),
        (None, ..) => (Outcome::LeftOut, None),
        (mine, _, None) if mine == old_text => (Outcome::Removed, None),
        (_, _, None) => (Outcome::Orphaned, None),
        (mine, ..) if mine == old_text => (Outcome::Updated, new_text.map(Vec::from)),
        (Some(mine), _, Some(new_text)) => {
            let labels = [
                "yours".into(),
                format!("forthstrap {}", base.version),
                format!("forthstrap {}", new.version),
            ];
            let (text, is_clean) =
                merge_file([mine, old_text.unwrap_or_default(), new_text], &labels, path == IGNORE_FILE)?;
            (if is_clean { Outcome::Merged } else { Outcome::Conflict }, Some(text))
        }
    };
    let with_endings = |text: Vec<u8>| {
        if has_crlf { String::from_utf8_lossy(&text).replace('\n', "\r\n").into() } else { text }
    };
    Ok(Some(Step { path: path.into(), outcome, text: text.map(with_endings) }))
}
