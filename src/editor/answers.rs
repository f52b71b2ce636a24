//! Answers the editor's questions about one file from a snapshot.

use super::positions::{occurrences, range, token_at, uri_of, whole_line};
use super::snapshot::Snapshot;
use crate::effects::Depths;
use crate::image::Word;
use crate::source::{Definition, Locals, Place, tokens};
use gen_lsp_types::{
    CompletionItem, CompletionItemKind, Contents, DocumentSymbol, Hover, InlayHint, Location, MarkupContent,
    MarkupKind, Position, Range, SymbolKind,
};
use std::collections::BTreeMap;
use std::sync::Arc;

pub struct File<'a> {
    pub snapshot: &'a Snapshot,
    /// As places have it.
    pub name: Arc<str>,
}

/// What a name in the source stands for. A word of the host is in no dictionary, and one that a program's own
/// defining word has made is no definition that the text shows.
#[derive(Clone)]
struct Meaning<'a> {
    name: String,
    /// The index of its line.
    line: usize,
    word: Option<&'a Word>,
    definition: Option<&'a Definition>,
    /// Where on that line it is declared, if it is a local.
    local: Option<usize>,
}

impl Meaning<'_> {
    /// Where its line has its name.
    fn bytes(&self, text: &str) -> Option<std::ops::Range<usize>> {
        self.local.map(|offset| offset..offset + self.name.len()).or_else(|| defining_name(text, &self.name))
    }
}

impl<'a> File<'a> {
    fn index_of(&self, line: u32) -> Option<usize> {
        self.snapshot.index_of(&Place { file: Arc::clone(&self.name), line: line.checked_add(1)? })
    }

    fn meaning_at(&self, position: Position) -> Option<(Meaning<'a>, Range)> {
        let index = self.index_of(position.line)?;
        let text = self.snapshot.stream.line_text(index);
        let bytes = token_at(text, position.character)?;
        Some((meaning(self.snapshot, index, bytes.clone())?, range(position.line + 1, text, bytes)))
    }

    pub fn hover(&self, position: Position) -> Option<Hover> {
        let (meaning, range) = self.meaning_at(position)?;
        let place = self.snapshot.stream.place(meaning.line);
        let (stack, phrase) = meaning.definition.map_or(("", ""), |found| (&found.stack, &found.phrase));
        let words = self.snapshot.report.iter().flat_map(|report| &report.words);
        let is_it = |line: u32, label: &str| {
            line == place.line && meaning.word.is_some_and(|word| word.label == label)
        };
        let inferred =
            words.filter(|each| is_it(each.line, &each.word)).find_map(|each| each.effect.as_deref());
        let heading = format!(
            "{} {}",
            meaning.name,
            if stack.is_empty() { inferred.unwrap_or_default() } else { stack }
        );
        let phrase = if meaning.local.is_some() { "a local" } else { phrase };
        let size = meaning.word.map(|word| format!("{} bytes, ", word.size())).unwrap_or_default();
        let lines = [heading.trim_end(), phrase, &format!("{size}{place}")].map(String::from);
        // Plain text, since Forth's names are full of what Markdown would take for its own.
        let value = lines.into_iter().filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
        Some(Hover {
            contents: Contents::MarkupContent(MarkupContent { kind: MarkupKind::PlainText, value }),
            range: Some(range),
        })
    }

    pub fn definition(&self, position: Position) -> Option<Location> {
        let (meaning, _) = self.meaning_at(position)?;
        let text = self.snapshot.stream.line_text(meaning.line);
        self.location(meaning.line, meaning.bytes(text).unwrap_or(0..0))
    }

    fn location(&self, index: usize, bytes: std::ops::Range<usize>) -> Option<Location> {
        let place = self.snapshot.stream.place(index);
        let uri = uri_of(&self.snapshot.openable_path(&place.file)?);
        Some(Location { uri, range: range(place.line, self.snapshot.stream.line_text(index), bytes) })
    }

    /// In the user's own files.
    pub fn references(&self, position: Position, with_definition: bool) -> Vec<Location> {
        let Some((wanted, _)) = self.meaning_at(position) else { return Vec::new() };
        let snapshot = self.snapshot;
        let mut locations = Vec::new();
        for index in 0..snapshot.stream.lines().len() {
            let text = snapshot.stream.line_text(index);
            for bytes in occurrences(text, &wanted.name) {
                let is_it = meaning(snapshot, index, bytes.clone())
                    .is_some_and(|found| (found.line, found.local) == (wanted.line, wanted.local));
                let is_definition = index == wanted.line && wanted.bytes(text) == Some(bytes.clone());
                if is_it
                    && (with_definition || !is_definition)
                    && snapshot.own_path(&snapshot.stream.place(index).file).is_some()
                {
                    locations.extend(self.location(index, bytes));
                }
            }
        }
        locations
    }

