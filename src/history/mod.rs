//! What git knows of a project: its revisions, the sides of a diff, and the log.

mod git;
mod log;
mod repository;
mod sides;
mod upgrade;

pub use log::{Entry, history};
pub use repository::Repository;
pub use sides::{compare_sides, read_image, read_mapped_image};
pub use upgrade::{Outcome, Upgrade};
