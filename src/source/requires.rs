//! Finds each `require` and `include` that a Forth would execute: not those in comments, strings or definitions.

use super::cursor::{Cursor, QUOTING};
use std::ops::Range;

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
        let mut cursor = Cursor::new(line);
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
