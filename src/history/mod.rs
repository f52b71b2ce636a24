//! A project over time: its revisions, the sides of a diff and the log; and its start and upgrades.

mod git;
mod log;
mod repository;
mod sides;
mod template;
mod upgrade;

pub use log::{Entry, history};
pub use repository::Repository;
pub use sides::{compare_sides, read_image, read_mapped_image};
pub use template::{WORKFLOW, init};
pub use upgrade::{Outcome, Upgrade};
