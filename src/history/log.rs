//! The commits that changed an image against their first parent, newest first.

use super::repository::{Repository, Revision, marker_files_anywhere};
use super::sides::infer_side;
use crate::hosts::Job;
use crate::image::{ImageDiff, compare_or_infer};
use crate::pipeline::{IMAGES, Project, Result, as_image};
use crate::source::Tree;
use serde::Serialize;
use std::collections::{HashMap, HashSet};

#[derive(Serialize)]
pub struct LogEntry {
    pub commit: String,
    pub date: String,
    pub author: String,
    pub subject: String,
    /// Against the first parent, and only those that changed.
    pub images: Vec<ImageDiff>,
}

struct HistoryWalk<'a> {
    repository: &'a Repository,
    project: &'a Project,
    job: &'a Job<'a>,
    /// The commits that differ from some parent in a project's images or place.
    relevant: HashSet<String>,
    /// Where the project lies in the commits that are still to come.
    folders: HashMap<String, String>,
}

/// Returns the entries of a range, or of all that `HEAD` reaches. It reads one commit at a time, so memory does not grow with the images' history.
pub fn history<'a>(
    repository: &'a Repository,
    range: Option<&str>,
    project: &'a Project,
    job: &'a Job,
) -> Result<impl Iterator<Item = Result<LogEntry>> + 'a> {
    let tips = match range {
        // It prints the commits that the range leaves out too, each after a `^`.
        Some(range) => repository.git.output(&["rev-parse", "--revs-only", "--end-of-options", range])?,
        None => repository.require("HEAD")?.commit,
    };
    let tips: Vec<&str> = tips.lines().collect();
    let list = |options: &[&str]| repository.git.output(&[&["rev-list"], &tips[..], options].concat());
    let mut folders = HashMap::new();
    for tip in tips.iter().filter(|tip| !tip.starts_with('^')) {
        let tip = repository.require(tip)?;
        folders.insert(tip.commit, tip.folder);
    }
    // With no --full-history, git leaves out a branch whose changes a merge has dropped.
    let paths = marker_files_anywhere();
    let relevant = list(
        &["--full-history", "--"].into_iter().chain(paths.iter().map(String::as_str)).collect::<Vec<_>>(),
    )?;
    let all = list(&["--date-order", "--encoding=UTF-8", "--format=%H%x00%P%x00%as%x00%an%x00%s", "--"])?;
    let lines: Vec<String> = all.lines().map(String::from).collect();
    let relevant = relevant.lines().map(String::from).collect();
    let mut walk = HistoryWalk { repository, project, job, relevant, folders };
    Ok(lines.into_iter().filter_map(move |line| walk.entry(&line).transpose()))
}

impl HistoryWalk<'_> {
    fn entry(&mut self, line: &str) -> Result<Option<LogEntry>> {
        let [commit, parents, date, author, subject] = line.splitn(5, '\0').collect::<Vec<_>>()[..] else {
            return Ok(None);
        };
        let folder = self.folders.remove(commit).unwrap_or_default();
        let changes_images = self.relevant.contains(commit);
        let mut before = None;
        for parent in parents.split_whitespace() {
            let earlier = if changes_images {
                self.repository.folder_in(parent, &folder, &["diff-tree", "-r", parent, commit])?
            } else {
                folder.clone()
            };
            before.get_or_insert_with(|| self.repository.revision(parent.into(), earlier.clone()));
            self.folders.entry(parent.into()).or_insert(earlier);
        }
        let after = self.repository.revision(commit.into(), folder);
        let images = if changes_images {
            changes(before.as_ref(), &after, self.project, self.job)?
        } else {
            Vec::new()
        };
        let [commit, date, author, subject] = [commit, date, author, subject].map(String::from);
        Ok((!images.is_empty()).then_some(LogEntry { commit, date, author, subject, images }))
    }
}

fn changes(
    before: Option<&Revision>,
    after: &Revision,
    project: &Project,
    job: &Job,
) -> Result<Vec<ImageDiff>> {
    let mut images: Vec<ImageDiff> = Vec::new();
    let mut last_pair = None;
    for path in IMAGES {
        let read = |revision: &Revision| {
            revision
                .read(path)?
                .map(|bytes| as_image(&format!("{}:{path}", revision.commit), bytes))
                .transpose()
        };
        let pair = (before.map(read).transpose()?.flatten(), read(after)?);
        match images.last() {
            _ if pair.0 == pair.1 => continue,
            Some(same) if last_pair.as_ref() == Some(&pair) => {
                images.push(ImageDiff { name: path.into(), ..same.clone() })
            }
            _ => {
                let [old, new] = [pair.0.as_deref(), pair.1.as_deref()];
                let old_tree = before.map(|tree| tree as &dyn Tree);
                let infer = || {
                    Some([
                        infer_side(pair.0.as_ref(), old_tree, Some(project), job)?,
                        infer_side(pair.1.as_ref(), Some(after), Some(project), job)?,
                    ])
                };
                images.push(compare_or_infer(path, old, new, infer));
            }
        }
        last_pair = Some(pair);
    }
    Ok(images)
}
