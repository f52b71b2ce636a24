//! The commits that changed an image, newest first.

use super::Repository;
use crate::image::{ImageDiff, compare};
use crate::pipeline::{IMAGES, Result};
use crate::source::Tree;
use serde::Serialize;

#[derive(Serialize)]
pub struct Entry {
    pub commit: String,
    pub date: String,
    pub author: String,
    pub subject: String,
    /// Against the first parent, and only those that changed.
    pub images: Vec<ImageDiff>,
}

/// Reads one commit at a time, so memory does not grow with the images' history.
pub fn history(repository: &Repository) -> Result<impl Iterator<Item = Result<Entry>>> {
    repository.require("HEAD")?;
    let log = repository.log(&[&["--format=%H%x00%as%x00%an%x00%s", "HEAD", "--"], &IMAGES[..]].concat())?;
    let lines: Vec<String> = log.lines().map(String::from).collect();
    Ok(lines.into_iter().filter_map(move |line| entry(repository, &line).transpose()))
}

fn entry(repository: &Repository, line: &str) -> Result<Option<Entry>> {
    let [commit, date, author, subject] = line.splitn(4, '\0').collect::<Vec<_>>()[..] else {
        return Ok(None);
    };
    let (before, after) = (repository.revision(&format!("{commit}^")), repository.revision(commit));
    let mut images: Vec<ImageDiff> = Vec::new();
    let mut last_pair = None;
    for path in IMAGES {
        let pair = (before.read(path)?, after.read(path)?);
        match images.last() {
            _ if pair.0 == pair.1 => continue,
            Some(same) if last_pair.as_ref() == Some(&pair) => {
                images.push(ImageDiff { name: path.into(), ..same.clone() })
            }
            _ => images.push(compare(path, pair.0.as_deref(), pair.1.as_deref())),
        }
        last_pair = Some(pair);
    }
    let [commit, date, author, subject] = [commit, date, author, subject].map(String::from);
    Ok((!images.is_empty()).then_some(Entry { commit, date, author, subject, images }))
}
