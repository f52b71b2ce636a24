//! Exit statuses, results and complaints.

use super::render::{RED, YELLOW, paint};
use crate::pipeline::{Result, in_file};
use std::io::{self, BufWriter, Write};

pub const SUCCESS: u8 = 0;
/// A mismatch, a difference or a failed Forth program.
pub const FAILURE: u8 = 1;
pub const TROUBLE: u8 = 2;

/// Prints a result. A reader that has gone away does not change the exit status.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(anstream::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(in_file("standard output")(error)),
        _ => Ok(()),
    }
}

pub fn complain(message: impl std::fmt::Display) {
    _ = writeln!(anstream::stderr(), "{} {message}", paint(RED, "error:"));
}

pub fn warn(message: impl std::fmt::Display) {
    _ = writeln!(anstream::stderr(), "{} {message}", paint(YELLOW, "warning:"));
}
