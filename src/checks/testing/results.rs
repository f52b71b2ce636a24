//! Reads what the harness prints. `tests/forth/harness.fs` describes its notes.

use crate::image::printable;
use crate::runtime::{Throw, Transcript};
use crate::source::Place;
use serde::Serialize;

/// Starts a note, which a line feed ends.
const NOTE: u8 = 30;
/// More failures than this in one file are only counted.
const MAX_FAILURES: usize = 1000;

#[derive(Serialize)]
pub struct TestReport {
    pub ok: bool,
    pub files: Vec<FileResult>,
}

#[derive(Serialize)]
pub struct FileResult {
    pub file: String,
    /// `kernel` or `system`.
    pub image: &'static str,
    pub tests: usize,
    pub failures: Vec<Failure>,
}

#[derive(Serialize)]
pub struct Failure {
    pub file: String,
    pub line: u32,
    pub message: String,
    pub expected: Option<String>,
    pub actual: Option<String>,
}

/// How a file says that it will end: the exit status, and the end of its output.
struct Ending {
    status: u8,
    text: String,
}

#[derive(Default)]
struct Reading {
    tests: usize,
    failures: Vec<Failure>,
    /// Where the last test began, and what has been printed since.
    test_place: Place,
    printed: Vec<u8>,
    ending: Option<Ending>,
}

/// `end` is the run's exit status or why it has none, and `last` the line that it had reached.
pub fn read(transcript: &Transcript, end: Result<u8, String>, last: &Place) -> (usize, Vec<Failure>) {
    let mut reading = Reading::default();
    let mut note: Option<Vec<u8>> = None;
    for (place, byte) in transcript.bytes() {
        match (&mut note, byte) {
            (None, NOTE) => note = Some(Vec::new()),
            (None, _) => reading.printed.push(byte),
            (Some(text), b'\n') => {
                reading.take(&printable(text), place);
                note = None;
            }
            (Some(text), _) => text.push(byte),
        }
    }
    reading.finish(end, last);
    (reading.tests, reading.failures)
}

impl Reading {
    fn take(&mut self, note: &str, place: &Place) {
        let (kind, text) = note.split_at_checked(1).unwrap_or_default();
        let (first, second) =
            text.split_once('|').map_or((text, ""), |(first, second)| (first.trim(), second));
        match kind {
            "{" => {
                self.tests += 1;
                self.test_place = place.clone();
                self.printed.clear();
            }
            "!" => {
                let message = match [first, second].map(|values| values.split_whitespace().count()) {
                    [expected, actual] if expected == actual => "wrong result",
                    _ => "wrong number of results",
                };
                self.fail(&self.test_place.clone(), message, Some([first, second.trim()]));
            }
            "=" if text != self.output() => self.fail(place, "wrong output", Some([text, &self.output()])),
            "?" => {
                let cause = match first.parse().map(Throw) {
                    Ok(Throw::ABORTED_WITH_TEXT) => second.into(),
                    Ok(throw) => format!("{throw}, at {second}"),
                    Err(_) => format!("an exception, at {second}"),
                };
                self.fail(place, &cause, None);
            }
            "$" => {
                self.ending = Some(Ending { status: first.parse().unwrap_or(0), text: second.into() });
                self.printed.clear();
            }
            "." if self.ending.is_some() => self.fail(place, "the run did not end", None),
            "." => self.ending = Some(Ending { status: 0, text: String::new() }),
            _ => {}
        }
    }

    /// As `prints"` takes it, with `\n` for a line feed and `\q` for a quote.
    fn output(&self) -> String {
        printable(&self.printed).replace("\\x0A", "\\n").replace('"', "\\q")
    }

    fn finish(&mut self, end: Result<u8, String>, last: &Place) {
        match (end, self.ending.take()) {
            (Err(cause), _) => self.fail(last, &cause, None),
            (Ok(status), None) => {
                let output = self.output();
                let said = output.trim_end_matches("\\n").rsplit("\\n").next().unwrap_or_default();
                let colon = if said.is_empty() { "" } else { ": " };
                self.fail(last, &format!("the run ended here, with status {status}{colon}{said}"), None);
            }
            (Ok(status), Some(ending)) if status != ending.status => {
                self.fail(last, "wrong exit status", Some([&ending.status.to_string(), &status.to_string()]));
            }
            (Ok(_), Some(ending)) if !self.output().ends_with(&ending.text) => {
                self.fail(last, "wrong output at the end", Some([&ending.text, &self.output()]));
            }
            _ => {}
        }
    }

    fn fail(&mut self, place: &Place, message: &str, values: Option<[&str; 2]>) {
        let (message, values) = match self.failures.len() {
            ..MAX_FAILURES => (message, values),
            MAX_FAILURES => ("too many failures: the rest are left out", None),
            _ => return,
        };
        let [expected, actual] = values.map_or([None, None], |values| values.map(|text| Some(text.into())));
        let file = place.file.to_string();
        let line = place.line;
        self.failures.push(Failure { file, line, message: message.into(), expected, actual });
    }
}
