//! Steps through a line of source as the interpreter would, as far as text alone can tell.

/// Words that take the next name as data.
pub const QUOTING: [&str; 23] = [
    "constant",
    "variable",
    "value",
    "equate",
    "label",
    "to",
    "is",
    "spare-directive",
    "stands-in",
    "'",
    "[']",
    "char",
    "[char]",
    "postpone",
    "[compile]",
    "[defined]",
    "[undefined]",
    "code",
    "create",
    "defer",
    "directive",
    "forward",
    "synonym",
];

pub struct Cursor<'a> {
    line: &'a str,
    pub(super) at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(line: &'a str) -> Self {
        Self { line, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.line[self.at..]
    }

    /// Empty at the end of the line.
    pub fn word(&mut self) -> &'a str {
        let rest = self.line[self.at..].trim_start_matches(|c| c <= ' ');
        let word = rest.split(|c| c <= ' ').next().unwrap_or_default();
        self.at = self.line.len() - rest.len() + word.len();
        word
    }

    pub fn skip_past(&mut self, end: char) -> bool {
        let found = self.line[self.at..].find(end);
        self.at = found.map_or(self.line.len(), |offset| self.at + offset + 1);
        found.is_some()
    }

    pub fn skip_escaped_string(&mut self) {
        while self.skip_past('"') {
            let before = &self.line[..self.at - 1];
            if (before.len() - before.trim_end_matches('\\').len()).is_multiple_of(2) {
                break;
            }
        }
    }
}
