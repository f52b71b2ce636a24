//! Throw codes, and their causes in words. The images have no room for the words, so they ask.

use super::terminal::INTERRUPTED;
use crate::source::LineError;
use std::{fmt, io};

/// A throw code, and what the host can add to it.
pub(super) struct Failure {
    pub code: i16,
    detail: String,
    /// Set if output has nowhere to go. That ends the run, since a report would fail in turn.
    pub unwritable: Option<io::Error>,
}

impl Failure {
    pub fn new(code: i16, detail: impl ToString) -> Self {
        Self { code, detail: detail.to_string(), unwritable: None }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colon = if self.detail.is_empty() { "" } else { ": " };
        write!(f, "{}{colon}{}", cause(self.code), self.detail)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            INTERRUPTED => Self::new(-28, ""),
            io::ErrorKind::NotFound => Self::new(-38, error),
            io::ErrorKind::BrokenPipe | io::ErrorKind::StorageFull => {
                let failure = Self::new(-37, &error);
                Self { unwritable: Some(error), ..failure }
            }
            _ => Self::new(-37, error),
        }
    }
}

impl From<LineError> for Failure {
    fn from(error: LineError) -> Self {
        match error {
            LineError::Io(error) => error.into(),
            LineError::TooLong => Self::new(-18, error),
            LineError::NotText => Self::new(-37, error),
        }
    }
}

pub fn cause(code: i16) -> String {
    let text = match code {
        -1 => "aborted",
        -3 => "stack overflow",
        -4 => "stack underflow",
        -5 => "return stack overflow",
        -6 => "return stack underflow",
        -8 => "dictionary overflow: the dictionary is full",
        -9 => "invalid memory address",
        -10 => "division by zero",
        -11 => "result out of range",
        -13 => "undefined word",
        -14 => "interpreting a compile-only word",
        -15 => "cannot forget a word of the system",
        -16 => "a name must follow on this line",
        -17 => "pictured output overflow",
        -18 => "text too long",
        -19 => "name too long: the limit is 63 characters",
        -21 => "unsupported operation",
        -22 => {
            "control structure mismatch: unbalanced control flow, or a definition that leaves the stack unbalanced"
        }
        -24 => "invalid numeric argument",
        -25 => "return stack imbalance: look for a >r with no r>, or an exit with no unloop",
        -28 => "interrupted",
        -29 => "a definition starts before the last one has ended",
        -31 => "does> needs a word made by create",
        -32 => "invalid name argument: the wrong kind of word",
        -33 => "block read failed",
        -34 => "block write failed",
        -35 => "invalid block number",
        -37 => "file error",
        -38 => "no such file",
        -39 => "unexpected end of input inside a definition or comment",
        -49 => "search-order overflow: the limits are 16 lists searched and 128 in all",
        -50 => "search-order underflow",
        -58 => "unexpected end of input: [if] has no [then]",
        -59 => "out of memory",
        -60 => "free was given an address that allocate did not give",
        -61 => "resize failed",
        -78 => "substitute failed",
        -256 => "includes nest more than 16 deep",
        -257 => "the deferred word is not set: use is",
        -258 => "too many locals or labels in one definition",
        -259 => "locals are declared twice in one definition",
        _ => return format!("uncaught exception {code}"),
    };
    text.into()
}
