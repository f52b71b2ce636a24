//! What every command that builds a project says about the build.

use super::output::warn;
use crate::image::printable;
use crate::pipeline::{Attempt, Error, Result};
use std::io::{self, Write};

/// Shows what the sources printed and any warnings, and gives a failed stage as an error.
pub fn report(attempt: &Attempt) -> Result<()> {
    let printed = attempt.build.printed();
    for line in printed.split_inclusive(|&byte| byte == b'\n') {
        _ = writeln!(io::stderr(), "{}", printable(line.strip_suffix(b"\n").unwrap_or(line)));
    }
    for warning in attempt.source_warnings() {
        warn(warning);
    }
    if let Some(report) = attempt.failure() {
        return Err(Error::Refused(report));
    }
    for warning in attempt.warnings() {
        warn(warning);
    }
    Ok(())
}
