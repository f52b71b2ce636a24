//! The words that differ from the last good image, each with the lines that made the difference.

use super::advice::is_kernel_source;
use crate::image::{Change, Dictionary, ImageDiff, Kind, Word, printable_line};
use crate::pipeline::MappedImage;
use crate::source::{Definition, Diagnostic, SourceLine, Stream, Token, definitions, tokens_of};
use std::collections::BTreeSet;
use std::fmt::Write;
use std::sync::Arc;

const MAX_WORDS: usize = 8;
const MAX_LINES: usize = 3;
const MAX_HUNK_LINES: usize = 6;
const MAX_SHARED: usize = 6;

pub struct Suspect {
    what: &'static str,
    change: Change,
    kind: Option<Kind>,
    lines: Vec<Arc<SourceLine>>,
}

impl Suspect {
    pub fn warning(&self) -> Option<Diagnostic> {
        let label = &self.change.label;
        Some(
            self.lines
                .first()?
                .place
                .error(format!("the build fails, and {label} differs from the last good image")),
        )
    }

    /// Whether it is a variable or a deferred word that is still its old size, which later lines may set.
    pub fn is_data(&self) -> bool {
        self.what == "changed"
            && self.change.delta == 0
            && matches!(self.kind, Some(Kind::Created | Kind::Defer))
    }

    /// Whether it is a word of the kernel that the system changes as it loads, as it does a deferred one.
    pub fn is_in(&self, kernel: &Dictionary) -> bool {
        kernel.words.iter().any(|word| word.label == self.change.label)
    }
}

/// Returns the words of a diff, each with the lines that made the difference. `dictionary` has those of its new side.
pub fn suspects(diff: &ImageDiff, dictionary: &Dictionary, mapped: &MappedImage) -> Vec<Suspect> {
    let changes = diff.changes().filter(|(what, _)| *what != "outside");
    let suspect = |(what, change): (&'static str, &Change)| {
        let word = dictionary.words.iter().find(|word| word.label == change.label);
        let addresses = match what {
            "changed" => change.addresses.clone(),
            "added" => Vec::from_iter(word.map(|word| word.start)),
            _ => Vec::new(),
        };
        let mut lines: Vec<Arc<SourceLine>> = Vec::new();
        for address in addresses {
            for line in [&mapped.lines, &mapped.changes].into_iter().filter_map(|map| map.line_at(address)) {
                if !lines.contains(line) && !line.place.file.contains("/save-") {
                    lines.push(Arc::clone(line));
                }
            }
        }
        lines.truncate(MAX_LINES);
        Suspect { what, change: change.clone(), kind: word.map(Word::kind), lines }
    };
    changes.map(suspect).collect()
}

/// Returns the suspects as text. The running words come first, and then changes before additions.
pub fn describe(mut suspects: Vec<Suspect>, running: &[String], stream: &Stream) -> String {
    suspects.sort_by_key(|suspect| (!running.contains(&suspect.change.label), suspect.what != "changed"));
    let mut text = String::new();
    for Suspect { what, change, lines, .. } in suspects.iter().take(MAX_WORDS) {
        _ = writeln!(text, "  {what} {}", change.label);
        for line in lines {
            text += &quote(line);
        }
        let edits = change.diff.iter().filter(|line| *what == "changed" && line.starts_with(['+', '-']));
        for line in edits.take(MAX_HUNK_LINES) {
            _ = writeln!(text, "      {line}");
        }
    }
    if suspects.len() > MAX_WORDS {
        _ = writeln!(text, "  and {} more", suspects.len() - MAX_WORDS);
    }
    let shared = shared_names(&suspects, stream);
    if !shared.is_empty() {
        text += "  or the mistake is in what those lines use:\n";
        for index in shared.into_iter().flat_map(|word| word.lines) {
            text += &quote(&SourceLine::of(stream, index));
        }
    }
    text
}

pub fn quote(line: &SourceLine) -> String {
    format!("    {}: {}\n", line.place, printable_line(line.text.trim()))
}

/// The macros and equates that every changed word uses. They lay no bytes on lines of their own.
fn shared_names(suspects: &[Suspect], stream: &Stream) -> Vec<Definition> {
    let mut names = definitions(stream);
    names
        .retain(|word| is_kernel_source(&word.place) && (word.is_build_only() || word.definer == "constant"));
    names.retain(|word| word.definer != "label" && !word.place.file.starts_with("stage0/assembler"));
    let used_by = |suspect: &Suspect| {
        let mut used = BTreeSet::new();
        let mut texts: Vec<&str> = suspect.lines.iter().map(|line| line.text.as_str()).collect();
        while let Some(text) = texts.pop() {
            for token in tokens_of(text).into_iter().filter(Token::is_name) {
                let found = names.iter().rposition(|word| token.is(&word.name));
                if let Some(index) = found
                    && used.insert(index)
                {
                    texts.extend(names[index].lines.clone().map(|line| stream.line_text(line)));
                }
            }
        }
        used
    };
    let changed = suspects.iter().filter(|suspect| suspect.what == "changed");
    let shared = changed.map(used_by).reduce(|all, more| &all & &more).unwrap_or_default();
    let is_quoted = |word: &Definition| {
        suspects.iter().flat_map(|suspect| &suspect.lines).any(|line| line.place == word.place)
    };
    shared
        .into_iter()
        .rev()
        .map(|index| names[index].clone())
        .filter(|word| !is_quoted(word))
        .take(MAX_SHARED)
        .collect()
}
