//! Stages, checksums, verification and projects.

mod assemble;
mod cache;
mod checksums;
mod error;
mod paths;
mod project;
mod stages;
mod verify;

pub use assemble::assemble;
pub use cache::system_image;
pub use checksums::sha256;
pub use project::{Project, init};
pub use stages::{Build, Host, Stage, describe_difference};
pub use verify::{Report, verify};

pub use error::{Error, Result, in_file};
pub use paths::{IMAGES, STAGE1, STAGE2, SUMS, SYSTEM};
