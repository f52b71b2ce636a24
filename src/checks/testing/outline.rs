//! What a test file's text says should run. Only the run tells what did, and a test that is missing there fails.

use crate::source::{Lexer, Stream, Token, TokenKind, WordClass};
use std::ops::RangeInclusive;

#[derive(Default)]
pub struct TestOutline {
    pub tests: Vec<Mention>,
    /// Whether the file says how its run must end.
    pub has_ending: bool,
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

impl TestOutline {
    pub fn of(file: &Stream) -> Self {
        let lines: Vec<&str> = file.text().lines().collect();
        let mut outliner = Outliner::default();
        for (index, line) in lines.iter().enumerate() {
            outliner.read(index as u32 + 1, line, &lines[index + 1..]);
        }
        outliner.outline
    }
}

#[derive(Default)]
struct Outliner {
    lexer: Lexer,
    open_conditionals: usize,
    outline: TestOutline,
}

impl Outliner {
    /// Reads the line with this number. `later` has the lines after it.
    fn read(&mut self, line: u32, text: &str, later: &[&str]) {
        let mut is_continued = self.lexer.is_in_comment;
        let mut tokens = self.lexer.tokens(text);
        let mut text = text;
        while let Some(token) = tokens.next() {
            let mention = Mention { line, is_conditional: self.open_conditionals > 0 };
            match token.kind {
                TokenKind::Comment { .. } if is_continued => {
                    let tests =
                        token.text.split([' ', '\t', ')']).filter(|word| word.eq_ignore_ascii_case("t{"));
                    self.outline.tests.extend(tests.map(|_| Mention { line, is_conditional: true }));
                    is_continued = false;
                }
                // A comment that has lost its `)` counts for nothing, so the tests in it count as written.
                TokenKind::Comment { is_closed } if self.has_lost_its_end(token, is_closed, line, later) => {
                    text = &text[token.start + "(".len()..];
                    tokens.lexer.is_in_comment = false;
                    tokens = tokens.lexer.tokens(text);
                }
                TokenKind::String { is_closed: false } => self.outline.open_strings.push(line),
                TokenKind::Name(WordClass::Loader) => {
                    self.outline.inclusions.push((token.text.into(), mention))
                }
                TokenKind::Word(_) => self.read_word(token, mention),
                _ => {}
            }
        }
        self.lexer = tokens.lexer;
    }

    fn read_word(&mut self, token: Token, mention: Mention) {
        match token.text.to_ascii_lowercase().as_str() {
            "t{" => self.outline.tests.push(mention),
            "ends\"" => self.outline.has_ending = true,
            "[then]" | "[endif]" => self.open_conditionals = self.open_conditionals.saturating_sub(1),
            word if word.starts_with("[if") && word.ends_with(']') => self.open_conditionals += 1,
            _ => {}
        }
    }

    /// Whether a comment ends only by chance, or not at all. One that runs over its line is noted as a runaway.
    fn has_lost_its_end(&mut self, comment: Token, is_closed: bool, line: u32, later: &[&str]) -> bool {
        if is_closed {
            return comment.text["(".len()..].contains('(');
        }
        let closing = later.iter().position(|line| line.contains(')'));
        let first_bracket = later.iter().flat_map(|line| line.chars()).find(|c| "()".contains(*c));
        // A bracket in a line comment or a string is there by chance.
        let is_by_chance =
            |index: usize| later[index].split(')').next().is_some_and(|before| before.contains(['\\', '"']));
        let is_runaway = first_bracket != Some(')') || closing.is_some_and(is_by_chance);
        if is_runaway {
            self.outline.runaway_comments.push(line..=line + closing.unwrap_or(later.len()) as u32 + 1);
        }
        is_runaway
    }
}
