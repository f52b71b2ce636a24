//! A copy of all that git keeps about a stop, so that a step that fails leaves git where it was.

use super::state::{GitState, MERGE_HEAD, MESSAGE, Operation, REBASE, SERIES};
use crate::pipeline::{Result, in_file};
use std::fs;

const FILES: [&str; 4] = ["index", MESSAGE, MERGE_HEAD, "MERGE_MODE"];
const FOLDERS: [&str; 2] = [REBASE, SERIES];
/// These are files only in some repositories.
const NAMED_BY_REFERENCE: [Operation; 3] = [Operation::CherryPick, Operation::Revert, Operation::Rebase];

pub struct SavedStop {
    files: Vec<(String, String)>,
    references: [(&'static str, Option<String>); 3],
    head: String,
}

impl SavedStop {
    pub fn take(state: &GitState) -> Self {
        let files = names(state).into_iter().map(|name| (name.clone(), state.text(&name))).collect();
        let references = NAMED_BY_REFERENCE.map(Operation::reference).map(|name| (name, state.lookup(name)));
        Self { files, references, head: state.lookup("HEAD").unwrap_or_default() }
    }

    /// `tree` is what was staged at the stop.
    pub fn restore(&self, state: &GitState, tree: &str) -> Result<()> {
        let git = &state.git;
        git.plumb(&["read-tree", "-m", "-u", &git.plumb(&["write-tree"], b"")?, tree], b"")?;
        git.plumb(&["update-ref", "-m", "bootstrap resolve: back to the stop", "HEAD", &self.head], b"")?;
        for name in names(state).iter().filter(|name| !self.files.iter().any(|(saved, _)| saved == *name)) {
            fs::remove_file(state.path(name)).map_err(in_file(name))?;
        }
        for (name, text) in &self.files {
            state.write(name, text)?;
        }
        for (name, commit) in &self.references {
            match commit {
                Some(commit) => git.plumb(&["update-ref", "--no-deref", name, commit], b"")?,
                None => git.plumb(&["update-ref", "--no-deref", "-d", name], b"")?,
            };
        }
        git.refresh_index();
        Ok(())
    }
}

fn names(state: &GitState) -> Vec<String> {
    let mut names = Vec::from(FILES.map(String::from));
    for folder in FOLDERS {
        let entries = fs::read_dir(state.path(folder)).into_iter().flatten().flatten();
        names.extend(entries.map(|entry| format!("{folder}/{}", entry.file_name().display())));
    }
    names.retain(|name| state.path(name).is_file());
    names
}
