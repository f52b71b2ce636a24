//! What a test file's text says should run. Only the run tells what did, and a test that is missing there fails.

use crate::source::{Cursor, QUOTING, Stream};
use std::ops::RangeInclusive;

/// Besides the usual ones, these take `t{` as a name.
const NAMING: [&str; 5] = [":", "see", "help", "parse-name", "[ifdef]"];

const STRING_OPENERS: [&str; 8] = ["s\"", "s\\\"", "c\"", ".\"", "abort\"", "prints\"", "ends\"", ".("];

#[derive(Default)]
pub struct Outline {
    pub tests: Vec<Mention>,
    /// The names that follow `require` or `include`.
    pub inclusions: Vec<(String, Mention)>,
    /// The lines of each comment that the end of the file closes, or the `)` of a later comment.
    pub runaway_comments: Vec<RangeInclusive<u32>>,
    /// The lines that end inside a string.
    pub open_strings: Vec<u32>,
}

#[derive(Clone, Copy)]
pub struct Mention {
    pub line: u32,
    /// Whether an `[if]` or a comment of several lines may skip it.
    pub is_conditional: bool,
}

impl Outline {
    pub fn of(file: &Stream) -> Self {
        let mut reading = Reading { lines: file.text().lines().collect(), ..Reading::default() };
        while let Some(line) = reading.next_line() {
            reading.scan(Cursor::new(line));
        }
        reading.outline
    }
}

#[derive(Default)]
struct Reading<'a> {
    lines: Vec<&'a str>,
    lines_read: usize,
    open_conditionals: usize,
    outline: Outline,
}

impl<'a> Reading<'a> {
    fn next_line(&mut self) -> Option<&'a str> {
        let line = self.lines.get(self.lines_read)?;
        self.lines_read += 1;
        Some(line)
    }

    fn scan(&mut self, mut cursor: Cursor<'a>) {
        loop {
            let word = cursor.word().to_ascii_lowercase();
            let mention =
                Mention { line: self.lines_read as u32, is_conditional: self.open_conditionals > 0 };
            if word.starts_with("[if") && word.ends_with(']') {
                self.open_conditionals += 1;
            }
            match word.as_str() {
                "" | "\\" => return,
                "t{" => self.outline.tests.push(mention),
                "[then]" | "[endif]" => self.open_conditionals = self.open_conditionals.saturating_sub(1),
                "require" | "include" => self.outline.inclusions.push((cursor.word().into(), mention)),
                "synonym" => _ = [cursor.word(), cursor.word()],
                "(" => cursor = self.after_comment(cursor),
                ".(" if cursor.rest().contains(')') => _ = cursor.skip_past(')'),
                "s\\\"" if cursor.rest().contains('"') => cursor.skip_escaped_string(),
                _ if word.ends_with('"') && cursor.rest().contains('"') => _ = cursor.skip_past('"'),
                _ if STRING_OPENERS.contains(&word.as_str()) => {
                    return self.outline.open_strings.push(mention.line);
                }
                _ if QUOTING.contains(&word.as_str()) || NAMING.contains(&word.as_str()) => _ = cursor.word(),
                _ => {}
            }
        }
    }

    /// A runaway comment counts for nothing, so the tests in it count as written.
    fn after_comment(&mut self, mut cursor: Cursor<'a>) -> Cursor<'a> {
        if let Some((comment, _)) = cursor.rest().split_once(')') {
            if !comment.contains('(') {
                cursor.skip_past(')');
            }
            return cursor;
        }
        let later = &self.lines[self.lines_read..];
        let closing = later.iter().position(|line| line.contains(')'));
        let first_bracket = later.iter().flat_map(|line| line.chars()).find(|c| "()".contains(*c));
        let last_line = self.lines_read + closing.unwrap_or(later.len()) + 1;
        // A bracket in a remark or a string is there by chance.
        let is_by_chance =
            |index: usize| later[index].split(')').next().is_some_and(|before| before.contains(['\\', '"']));
        if first_bracket != Some(')') || closing.is_some_and(is_by_chance) {
            self.outline.runaway_comments.push(self.lines_read as u32..=last_line as u32);
            return cursor;
        }
        for (line, text) in (self.lines_read + 1..=last_line).zip(later) {
            let commented = text.split(')').next().unwrap_or_default().split_whitespace();
            let tests = commented.filter(|word| word.eq_ignore_ascii_case("t{"));
            self.outline.tests.extend(tests.map(|_| Mention { line: line as u32, is_conditional: true }));
        }
        self.lines_read = last_line;
        let mut cursor = Cursor::new(self.lines[last_line - 1]);
        cursor.skip_past(')');
        cursor
    }
}
