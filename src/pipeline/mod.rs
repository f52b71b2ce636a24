//! A project, its stages, their checksums and the cache.

mod cache;
pub mod checksums;
mod diagnosis;
mod error;
mod learning;
mod mapped;
mod paths;
mod project;
mod stages;
pub mod streams;

pub use cache::{built_in_system, is_built_in, staleness, system_image};
pub use checksums::sha256;
pub use diagnosis::{Attempt, Teacher};
pub use error::{Error, Result, in_file};
pub use learning::Lesson;
pub use mapped::Mapped;
pub use paths::{IMAGES, RECORDS, STAGE1, STAGE2, SUMS, SYSTEM};
pub use project::{MARKER, Project, as_image, image_in, source_text};
pub use stages::{Build, Sources, Stage, Step, describe_difference, side_by_side};
