//! A project over time: its revisions, the sides of a diff and the log; and its start and upgrades.

mod comparison;
mod cost;
mod git;
mod import;
mod log;
mod range;
mod repository;
mod resolve;
mod sides;
mod stamp;
mod template;
mod upgrade;

pub use comparison::{DiffRequest, compare_sides};
pub use cost::Cost;
pub use log::{LogEntry, history};
pub use range::{CommitReport, CommitState, RangeReport, verify_range};
pub use repository::{LastCommit, Repository};
pub use resolve::{Event, Resolution, Resolver};
pub use sides::{read_image, read_inferred_image, read_mapped_image};
pub use template::{Flavour, Template, WORKFLOW, init};
pub use upgrade::{FileOutcome, Upgrade};
