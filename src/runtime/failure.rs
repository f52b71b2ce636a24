//! What ends a run, and what the host throws into a program.

use super::Throw;
use super::console::INTERRUPTED;
use crate::source::{Diagnostic, LineError};
use crate::vm::Fault;
use std::{fmt, io};

#[derive(Debug, thiserror::Error)]
pub enum RunError {
    #[error("the machine stopped: {0}")]
    Fault(Fault),
    #[error(
        "step limit reached: still running after {0} instructions (raise --max-steps, or look for an endless loop)"
    )]
    StepLimit(u64),
    #[error("{0}")]
    Crash(String),
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Source(#[from] Diagnostic),
}

impl RunError {
    pub(super) fn damaged(cause: &str) -> Self {
        Self::Crash(format!(
            "{cause}; the system is too damaged to go on: look for a store to a wrong address"
        ))
    }
}

/// A throw code, and what the host can add to it.
pub(super) struct Exception {
    pub throw: Throw,
    detail: String,
    /// Set if output has nowhere to go. That ends the run, since a report would fail in turn.
    pub unwritable: Option<io::Error>,
}

impl Exception {
    pub fn new(throw: Throw, detail: impl ToString) -> Self {
        Self { throw, detail: detail.to_string(), unwritable: None }
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colon = if self.detail.is_empty() { "" } else { ": " };
        write!(f, "{}{colon}{}", self.throw, self.detail)
    }
}

impl From<Throw> for Exception {
    fn from(throw: Throw) -> Self {
        Self::new(throw, "")
    }
}

impl From<io::Error> for Exception {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            INTERRUPTED => Throw::INTERRUPTED.into(),
            io::ErrorKind::NotFound => Self::new(Throw::NO_SUCH_FILE, error),
            io::ErrorKind::BrokenPipe | io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
                let failure = Self::new(Throw::FILE_ERROR, &error);
                Self { unwritable: Some(error), ..failure }
            }
            _ => Self::new(Throw::FILE_ERROR, error),
        }
    }
}

impl From<LineError> for Exception {
    fn from(error: LineError) -> Self {
        match error {
            LineError::Io(error) => error.into(),
            LineError::TooLong => Self::new(Throw::TEXT_TOO_LONG, error),
            LineError::NotText => Self::new(Throw::FILE_ERROR, error),
        }
    }
}