    /// The newest word of each name that is defined by a line.
    pub fn completions(&self, position: Position) -> Vec<CompletionItem> {
        let snapshot = self.snapshot;
        let last = (0..=position.line.min(snapshot.order.len() as u32))
            .rev()
            .find_map(|line| self.index_of(line))
            .unwrap_or(usize::MAX);
        let is_program = !self.name.starts_with("stage0/");
        let is_visible = |found: &&Definition| {
            let is_hidden =
                !found.is_public || found.is_build_only() && found.place.file.starts_with("stage0/");
            found.lines.start <= last
                && (!is_program
                    || found.place.file == self.name
                    || !is_hidden && is_compiled(snapshot, found))
        };
        let mut items = BTreeMap::new();
        for (word, _) in
            words_with_lines(snapshot).filter(|&(word, index)| index <= last && is_own(snapshot, word))
        {
            let name = snapshot
                .subject
                .as_ref()
                .map(|subject| subject.dictionary.name_text(word))
                .unwrap_or_default();
            items.insert(name.clone(), CompletionItem { label: name, ..CompletionItem::default() });
        }
        for found in snapshot.definitions.iter().filter(is_visible) {
            let detail = Some(format!("{}  {}", found.stack, found.phrase).trim().into());
            let kind = Some(CompletionItemKind::Function);
            items.insert(
                found.name.clone(),
                CompletionItem { label: found.name.clone(), detail, kind, ..CompletionItem::default() },
            );
        }
        items
            .into_values()
            .filter(|item| !item.label.is_empty() && !item.label.contains(' ') && item.label != ":noname")
            .collect()
    }

    pub fn symbols(&self) -> Vec<DocumentSymbol> {
        let stream = &self.snapshot.stream;
        let written = self.snapshot.definitions.iter().filter(|found| found.place.file == self.name);
        let mut all: BTreeMap<(usize, String), Option<&Definition>> = BTreeMap::new();
        for (word, line) in
            words_with_lines(self.snapshot).filter(|&(_, line)| stream.place(line).file == self.name)
        {
            all.extend(
                self.snapshot
                    .subject
                    .as_ref()
                    .map(|subject| ((line, subject.dictionary.name_text(word)), None)),
            );
        }
        all.extend(written.map(|found| ((found.lines.start, found.name.clone()), Some(found))));
        let symbol = |((line, name), found): ((usize, String), Option<&Definition>)| {
            let text = stream.line_text(line);
            let last = found.map_or(line, |found| found.lines.end - 1);
            let end = whole_line(stream.place(last).line, stream.line_text(last)).end;
            let selection_range = range(stream.place(line).line, text, defining_name(text, &name)?);
            let has_body =
                found.is_some_and(|found| [":", "code", "macro", "inline"].contains(&found.definer));
            #[expect(deprecated, reason = "the type has no default to leave that field to")]
            Some(DocumentSymbol {
                name,
                detail: found.map(|found| found.stack.clone()).filter(|stack| !stack.is_empty()),
                kind: if has_body { SymbolKind::Function } else { SymbolKind::Variable },
                tags: None,
                deprecated: None,
                range: if has_body {
                    Range { start: Position { character: 0, ..selection_range.start }, end }
                } else {
                    selection_range
                },
                selection_range,
                children: None,
            })
        };
        all.into_iter().filter_map(symbol).collect()
    }

    pub fn hints(&self, within: Range) -> Vec<InlayHint> {
        let depths = self.snapshot.report.iter().flat_map(|report| &report.line_depths);
        let by_line: BTreeMap<u32, &Vec<Depths>> = depths
            .filter(|(place, _)| place.file == self.name)
            .map(|(place, depths)| (place.line - 1, depths))
            .collect();
        let hint = |(&line, depths): (&u32, &&Vec<Depths>)| {
            let text = self.snapshot.stream.line_text(self.index_of(line)?);
            let shown = |depths: &Depths| match depths.floats {
                0 => depths.data.to_string(),
                floats => format!("{} F:{floats}", depths.data),
            };
            Some(InlayHint {
                position: whole_line(line + 1, text).end,
                label: format!("<{}>", depths.iter().map(shown).collect::<Vec<_>>().join(" | ")).into(),
                kind: None,
                text_edits: None,
                tooltip: None,
                padding_left: Some(true),
                padding_right: None,
                data: None,
            })
        };
        by_line
            .iter()
            .filter(|(line, _)| (within.start.line..=within.end.line).contains(line))
            .filter_map(hint)
            .collect()
    }
}

