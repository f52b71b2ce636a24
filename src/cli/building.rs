//! What every command that builds a project says about the build.

use super::output::warn;
use crate::history::learn_nearby;
use crate::image::printable;
use crate::pipeline::{Attempt, Error, Result};
use std::io::{self, Write};

/// Shows what the sources printed and any warnings, and gives a failed stage as an error.
pub fn report(attempt: &Attempt) -> Result<()> {
    match report_growing(attempt)? {
        Some(progress) => Err(Error::new(progress)),
        None => Ok(()),
    }
}

/// The same, but of a kernel that cannot rebuild itself yet it gives how far that has come.
pub fn report_growing(attempt: &Attempt) -> Result<Option<String>> {
    let printed = attempt.build.printed();
    for line in printed.split_inclusive(|&byte| byte == b'\n') {
        _ = writeln!(io::stderr(), "{}", printable(line.strip_suffix(b"\n").unwrap_or(line)));
    }
    for warning in attempt.source_warnings() {
        warn(warning);
    }
    if let Some(progress) = attempt.growth() {
        return Ok(Some(progress));
    }
    if let Some(report) = attempt.failure(&|image| learn_nearby(image, attempt.job)) {
        return Err(Error::new(report));
    }
    for warning in attempt.warnings() {
        warn(warning);
    }
    Ok(None)
}

/// The report of two kernels that differ.
pub fn mismatch(attempt: &Attempt) -> Option<String> {
    attempt.mismatch(&|image| learn_nearby(image, attempt.job)).map(|report| report.message())
}
