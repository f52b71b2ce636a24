//! What `test` found. The fields are its JSON.

use super::coverage::Coverage;
use super::notes::Values;
use crate::source::Place;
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

#[derive(Default, Serialize)]
pub struct Failure {
    #[serde(flatten)]
    pub place: Place,
    pub message: String,
    pub expected: Option<String>,
    pub actual: Option<String>,
    /// The text of the line.
    pub source: Option<String>,
    /// The shell command that opens the debugger there.
    pub debug: Option<String>,
}

impl Failure {
    pub(super) fn new(place: &Place, message: &str, values: Option<Values>) -> Self {
        let (expected, actual) = values.map(|values| (values.expected, values.actual)).unzip();
        Self { place: place.clone(), message: message.into(), expected, actual, ..Self::default() }
    }
}
