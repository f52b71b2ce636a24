//! What `test` found. The fields are its JSON.

use super::coverage::Coverage;
use serde::Serialize;
use std::collections::BTreeSet;

#[derive(Serialize)]
pub struct TestReport {
    pub ok: bool,
    pub files: Vec<FileResult>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coverage: Option<Coverage>,
    #[serde(skip)]
    pub warnings: BTreeSet<String>,
}

#[derive(Serialize)]
pub struct FileResult {
    pub file: String,
    /// `kernel` or `system`.
    pub image: &'static str,
    pub tests: usize,
    /// The tests that an `[if]` or a comment left out.
    pub skipped: usize,
    pub failures: Vec<Failure>,
}

#[derive(Serialize)]
pub struct Failure {
    pub file: String,
    /// 0 for the whole file.
    pub line: u32,
    pub message: String,
    pub expected: Option<String>,
    pub actual: Option<String>,
    /// The text of the line.
    pub source: Option<String>,
    /// The shell command that opens the debugger there.
    pub debug: Option<String>,
}
