//! A project over time: its revisions, the sides of a diff and the log; and its start and upgrades.

mod cost;
mod git;
mod lessons;
mod log;
mod range;
mod repository;
mod resolve;
mod sides;
mod stamp;
mod template;
mod upgrade;

pub use cost::Cost;
pub use lessons::{learn_nearby, lesson_nearby};
pub use log::{Entry, history};
pub use range::{CommitReport, RangeReport, State, verify_range};
pub use repository::Repository;
pub use resolve::{Ending, Event, Resolver};
pub use sides::{Request, compare_sides, read_image, read_learned_image, read_mapped_image};
pub use template::{Flavour, Template, WORKFLOW, init};
pub use upgrade::{Outcome, Upgrade};
