//! Judges one run of a test file: by what the harness said, and by what should have run and did not.

use super::notes::{Ending, Note, Values, escape};
use super::outline::{Mention, TestOutline};
use super::report::Failure;
use crate::source::{Diagnostic, Place, Stream, Tree, join};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ops::RangeInclusive;

/// More failures than this in one file are left out.
const MAX_FAILURES: usize = 1000;

#[derive(Default)]
pub struct TestVerdict {
    pub tests: usize,
    /// The tests that an `[if]` or a comment left out.
    pub skipped: usize,
    pub failures: Vec<Failure>,
    pub warnings: Vec<String>,
    /// Whether anything was held against the program: a test, its output or its ending.
    has_checked: bool,
    /// Where the last test began, whether it is still open, and what has been printed since.
    test_place: Place,
    is_in_test: bool,
    printed: Vec<u8>,
    ending: Option<Ending>,
    /// The last line that began outside any definition.
    definition_place: Place,
    /// The tests in definitions, by their numbers, and those of them that have not run yet.
    compiled: BTreeMap<u16, Place>,
    waiting: BTreeSet<u16>,
    /// The number of the last test, and where the ending was declared.
    test_number: u16,
    ending_place: Place,
    /// How many of a line's tests the interpreter has met.
    met: HashMap<Place, usize>,
    /// The lines that the harness has handed to the interpreter.
    interpreted: HashSet<Place>,
    /// Whether something has cut the run short, which then accounts for the tests that did not run.
    is_cut_short: bool,
    /// The lines that an exception has cut short.
    thrown_at: HashSet<Place>,
}

impl TestVerdict {
    pub fn of_unreadable(error: &Diagnostic, path: &str) -> Self {
        let mut verdict = Self::default();
        verdict.fail(error.place.as_ref().unwrap_or(&Place::file(path)), &error.message(), None);
        verdict
    }

    pub fn take(&mut self, place: &Place, note: Note) {
        match note {
            Note::Warning(text) => self.warnings.push(format!("{place}: {text}")),
            Note::Printed(byte) => self.printed.push(byte),
            Note::Line { is_defining } => {
                self.interpreted.insert(place.clone());
                if !is_defining {
                    self.definition_place = place.clone();
                }
            }
            Note::Compiled(number) => {
                self.compiled.insert(number, place.clone());
                self.waiting.insert(number);
                *self.met.entry(place.clone()).or_default() += 1;
            }
            Note::Began(number) => self.begin_test(place, number),
            Note::Ended => self.is_in_test = false,
            Note::Failed { message, values } => {
                let place = if self.is_in_test { &self.test_place } else { place };
                let written = self
                    .compiled
                    .get(&self.test_number)
                    .filter(|written| self.is_in_test && *written != place);
                let whence =
                    written.map(|written| format!(", in the test at {written},")).unwrap_or_default();
                self.fail(&place.clone(), &(message + &whence), values);
            }
            Note::Thrown(cause) => {
                self.is_in_test = false;
                self.thrown_at.insert(place.clone());
                self.fail(place, &cause, None);
            }
            Note::MustHavePrinted(text) => {
                self.has_checked = true;
                if text != self.printed {
                    self.fail(place, "wrong output", Some(self.output_against(&text)));
                }
            }
            Note::MustEnd(ending) => {
                self.has_checked = true;
                self.printed.clear();
                self.ending_place = place.clone();
                if self.ending.replace(ending).is_some() {
                    self.fail(place, "the run did not end before this second ends\"", None);
                }
            }
            Note::Finished { is_defining } => self.finish_file(is_defining),
        }
    }

    fn begin_test(&mut self, place: &Place, number: u16) {
        self.tests += 1;
        self.has_checked = true;
        self.is_in_test = true;
        self.test_number = number;
        self.test_place = place.clone();
        self.printed.clear();
        if number == 0 {
            *self.met.entry(place.clone()).or_default() += 1;
        }
        self.waiting.remove(&number);
    }

    fn finish_file(&mut self, is_defining: bool) {
        if is_defining {
            self.is_cut_short = true;
            self.fail(&self.definition_place.clone(), "the definition never ends: add the missing ;", None);
        }
        if self.ending.is_some() {
            self.fail(&self.ending_place.clone(), "the run did not end", None);
        }
        self.printed.clear();
        self.ending = Some(Ending { status: 0, text: Vec::new() });
    }

