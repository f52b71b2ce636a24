//! What Tab does at a prompt.

use crate::source::{Lexer, TokenKind, library_names};
use rustyline::completion::Completer;
use rustyline::{Context, Helper};
use std::path::Path;

#[derive(Default)]
pub struct Completions {
    pub words: Vec<String>,
    /// What a line starts with, where that is not a word.
    pub commands: Vec<String>,
    /// Commands, with all that may follow each.
    pub after: Vec<(&'static str, &'static [&'static str])>,
    /// What a file name may follow.
    pub takes_a_file: &'static [&'static str],
}

impl Completions {
    /// The name that the text ends with, and the one before it.
    fn split(text: &str) -> (&str, Option<&str>) {
        let typed = text.rsplit([' ', '\t']).next().unwrap_or_default();
        (typed, text[..text.len() - typed.len()].split_whitespace().next_back())
    }

    fn candidates(&self, text: &str) -> Vec<String> {
        let (typed, before) = Self::split(text);
        let follows = |name: &str| before.is_some_and(|before| before.eq_ignore_ascii_case(name));
        let wants_file = self.takes_a_file.iter().any(|name| follows(name));
        let (stars, name) = typed.split_at(if self.commands.is_empty() {
            0
        } else {
            typed.len() - typed.trim_start_matches('*').len()
        });
        let names: Vec<&str> = match self.after.iter().find(|(command, _)| follows(command)) {
            Some((_, choices)) => choices.to_vec(),
            None if before.is_none() && !self.commands.is_empty() => {
                self.commands.iter().map(String::as_str).collect()
            }
            None if wants_file && self.commands.is_empty() => library_names().collect(),
            None => self.words.iter().map(String::as_str).collect(),
        };
        let prefix = name.to_ascii_lowercase();
        let mut found: Vec<String> = names
            .iter()
            .filter(|each| each.starts_with(&prefix))
            .map(|each| format!("{stars}{each}"))
            .collect();
        if wants_file {
            found.extend(files(typed));
        }
        found.sort();
        found.dedup();
        found
    }

    /// Whether a Tab that came in one burst with this text still asks for completion. In source it never does.
    pub(super) fn is_unfinished(&self, text: &str) -> bool {
        let (typed, _) = Self::split(text);
        let is_new = Lexer::default().tokens(text).last().is_some_and(|token| token.is_new_name());
        let is_repeated = text.split_whitespace().rev().skip(1).any(|earlier| earlier == typed);
        let is_prose = Lexer::default()
            .tokens(text)
            .any(|token| token.is_comment() || matches!(token.kind, TokenKind::String { .. }));
        let is_number =
            typed.trim_start_matches(['-', '$', '#', '%']).starts_with(|c: char| c.is_ascii_digit());
        let candidates = self.candidates(text);
        let is_whole =
            typed.is_empty() || is_number || candidates.iter().any(|each| each.eq_ignore_ascii_case(typed));
        !(is_new || is_repeated || is_prose || is_whole || candidates.is_empty())
    }
}

/// The files and folders whose path starts with this, hidden ones only if it asks for them.
fn files(typed: &str) -> Vec<String> {
    let (folder, prefix) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
    let entries =
        Path::new(if folder.is_empty() { "." } else { folder }).read_dir().into_iter().flatten().flatten();
    let complete = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let is_meant = name.starts_with(prefix) && name.starts_with('.') == prefix.starts_with('.');
        is_meant.then(|| format!("{folder}{name}{}", if entry.path().is_dir() { "/" } else { "" }))
    };
    entries.filter_map(complete).collect()
}

/// The line editor's view of the completions, which the handler of keys shares.
pub(super) struct Completing(pub std::sync::Arc<Completions>);

impl Completer for Completing {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok((cursor - Completions::split(&line[..cursor]).0.len(), self.0.candidates(&line[..cursor])))
    }
}

impl rustyline::hint::Hinter for Completing {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Completing {}
impl rustyline::validate::Validator for Completing {}
impl Helper for Completing {}
