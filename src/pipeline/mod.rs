//! A project, its stages, their checksums and the cache.

mod build;
mod cache;
pub mod checksums;
mod diagnosis;
mod error;
mod inference;
mod mapped;
mod paths;
mod project;
mod stages;
pub mod streams;
mod threads;

pub use build::Build;
pub use cache::{built_in_system, is_built_in, staleness, system_image};
pub use checksums::sha256;
pub use diagnosis::Diagnosis;
pub use error::{Error, Result, in_file};
pub use inference::infer;
pub use mapped::MappedImage;
pub use paths::{IMAGES, RECORDS, STAGE1, STAGE2, SUMS, SYSTEM};
pub use project::{MARKER, Project, as_image, image_in, source_text, sources_of};
pub use stages::{BuiltStage, Sources, Stage};
pub use threads::side_by_side;
