//! Finds in the source what it says of a compiled word, and where its calls are written.

use crate::checks::subject::Subject;
use crate::effects::{Comment, Notes};
use crate::image::{Call, Word};
use crate::source::{Place, SourceLine, tokens};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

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
pub struct Span<'a> {
    pub line: &'a Arc<SourceLine>,
    pub bytes: Range<usize>,
}

pub struct Annotator<'a> {
    subject: &'a Subject,
    by_place: HashMap<(&'a str, u32), &'a Arc<SourceLine>>,
}

impl<'a> Annotator<'a> {
    pub fn new(subject: &'a Subject) -> Self {
        let by_place =
            subject.lines.iter().map(|line| ((&*line.place.file, line.place.line), line)).collect();
        Self { subject, by_place }
    }

    pub fn notes(&self, word: &Word) -> Notes {
        let Some(name) = self.name(word) else { return Notes::default() };
        let calls = self.subject.dictionary.calls(word);
        let is_does = |&at: &usize| calls[at].callee.is_some_and(|callee| callee.label == "(does>)");
        let after = |span: Option<Span<'a>>| {
            span.and_then(|span| self.comment_after(&span)).map(|(comment, _)| comment).unwrap_or_default()
        };
        let file = &name.line.place.file;
        let mut notes = Notes::new(after(Some(name).filter(|name| !name.bytes.is_empty())), file);
        notes.does_comments =
            (0..calls.len()).filter(is_does).map(|at| after(self.call(word, &calls, at))).collect();
        notes
    }

    /// It is empty if the line does not spell the name, which a word of the program may have made.
    pub fn name(&self, word: &Word) -> Option<Span<'a>> {
        let dictionary = &self.subject.dictionary;
        let line = self.subject.map.line_at(word.start)?;
        let name = dictionary.name_text(word);
        let tokens = tokens(&line.text);
        let is_it = |at: &usize| tokens[*at].1.eq_ignore_ascii_case(&name);
        // A line may use a name before it defines it anew, or define it twice.
        let is_defined =
            |at: &usize| *at > 0 && [":", "code"].contains(&tokens[at - 1].1.to_ascii_lowercase().as_str());
        let on_line = |other: &&Word| self.subject.map.line_at(other.start) == Some(line);
        let earlier = dictionary.words[..dictionary.index_at(word.start)?].iter().rev().take_while(on_line);
        let rank = earlier.filter(|other| dictionary.name(other) == dictionary.name(word)).count();
        let places = || (0..tokens.len()).filter(is_it);
        let at = places()
            .filter(is_defined)
            .nth(rank)
            .or_else(|| places().filter(|&at| at > 0 || name == ":noname").nth(rank));
        Some(Span { line, bytes: at.map_or(0..0, |at| tokens[at].0..tokens[at].0 + tokens[at].1.len()) })
    }

    /// On the same line, or else alone on the next.
    pub fn comment_after(&self, span: &Span<'a>) -> Option<(Comment, Span<'a>)> {
        let Place { file, line } = &span.line.place;
        let rest = &span.line.text[span.bytes.end..];
        let (line, from) = match rest.trim() {
            "" => (*self.by_place.get(&(&**file, line + 1)).filter(|next| tokens(&next.text).is_empty())?, 0),
            _ => (span.line, span.bytes.end),
        };
        let comment = Comment::read(&line.text[from..]);
        let start = line.text.len() - line.text[from..].trim_start().len();
        let bytes = start..start + comment.text.len();
        Some((comment, Span { line, bytes }))
    }

    /// The name that laid a call: the one of its kind that has as many before it on its line.
    pub fn call(&self, word: &Word, calls: &[Call], index: usize) -> Option<Span<'a>> {
        let call = calls.get(index)?;
        let line_of = |call: &Call| self.subject.map.line_at(call.end - 1);
        let line = line_of(call)?;
        let label = &call.callee?.label;
        let is_alike = |other: &&Call| {
            line_of(other) == Some(line) && other.callee.is_some_and(|callee| callee.label == *label)
        };
        let rank = calls[..index].iter().filter(is_alike).count();

        let start = self.name(word).filter(|name| name.line == line).map_or(0, |name| name.bytes.end);
        let tokens = tokens(&line.text);
        let is_run = |at: &usize| *at == 0 || !tokens[at - 1].1.eq_ignore_ascii_case("postpone");
        let own =
            (0..tokens.len()).filter(is_run).map(|at| tokens[at]).filter(|(offset, _)| *offset >= start);
        let spelt = own.clone().filter(|(_, name)| spells(name, label)).nth(rank);
        let (offset, name) = spelt.or(own.clone().next())?;
        Some(Span { line, bytes: offset..offset + name.len() })
    }
}
