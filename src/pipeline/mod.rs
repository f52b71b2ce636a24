//! Stages, checksums, verification, tests and projects.

mod advice;
mod assemble;
mod cache;
mod checksums;
mod diagnosis;
mod error;
mod host;
mod mapped;
mod page;
mod paths;
mod project;
mod stages;
mod suspects;
mod template;
mod testing;
mod verify;
mod watcher;

pub use assemble::assemble;
pub use cache::{built_in_system, staleness, system_image};
pub use checksums::sha256;
pub use diagnosis::Attempt;
pub use error::{Error, Result, in_file};
pub use host::Host;
pub use mapped::Mapped;
pub use page::page;
pub use paths::{IMAGES, STAGE1, STAGE2, SUMS, SYSTEM};
pub use project::{MARKER, Project, as_image, source_text};
pub use stages::{Build, Sources, Stage, Step, describe_difference, side_by_side};
pub use template::{IGNORE_FILE, Template, VERSION_FILE, WORKFLOW, init};
pub use testing::{Failure, FileResult, TestReport, test};
pub use verify::{Report, verify};
pub use watcher::Watcher;
