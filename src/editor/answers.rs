//! Answers the editor's questions about one file from a snapshot.

use super::addresses::Addresses;
use super::meaning::Meaning;
use super::positions::{range, whole_line};
use super::snapshot::Snapshot;
use crate::effects::Depths;
use crate::image::Word;
use crate::source::{Definition, GUIDE, Place, Token};
use gen_lsp_types::{
    CompletionItem, CompletionItemKind, Contents, DocumentSymbol, Hover, InlayHint, Location, MarkupContent,
    MarkupKind, Position, Range, SymbolKind, TextEdit,
};
use std::collections::BTreeMap;
use std::sync::Arc;

pub struct File<'a> {
    pub snapshot: &'a Snapshot,
    pub addresses: &'a Addresses,
    /// As places have it.
    pub name: Arc<str>,
}

impl<'a> File<'a> {
    fn index_of(&self, line: u32) -> Option<usize> {
        self.snapshot.index_of(&Place { file: Arc::clone(&self.name), line: line.checked_add(1)? })
    }

    fn meaning_at(&self, position: Position) -> Option<(Meaning<'a>, Range)> {
        let index = self.index_of(position.line)?;
        let text = self.snapshot.stream.line_text(index);
        let range_of = |token: &Token| range(position.line + 1, text, token.bytes());
        // The cursor may also stand just after the name.
        let touches =
            |range: Range| (range.start.character..=range.end.character).contains(&position.character);
        let token = self.snapshot.stream.names(index).find(|token| touches(range_of(token)))?;
        Some((self.snapshot.meaning(index, token)?, range_of(&token)))
    }

    pub fn hover(&self, position: Position) -> Option<Hover> {
        let (meaning, range) = self.meaning_at(position)?;
        let place = self.snapshot.stream.place(meaning.line);
        let (stack, phrase) = meaning.definition.map_or(("", ""), |found| GUIDE.at_run_time(found));
        let words = self.snapshot.report.iter().flat_map(|report| &report.words);
        let is_it = |line: u32, label: &str| {
            line == place.line && meaning.word.is_some_and(|word| word.label == label)
        };
        let inferred =
            words.filter(|each| is_it(each.place.line, &each.word)).find_map(|each| each.effect.as_deref());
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
        self.location(meaning.line, self.snapshot.defining_bytes(&meaning).unwrap_or(0..0))
    }

    fn location(&self, index: usize, bytes: std::ops::Range<usize>) -> Option<Location> {
        let place = self.snapshot.stream.place(index);
        let uri = self.addresses.uri_of(&self.snapshot.openable_path(&place.file)?);
        Some(Location { uri, range: range(place.line, self.snapshot.stream.line_text(index), bytes) })
    }

    /// Returns each place in the user's own files that names a word, its definition included.
    pub fn references(&self, position: Position) -> Vec<Location> {
        let Some((wanted, _)) = self.meaning_at(position) else { return Vec::new() };
        let snapshot = self.snapshot;
        let is_wanted = |found: Meaning| (found.line, found.local) == (wanted.line, wanted.local);
        let mut locations = Vec::new();
        for (index, line) in snapshot.stream.lines().iter().enumerate() {
            for token in snapshot.stream.names(index).filter(|token| token.is(&wanted.name)) {
                if snapshot.own_path(&line.place.file).is_some()
                    && snapshot.meaning(index, token).is_some_and(is_wanted)
                {
                    locations.extend(self.location(index, token.bytes()));
                }
            }
        }
        locations
    }

    /// Returns the references without the definition.
    pub fn uses(&self, position: Position) -> Vec<Location> {
        let definition = self.definition(position);
        self.references(position)
            .into_iter()
            .filter(|location| Some(location) != definition.as_ref())
            .collect()
    }

    /// Returns the part of a name that ends at a position, which is empty after a blank.
    fn name_before(&self, position: Position) -> Range {
        let text = self.index_of(position.line).map_or("", |index| self.snapshot.stream.line_text(index));
        let before: Vec<u16> = text.encode_utf16().take(position.character as usize).collect();
        let length = before.iter().rev().take_while(|&&unit| unit > u16::from(b' ')).count();
        Range { start: Position { character: position.character - length as u32, ..position }, end: position }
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
        for (_, name, _) in
            snapshot.words().filter(|&(word, _, index)| index <= last && is_own(snapshot, word))
        {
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
        // An editor may end a word at any hyphen, and would then replace only the last part of a name.
        let typed = self.name_before(position);
        for item in items.values_mut() {
            item.text_edit = Some(TextEdit { range: typed, new_text: item.label.clone() }.into());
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
        for (_, name, line) in self.snapshot.words() {
            if stream.place(line).file == self.name && name != ":noname" {
                all.insert((line, name), None);
            }
        }
        all.extend(written.map(|found| ((found.lines.start, found.name.clone()), Some(found))));
        let symbol = |((line, name), found): ((usize, String), Option<&Definition>)| {
            let text = stream.line_text(line);
            let last = found.map_or(line, |found| found.lines.end - 1);
            let end = whole_line(stream.place(last).line, stream.line_text(last)).end;
            let selection_range =
                range(stream.place(line).line, text, self.snapshot.name_on_line(line, &name)?);
            let has_body = found.is_some_and(Definition::has_body);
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

fn is_own(snapshot: &Snapshot, word: &Word) -> bool {
    snapshot.code.as_ref().is_some_and(|code| code.is_asked(word))
}

/// Whether a definition is in the dictionary. The host's words of the kernel's source are of no use to a program.
fn is_compiled(snapshot: &Snapshot, found: &Definition) -> bool {
    let is_there = |code: &crate::checks::LoadedCode| code.dictionary.oldest(found.name.as_bytes()).is_some();
    !found.place.file.starts_with("stage0/") || snapshot.code.as_ref().is_some_and(is_there)
}
