//! Why a command could not do its work.

use crate::hosts::HostError;
use crate::runtime::RunError;
use crate::source::SourceError;
use std::io;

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
