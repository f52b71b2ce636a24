//! Exit statuses, results and complaints.

use super::render::{self, Format, RED, YELLOW, paint};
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

/// A verdict with its reasons. Its fields are its JSON.
pub trait Report: serde::Serialize {
    fn is_ok(&self) -> bool;
    fn text(&self, out: &mut dyn Write) -> io::Result<()>;
    fn markdown(&self, out: &mut dyn Write) -> io::Result<()>;
}

/// Prints a report, and returns the exit status that goes with it.
pub fn conclude(report: &impl Report, format: Format) -> Result<u8> {
    print(|out| match format {
        Format::Json => render::json(out, report),
        Format::Text => report.text(out),
        Format::Markdown => report.markdown(out),
    })?;
    Ok(if report.is_ok() { SUCCESS } else { FAILURE })
}

pub fn complain(message: impl std::fmt::Display) {
    _ = writeln!(anstream::stderr(), "{} {message}", paint(RED, "error:"));
}

pub fn warn(message: impl std::fmt::Display) {
    _ = writeln!(anstream::stderr(), "{} {message}", paint(YELLOW, "warning:"));
}
