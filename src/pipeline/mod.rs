//! Stages, checksums, verification and revisions.

mod assemble;
mod cache;
mod checksums;
mod git;
mod history;
mod project;
mod sides;
mod stages;
mod verify;

pub use assemble::assemble;
pub use cache::system_image;
pub use checksums::sha256;
pub use git::Repository;
pub use history::{Entry, history};
pub use project::{Project, init};
pub use sides::{compare_sides, read_image};
pub use stages::{Build, Host, Stage, describe_difference};
pub use verify::{Report, verify};

use crate::hosts::HostError;
use crate::runtime::RunError;
use crate::source::SourceError;
use std::io;

pub const STAGE1: &str = "stage1/block0.bin";
pub const STAGE2: &str = "stage2/block0.bin";
pub const SYSTEM: &str = "stage2/system.bin";
pub const IMAGES: [&str; 3] = [STAGE1, STAGE2, SYSTEM];
pub const SUMS: &str = "SHA256SUMS";

/// Trouble, as opposed to a mismatch or a difference.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "no project here: no folder from {0} upward has stage0/kernel.fs. Run `bootstrap init DIR` to make one"
    )]
    NoProject(String),
    #[error("{source}\n  while {doing}")]
    Host { doing: String, source: HostError },
    #[error(transparent)]
    Source(#[from] SourceError),
    #[error(transparent)]
    Run(#[from] RunError),
    #[error("{path}: {source}")]
    File { path: String, source: io::Error },
    #[error(transparent)]
    Io(#[from] io::Error),
    /// Something that the user named is missing, ambiguous or unfit.
    #[error("{0}")]
    Refused(String),
}

pub type Result<T> = std::result::Result<T, Error>;

/// Names the file in an I/O error.
pub fn in_file(path: impl AsRef<std::path::Path>) -> impl FnOnce(io::Error) -> Error {
    move |source| Error::File { path: path.as_ref().display().to_string(), source }
}