    /// Judges how the run ended.
    /// `end` is the run's exit status or why it has none, and `last` the line that it had reached.
    pub fn end_run(&mut self, end: Result<u8, String>, last: &Place) {
        let (message, values) = match (end, self.ending.take()) {
            (Err(cause), _) => (cause, None),
            _ if self.is_cut_short => return,
            (Ok(status), None) => {
                let said = escape(
                    self.printed.trim_ascii_end().rsplit(|&byte| byte == b'\n').next().unwrap_or_default(),
                );
                let colon = if said.is_empty() { "" } else { ": " };
                (format!("the run ended here, with status {status}{colon}{said}"), None)
            }
            (Ok(status), Some(ending)) if status != ending.status => {
                let values = Values { expected: ending.status.to_string(), actual: status.to_string() };
                ("wrong exit status".into(), Some(values))
            }
            (Ok(_), Some(ending)) if !self.printed.ends_with(&ending.text) => {
                ("wrong output at the end".into(), Some(self.output_against(&ending.text)))
            }
            _ => return,
        };
        self.is_cut_short = true;
        self.fail(last, &message, values);
    }

    /// Fails each test that was written and did not run to its end.
    pub fn account_for_tests(&mut self, tree: &dyn Tree, path: &str) {
        if self.is_cut_short {
            return;
        }
        if self.is_in_test {
            self.fail(&self.test_place.clone(), "the test never ends: add the missing }t", None);
        }
        // An exception may well have removed the definition, or skipped its call.
        if self.thrown_at.is_empty() {
            let places: Vec<Place> =
                self.waiting.iter().map(|number| self.compiled[number].clone()).collect();
            for place in &places {
                let message = "the test is in a definition that never ran it: call that, or add a missing ;";
                self.fail(place, message, None);
            }
        }
        let mut seen = HashSet::from([path.to_string()]);
        let mut files = vec![(path.to_string(), false)];
        while let Some((path, is_conditional)) = files.pop() {
            let Ok(file) = Stream::verbatim(tree, &path) else { continue };
            let outline = TestOutline::of(&file);
            self.account_for_file(&path, &outline, is_conditional);
            for (name, mention) in &outline.inclusions {
                if let Some(included) = join(&path, name)
                    && seen.insert(included.clone())
                {
                    files.push((included, is_conditional || mention.is_conditional));
                }
            }
        }
    }

    fn account_for_file(&mut self, path: &str, outline: &TestOutline, is_conditional: bool) {
        let place_of = |line: u32| Place { line, ..Place::file(path) };
        let mut missing: Vec<&Mention> = Vec::new();
        for test in &outline.tests {
            match self.met.get_mut(&place_of(test.line)) {
                Some(count @ 1..) => *count -= 1,
                _ if self.thrown_at.contains(&place_of(test.line)) => {}
                _ => missing.push(test),
            }
        }
        for lines in &outline.runaway_comments {
            if self.is_comment(path, lines, &missing) {
                self.fail(&place_of(*lines.start()), "the comment never ends: add the missing )", None);
                missing.retain(|test| !lines.contains(&test.line));
            }
        }
        for &line in &outline.open_strings {
            // The harness does not see the lines of a file that the system includes.
            let was_read = self.interpreted.contains(&place_of(line))
                || !self.interpreted.iter().any(|place| *place.file == *path);
            if was_read && !is_conditional {
                self.fail(&place_of(line), "the string never ends: add its closing mark", None);
            }
        }
        for test in missing {
            if is_conditional || test.is_conditional {
                self.skipped += 1;
            } else {
                let message = "the test never ran: something before it takes it as text, or ends the run";
                self.fail(&place_of(test.line), message, None);
            }
        }
    }

    /// Whether the interpreter too took these lines for a comment. A word that parses may have taken the `(`.
    fn is_comment(&self, path: &str, lines: &RangeInclusive<u32>, missing: &[&Mention]) -> bool {
        let was_interpreted = |line: u32| self.interpreted.contains(&Place { line, ..Place::file(path) });
        let first = *lines.start();
        if was_interpreted(first) {
            return !was_interpreted(first + 1);
        }
        // The harness does not see the lines of a file that the system includes.
        missing.iter().any(|test| lines.contains(&test.line) && !test.is_conditional)
    }

    pub fn demand_a_test(&mut self, path: &str) {
        if !self.has_checked && self.skipped == 0 && self.failures.is_empty() {
            self.fail(&Place::file(path), "no test ran: write one as t{ 1 2 + -> 3 }t", None);
        }
    }

    fn output_against(&self, expected: &[u8]) -> Values {
        Values { expected: escape(expected), actual: escape(&self.printed) }
    }

    pub fn fail(&mut self, place: &Place, message: &str, values: Option<Values>) {
        let (message, values) = match self.failures.len() {
            ..MAX_FAILURES => (message, values),
            MAX_FAILURES => ("too many failures: the rest are left out", None),
            _ => return,
        };
        self.failures.push(Failure::new(place, message, values));
    }
}
