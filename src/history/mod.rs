//! What git knows of a project: its revisions, the sides of a diff, and the log.

mod git;
mod log;
mod sides;

pub use git::Repository;
pub use log::{Entry, history};
pub use sides::{compare_sides, read_image};
