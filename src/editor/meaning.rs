//! Finds what a name in the source stands for: a local, or a word with the line that defines it.

use super::snapshot::Snapshot;
use crate::image::Word;
use crate::source::{Definition, Locals, Token, TokenKind, WordClass, defining_token};
use std::ops::Range;

/// What a name stands for. A word of the host has a definition but is in no dictionary.
/// A word that a program's own defining word has made is in the dictionary, but the lexer finds no definition.
pub struct Meaning<'a> {
    pub name: String,
    /// The index of the line that defines it.
    pub line: usize,
    pub word: Option<&'a Word>,
    pub definition: Option<&'a Definition>,
    /// Its offset in that line, if it is a local.
    pub local: Option<usize>,
}

impl Snapshot {
    /// Returns what a token of the line with this index stands for.
    pub fn meaning(&self, index: usize, token: Token) -> Option<Meaning<'_>> {
        let name = token.text.to_ascii_lowercase();
        if let Some((line, offset)) = self.declaration_of_local(index, token) {
            return Some(Meaning { name, line, word: None, definition: None, local: Some(offset) });
        }
        let (word, line) = self
            .defined_on_line(index, token, &name)
            .or_else(|| self.compiled_on_line(index, &name))
            .or_else(|| self.newest_before(index, &name))?;
        Some(Meaning { definition: self.definition_on(line, &name), name, line, word, local: None })
    }

    /// Returns where the name stands in the line that defines it.
    pub fn defining_bytes(&self, meaning: &Meaning) -> Option<Range<usize>> {
        match meaning.local {
            Some(offset) => Some(offset..offset + meaning.name.len()),
            None => self.name_on_line(meaning.line, &meaning.name),
        }
    }

    /// Returns where a line has the name of a word that it defines.
    pub fn name_on_line(&self, index: usize, name: &str) -> Option<Range<usize>> {
        let names: Vec<Token> = self.stream.names(index).collect();
        defining_token(&names, name, 0).map(|token| token.bytes())
    }

    /// Returns each word of the dictionary with its name and the index of its line.
    pub fn words(&self) -> impl Iterator<Item = (&Word, String, usize)> {
        self.code.iter().flat_map(move |code| {
            let words = code.dictionary.words.iter();
            words.filter_map(move |word| Some((word, code.dictionary.name_text(word), self.line_of(word)?)))
        })
    }

    fn line_of(&self, word: &Word) -> Option<usize> {
        self.index_of(&self.code.as_ref()?.map.line_at(word.start)?.place)
    }

    /// Returns the words of a name, oldest first, each with the index of its line.
    fn words_named(&self, name: &str) -> Vec<(&Word, usize)> {
        let words = self.code.iter().flat_map(|code| code.dictionary.named(name.as_bytes()));
        words.filter_map(|word| Some((word, self.line_of(word)?))).collect()
    }

    fn word_on(&self, index: usize, name: &str) -> Option<&Word> {
        self.words_named(name).into_iter().find(|&(_, line)| line == index).map(|(word, _)| word)
    }

    fn definition_on(&self, index: usize, name: &str) -> Option<&Definition> {
        self.definitions.iter().rfind(|found| found.lines.start == index && found.name == name)
    }

    /// Returns the word that this very line defines, if the token is its new name or comes after its `;`.
    fn defined_on_line(&self, index: usize, token: Token, name: &str) -> Option<(Option<&Word>, usize)> {
        let word = self.word_on(index, name);
        if word.is_none() && self.definition_on(index, name).is_none() {
            return None;
        }
        let new_name = self.name_on_line(index, name)?;
        let mut between =
            self.stream.names(index).filter(|other| (new_name.end..token.start).contains(&other.start));
        let is_past_end = between.any(|other| other.kind == TokenKind::Word(WordClass::Closer));
        (new_name == token.bytes() || is_past_end).then_some((word, index))
    }

    /// Returns the word of this name that the build shows the line to use.
    fn compiled_on_line(&self, index: usize, name: &str) -> Option<(Option<&Word>, usize)> {
        let dictionary = &self.code.as_ref()?.dictionary;
        let used = self.uses.get(&index)?;
        let is_used = |word: &Word| dictionary.index_at(word.start).is_some_and(|at| used.contains(&at));
        self.words_named(name)
            .into_iter()
            .find(|(word, _)| is_used(word))
            .map(|(word, line)| (Some(word), line))
    }

    /// Returns the newest word of a name that is finished before a line. Inside its own definition a name means the
    /// older word.
    fn newest_before(&self, index: usize, name: &str) -> Option<(Option<&Word>, usize)> {
        let is_finished = |found: &Definition| {
            found.lines.end <= index || found.lines == (index..index + 1) && found.definer != ":"
        };
        let written = self.definitions.iter().rfind(|found| found.name == name && is_finished(found));
        let compiled = self.words_named(name).into_iter().map(|(_, line)| line).rfind(|&line| line < index);
        let line = written.map(|found| found.lines.start).max(compiled)?;
        Some((self.word_on(line, name), line))
    }

    /// Returns the line and the offset at which a token is declared, if it is a local.
    fn declaration_of_local(&self, index: usize, token: Token) -> Option<(usize, usize)> {
        let around = self.definitions.iter().find(|found| found.lines.contains(&index));
        let mut locals = Locals::default();
        for line in around.map_or(index, |found| found.lines.start)..=index {
            for each in self.stream.names(line) {
                let declaration = locals.declaration(&each.text.to_ascii_lowercase(), (line, each.start));
                if (line, each.start) == (index, token.start) {
                    return declaration;
                }
            }
        }
        None
    }
}
