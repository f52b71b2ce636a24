//! Finds the sources of an image that does not describe itself, to learn its words from.

use super::Repository;
use crate::hosts::Job;
use crate::image::Dictionary;
use crate::pipeline::{Lesson, Project};
use crate::source::Tree;

/// From the work tree, or else from the last commit. Gives `None` too for an image that needs no lesson.
pub fn lesson_nearby(image: &[u8], job: &Job) -> Option<Lesson> {
    if Dictionary::listable(image).is_ok() {
        return None;
    }
    let project = Project::find().ok()?;
    let from_head =
        || Lesson::about(image, &Repository::open(project.root()).ok()?.require("HEAD").ok()?, job);
    Lesson::about(image, &project.tree, job).or_else(from_head)
}

pub fn learn_nearby(image: &[u8], job: &Job) -> Option<Dictionary> {
    lesson_nearby(image, job).map(|lesson| lesson.dictionary())
}

/// The words of one side of a comparison. It is learned even if it describes itself, to be like the other.
pub fn learn_side(image: Option<&[u8]>, tree: Option<&dyn Tree>, job: &Job) -> Option<Dictionary> {
    let Some(image) = image else { return Some(Dictionary::bare(&[])) };
    let own = tree.and_then(|tree| Lesson::about(image, tree, job));
    own.or_else(|| lesson_nearby(image, job)).map(|lesson| lesson.dictionary())
}