/// Where a line defines a name: after a word that opens a definition, or else at its first mention after any word.
fn defining_name(text: &str, name: &str) -> Option<std::ops::Range<usize>> {
    let tokens = tokens(text);
    let mut named = tokens.windows(2).filter(|pair| pair[1].1.eq_ignore_ascii_case(name));
    let pair = named.clone().find(|pair| [":", "code"].contains(&pair[0].1)).or(named.next())?;
    Some(pair[1].0..pair[1].0 + name.len())
}

fn words_with_lines(snapshot: &Snapshot) -> impl Iterator<Item = (&Word, usize)> {
    let words = snapshot
        .subject
        .iter()
        .flat_map(|subject| subject.dictionary.words.iter().map(move |word| (subject, word)));
    words.filter_map(|(subject, word)| {
        Some((word, snapshot.index_of(&subject.map.line_at(word.start)?.place)?))
    })
}

fn is_own(snapshot: &Snapshot, word: &Word) -> bool {
    snapshot.subject.as_ref().is_some_and(|subject| subject.is_asked(word))
}

/// The host's words of the kernel's source are of no use to a program.
fn is_compiled(snapshot: &Snapshot, found: &Definition) -> bool {
    let is_there =
        |subject: &crate::checks::Subject| subject.dictionary.oldest(found.name.as_bytes()).is_some();
    !found.place.file.starts_with("stage0/") || snapshot.subject.as_ref().is_some_and(is_there)
}

/// The word that a line defines there, or the one that it was compiled to use, or else the newest of that name.
fn meaning(snapshot: &Snapshot, index: usize, bytes: std::ops::Range<usize>) -> Option<Meaning<'_>> {
    let text = snapshot.stream.line_text(index);
    let name = text[bytes.clone()].to_ascii_lowercase();
    if let Some((line, offset)) = local_at(snapshot, index, bytes.start) {
        return Some(Meaning { name, line, word: None, definition: None, local: Some(offset) });
    }
    let definition_at = |line: usize| {
        snapshot.definitions.iter().rfind(|found| found.lines.start == line && found.name == name)
    };
    let mut namesakes = Vec::new();
    let mut used = Vec::new();
    if let Some(subject) = &snapshot.subject {
        let line_of = |word: &Word| snapshot.index_of(&subject.map.line_at(word.start)?.place);
        namesakes.extend(
            subject.dictionary.named(name.as_bytes()).filter_map(|word| Some((word, line_of(word)?))),
        );
        let is_used = |word: &Word| {
            snapshot.uses.get(&index).is_some_and(|uses| {
                subject.dictionary.index_at(word.start).is_some_and(|at| uses.contains(&at))
            })
        };
        used.extend(namesakes.iter().copied().filter(|&(word, _)| is_used(word)));
    }
    let own = namesakes.iter().copied().find(|&(_, line)| line == index);
    let defined = defining_name(text, &name).filter(|_| own.is_some() || definition_at(index).is_some());
    let is_past_end = |at: &std::ops::Range<usize>| {
        tokens(text).iter().any(|&(offset, token)| token == ";" && (at.end..bytes.start).contains(&offset))
    };
    let found = match defined {
        Some(at) if at == bytes || is_past_end(&at) => Some((own.map(|(word, _)| word), index)),
        _ => used.first().map(|&(word, line)| (Some(word), line)),
    };
    let newest = || {
        // Inside its own definition a name still means the older word.
        let is_earlier = |found: &&Definition| {
            found.name == name
                && found.lines.start <= index
                && (found.lines.end <= index || found.lines.len() == 1 && found.definer != ":")
        };
        let written = snapshot.definitions.iter().rfind(is_earlier).map(|found| found.lines.start);
        let compiled = namesakes.iter().map(|&(_, line)| line).rfind(|&line| line < index);
        let line = written.max(compiled)?;
        Some((namesakes.iter().find(|each| each.1 == line).map(|each| each.0), line))
    };
    let (word, line) = found.or_else(newest)?;
    Some(Meaning { definition: definition_at(line), name, line, word, local: None })
}

/// The line and the offset of the declaration, if the name at this place is a local.
fn local_at(snapshot: &Snapshot, index: usize, offset: usize) -> Option<(usize, usize)> {
    let around = snapshot.definitions.iter().find(|found| found.lines.contains(&index));
    let mut locals = Locals::default();
    for line in around.map_or(index, |found| found.lines.start)..=index {
        for (at, name) in tokens(snapshot.stream.line_text(line)) {
            let declaration = locals.declaration(&name.to_ascii_lowercase(), (line, at));
            if (line, at) == (index, offset) {
                return declaration;
            }
        }
    }
    None
}
