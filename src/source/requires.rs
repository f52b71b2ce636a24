//! Finds each `require` and `include` that a Forth would execute: not those in comments, strings or definitions.

use std::ops::Range;

const QUOTING: [&str; 23] = [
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

pub struct Inclusion<'a> {
    /// The word and the name.
    pub extent: Range<usize>,
    /// Empty if the line has none.
    pub name: &'a str,
    pub only_once: bool,
}

#[derive(Default)]
pub struct Scanner {
    pub in_comment: bool,
    in_definition: bool,
}

impl Scanner {
    /// The line's first inclusion.
    pub fn find<'a>(&mut self, line: &'a str) -> Option<Inclusion<'a>> {
        let mut cursor = Cursor { line, at: 0 };
        loop {
            if self.in_comment {
                self.in_comment = !cursor.skip_past(')');
            }
            let word = cursor.word();
            let is = |name: &str| word.eq_ignore_ascii_case(name);
            match word {
                "" | "\\" => return None,
                "(" => self.in_comment = true,
                ".(" => _ = cursor.skip_past(')'),
                ";" => self.in_definition = false,
                _ if is("s\\\"") => cursor.skip_escaped_string(),
                _ if word.ends_with('"') => _ = cursor.skip_past('"'),
                _ if is(":noname") => self.in_definition = true,
                _ if self.in_definition && !word.starts_with('[') && !is("postpone") => {}
                _ if is(":") || is("macro") || is("inline") => {
                    self.in_definition = true;
                    cursor.word();
                }
                _ if QUOTING.into_iter().any(is) => _ = cursor.word(),
                _ if is("require") || is("include") => {
                    let start = cursor.at - word.len();
                    let name = cursor.word();
                    return Some(Inclusion { extent: start..cursor.at, name, only_once: is("require") });
                }
                _ => {}
            }
        }
    }
}

struct Cursor<'a> {
    line: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    fn word(&mut self) -> &'a str {
        let rest = self.line[self.at..].trim_start_matches(|c| c <= ' ');
        let word = rest.split(|c| c <= ' ').next().unwrap_or_default();
        self.at = self.line.len() - rest.len() + word.len();
        word
    }

    fn skip_past(&mut self, end: char) -> bool {
        let found = self.line[self.at..].find(end);
        self.at = found.map_or(self.line.len(), |offset| self.at + offset + 1);
        found.is_some()
    }

    fn skip_escaped_string(&mut self) {
        while self.skip_past('"') {
            let before = &self.line[..self.at - 1];
            if (before.len() - before.trim_end_matches('\\').len()).is_multiple_of(2) {
                break;
            }
        }
    }
}
