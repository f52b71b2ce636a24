//! Why a command could not do its work.

use crate::hosts::HostError;
use crate::runtime::RunError;
use crate::source::{Diagnostic, Place};
use std::fmt::Display;
use std::io;

/// Why a command could not do its work. A mismatch or a difference is a result, and no error.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{source}\n  while {doing}")]
    Host { doing: String, source: HostError },
    #[error(transparent)]
    Diagnostic(#[from] Diagnostic),
    #[error(transparent)]
    Run(#[from] RunError),
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Error {
    /// Returns an error that has no place.
    pub fn new(cause: impl Display) -> Self {
        Diagnostic::new(cause).into()
    }

    /// Returns an error that has no place, and says what to do.
    pub fn with_hint(cause: impl Display, hint: impl Display) -> Self {
        Diagnostic::new(cause).hint(hint).into()
    }

    pub fn into_diagnostic(self) -> Diagnostic {
        match self {
            Self::Diagnostic(diagnostic) | Self::Run(RunError::Source(diagnostic)) => diagnostic,
            other => Diagnostic::new(other),
        }
    }
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Names the file in an I/O error.
pub fn in_file(path: impl AsRef<std::path::Path>) -> impl FnOnce(io::Error) -> Error {
    move |source| Place::file(&path.as_ref().to_string_lossy()).error(source).into()
}
