//! Finds in the source what it says of a compiled word, and where its calls are written.

use crate::checks::loaded::LoadedCode;
use crate::effects::{Comment, WordComments};
use crate::image::{Call, Word};
use crate::source::{Place, SourceLine, Token, TokenKind, defining_token};
use std::collections::HashMap;
use std::ops::Range;

/// The names that lay a call of each of these words.
const SPELLINGS: [(&str, &[&str]); 10] = [
    ("0branch", &["if", "while", "of", "?dup-if", "?dup-0=-if", "?exit"]),
    ("(until)", &["until"]),
    ("(again)", &["again", "repeat", "tail-recurse"]),
    ("(loop)", &["loop", "next"]),
    ("(+loop)", &["+loop", "-loop"]),
    ("exit", &["exit", ";]", "?exit"]),
    ("(;)", &[";"]),
    ("(does>)", &["does>"]),
    ("(;code)", &[";code"]),
    ("([:)", &["[:"]),
];

/// Whether a name in the source lays a call of the word with this label.
pub fn spells(name: &str, label: &str) -> bool {
    let others = SPELLINGS.iter().filter(|(known, _)| *known == label).flat_map(|(_, spellings)| *spellings);
    others.chain([&label]).any(|spelling| name.eq_ignore_ascii_case(spelling))
}

/// A piece of a line.
pub struct LineSpan<'a> {
    pub place: &'a Place,
    pub text: &'a str,
    pub bytes: Range<usize>,
}

impl<'a> LineSpan<'a> {
    fn new(line: &'a SourceLine, bytes: Range<usize>) -> Self {
        Self { place: &line.place, text: &line.text, bytes }
    }
}

pub struct TokenFinder<'a> {
    code: &'a LoadedCode,
    /// The index of each line in `code.lines`.
    indexes: HashMap<&'a Place, usize>,
}

impl<'a> TokenFinder<'a> {
    pub fn new(code: &'a LoadedCode) -> Self {
        let places = code.lines.lines().iter().map(|line| &line.place);
        Self { code, indexes: places.zip(0..).collect() }
    }

    /// Returns the tokens of a line that may be names.
    pub fn names(&self, line: &'a SourceLine) -> Vec<Token<'a>> {
        let lexer = self.indexes.get(&line.place).map(|&index| self.code.lines.tokens(index).lexer);
        lexer.unwrap_or_default().tokens(&line.text).filter(Token::is_name).collect()
    }

    /// Returns the stack comments of a word and of its `does>` parts.
    pub fn comments(&self, word: &Word) -> WordComments {
        let Some(name) = self.name(word) else { return WordComments::default() };
        let comment_after = |span: &LineSpan<'a>| self.comment_after(span).map(|(comment, _)| comment);
        let comment = if name.bytes.is_empty() { None } else { comment_after(&name) };
        let mut comments = WordComments::new(comment.unwrap_or_default(), &name.place.file);
        let calls = self.code.dictionary.calls(word);
        for index in (0..calls.len()).filter(|&index| calls[index].is_of("(does>)")) {
            let comment = self.call(word, &calls, index).and_then(|span| comment_after(&span));
            comments.does_comments.push(comment.unwrap_or_default());
        }
        comments
    }

    /// Returns where a word's name stands in its source line. The span is empty if the name was generated.
    pub fn name(&self, word: &Word) -> Option<LineSpan<'a>> {
        let LoadedCode { dictionary, map, .. } = self.code;
        let line = map.line_at(word.start)?;
        let earlier = dictionary.words[..dictionary.index_at(word.start)?].iter().rev();
        let on_line = earlier.take_while(|other| map.line_at(other.start) == Some(line));
        let rank = on_line.filter(|other| dictionary.name(other) == dictionary.name(word)).count();
        let token = defining_token(&self.names(line), &dictionary.name_text(word), rank);
        Some(LineSpan::new(line, token.map_or(0..0, |token| token.bytes())))
    }

    /// Returns the comment that follows a span, on the same line or else alone on the next.
    pub fn comment_after(&self, span: &LineSpan<'a>) -> Option<(Comment, LineSpan<'a>)> {
        let LineSpan { mut place, mut text, .. } = *span;
        let mut rest = text[span.bytes.end..].trim_start();
        if rest.is_empty() {
            let lines = &self.code.lines;
            let next = *self.indexes.get(&Place { line: place.line + 1, ..place.clone() })?;
            if lines.names(next).next().is_some() {
                return None;
            }
            place = &lines.lines()[next].place;
            text = lines.line_text(next);
            rest = text.trim_start();
        }
        let comment = Comment::read(rest);
        let start = text.len() - rest.len();
        let bytes = start..start + comment.text.len();
        Some((comment, LineSpan { place, text, bytes }))
    }

    /// Returns the token that compiled a call. The second call of a word on a line, say, is from the second token
    /// there that spells it. If none does, as where a macro compiled the call, it is the line's first token.
    pub fn call(&self, word: &Word, calls: &[Call], index: usize) -> Option<LineSpan<'a>> {
        let call = calls.get(index)?;
        let label = &call.callee?.label;
        let line = self.line_of(call)?;
        let rank = calls[..index]
            .iter()
            .filter(|other| other.is_of(label) && self.line_of(other) == Some(line))
            .count();
        let body_start = match self.name(word) {
            Some(name) if *name.place == line.place => name.bytes.end,
            _ => 0,
        };
        let mut body = self.names(line);
        body.retain(|token| token.start >= body_start && matches!(token.kind, TokenKind::Word(_)));
        let spelt = body.iter().filter(|token| spells(token.text, label)).nth(rank);
        Some(LineSpan::new(line, spelt.or(body.first())?.bytes()))
    }

    /// Returns the line that compiled a call.
    pub fn line_of(&self, call: &Call) -> Option<&'a SourceLine> {
        self.code.map.line_at(call.end - 1).map(|line| &**line)
    }
}
