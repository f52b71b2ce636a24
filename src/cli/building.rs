//! What every command that builds a project says about the build.

use super::output::warn;
use crate::image::printable;
use crate::pipeline::{Diagnosis, Error, Result};
use std::io::{self, Write};

/// Shows what the sources printed and any warnings, and returns a failed stage as an error.
pub fn report(diagnosis: &Diagnosis) -> Result<()> {
    match report_growing(diagnosis)? {
        Some(progress) => Err(Error::new(progress)),
        None => Ok(()),
    }
}

/// Reports as `report` does, but for a kernel that cannot rebuild itself yet it returns how far that has come.
pub fn report_growing(diagnosis: &Diagnosis) -> Result<Option<String>> {
    let source_warnings = diagnosis.source_warnings();
    for line in diagnosis.build.printed().split_inclusive(|&byte| byte == b'\n') {
        _ = writeln!(io::stderr(), "{}", printable(line.strip_suffix(b"\n").unwrap_or(line)));
    }
    for warning in source_warnings {
        warn(warning);
    }
    if let Some(progress) = diagnosis.growth_report() {
        return Ok(Some(progress));
    }
    if let Some(report) = diagnosis.failure() {
        return Err(Error::new(report));
    }
    for warning in diagnosis.warnings() {
        warn(warning);
    }
    Ok(None)
}
