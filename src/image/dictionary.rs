//! The descriptor and the headers, as `docs/image-format.md` lays them out.

use super::book;
use super::format::*;
use super::layout::Layout;
use super::registers::{REGISTER_TABLE_SIZE, Registers};
use super::text::{best_spelt, printable};
use std::collections::HashMap;
use std::ops::Range;

const MAX_SCAFFOLDING_WORD: usize = 512;
/// The factor of the hash is sought below this, and tried on so many of the oldest words.
const MAX_HASH_FACTOR: usize = 256;
const HASH_SAMPLE: usize = 32;

#[derive(Debug, thiserror::Error)]
pub enum Unreadable {
    #[error("has no descriptor")]
    NoDescriptor,
    #[error("has a descriptor of unknown version {0}")]
    UnknownVersion(u16),
    #[error("has a damaged descriptor or dictionary ({0})")]
    Damaged(&'static str),
}

#[derive(Clone, Debug)]
pub struct Word {
    /// The name as text, with `#2` and so on for later words of the same name.
    pub label: String,
    /// The first byte of the header.
    pub start: usize,
    pub xt: usize,
    pub end: usize,
    pub(super) name: Range<usize>,
    pub(super) flags: u8,
    pub(super) bucket: usize,
}

impl Word {
    pub fn size(&self) -> usize {
        self.end - self.start
    }

    /// Returns the addresses after its header, of which there may be none.
    pub fn body(&self) -> Range<usize> {
        self.xt..self.end
    }

    pub fn kind(&self) -> Kind {
        Kind::of(self.flags)
    }

    pub(super) fn operand(&self) -> Operand {
        Operand::of(self.flags)
    }

    pub fn has_operand(&self) -> bool {
        self.operand() != Operand::None
    }

    pub fn is_compile_only(&self) -> bool {
        self.flags & COMPILE_ONLY_BIT != 0
    }

    pub fn is_immediate(&self) -> bool {
        self.flags & IMMEDIATE_BIT != 0
    }
}

/// The words of an image, or of a running machine's memory.
#[derive(Clone)]
pub struct Dictionary {
    pub(super) bytes: Vec<u8>,
    /// In address order, each ending where the next starts.
    pub words: Vec<Word>,
    pub registers: Registers,
    pub layout: Layout,
    pub end: usize,
    pub(super) by_name: HashMap<Vec<u8>, Vec<usize>>,
}

impl Dictionary {
    /// Returns a dictionary with no words, which takes the bytes for plain machine code.
    pub fn bare(bytes: &[u8]) -> Self {
        Self {
            bytes: bytes.into(),
            words: Vec::new(),
            registers: Registers::default(),
            layout: Layout::Bare,
            end: 0,
            by_name: HashMap::new(),
        }
    }

    /// Reads an image, which has no words if its headers cannot be read.
    pub fn read_or_bare(bytes: &[u8]) -> Self {
        Self::read(bytes).unwrap_or_else(|_| Self::bare(bytes))
    }

    /// Reads a running machine's memory, which has no words if its headers cannot be read.
    pub fn running_or_bare(memory: &[u8]) -> Self {
        Self::running(memory).unwrap_or_else(|_| Self::bare(memory))
    }

    /// Reads an image.
    pub fn read(bytes: &[u8]) -> Result<Self, Unreadable> {
        if let Some(headers) = book::headers(bytes) {
            return Self::of_book(bytes, &headers, bytes.len());
        }
        let (registers, table) = read_descriptor(bytes)?;
        let end = usize::from(cell(bytes, END_CELL));
        if end > bytes.len() || table.end > end {
            return Err(Unreadable::Damaged("the image is shorter than it says"));
        }
        let words = follow_chains(bytes, &table, Some(end))?;
        Self::of_words(bytes, words, registers, Layout::Described { buckets: table }, end)
    }

    /// Reads the memory of a machine that has booted an image. That may hold an unfinished word,
    /// and while the system is built it holds scaffolding, which lies apart and is linked out of order.
    pub fn running(memory: &[u8]) -> Result<Self, Unreadable> {
        if let Some(headers) = book::headers(memory) {
            let last = headers.last().map_or(0, |header| header.name.end);
            return Self::of_book(memory, &headers, book::end_in_memory(memory, last));
        }
        let (registers, table) = read_descriptor(memory)?;
        let mut words = follow_chains(memory, &table, None)?;
        let end = usize::from(cell(memory, END_CELL));
        let latest = usize::from(cell(memory, LATEST_CELL));
        if latest <= end
            && !words.iter().any(|word| word.xt >= latest && word.xt <= end)
            && let Ok(unfinished) = header_at(memory, &table, latest, 0)
        {
            words.push(unfinished);
        }
        Self::of_words(memory, words, registers, Layout::Described { buckets: table }, end)
    }

    /// The part of a running machine's memory that would be its image if the newest finished word were the last.
    pub fn finished_part(memory: &[u8]) -> Vec<u8> {
        let Ok((_, table)) = read_descriptor(memory) else { return Vec::new() };
        let mut words = Vec::new();
        for bucket in 0..table.len() / 2 {
            // The slip that is sought may have spoilt some chains, and the others can still show it.
            _ = follow_chain(memory, &table, bucket, None, &mut words);
        }
        words.sort_by_key(|word| word.xt);
        let end = usize::from(cell(memory, END_CELL));
        let latest = usize::from(cell(memory, LATEST_CELL));
        let is_finished = words.iter().any(|word| word.xt == latest);
        let end = match header_at(memory, &table, latest, 0) {
            Ok(unfinished) if !is_finished => unfinished.start.min(end),
            _ => end,
        };
        let end = end.max(table.end);
        let mut image = memory.get(..end).unwrap_or(memory).to_vec();
        image[table.clone()].fill(0);
        image[END_CELL..][..2].copy_from_slice(&(end as u16).to_le_bytes());
        for word in words.iter().filter(|word| word.xt <= end) {
            let head = table.start + 2 * word.bucket;
            image.copy_within(head..head + 2, word.xt - LINK_FIELD);
            image[head..][..2].copy_from_slice(&(word.xt as u16).to_le_bytes());
        }
        image
    }

    fn of_book(bytes: &[u8], headers: &[book::Header], end: usize) -> Result<Self, Unreadable> {
        let word = |header: &book::Header| {
            let name = header.name.clone();
            let flags = u8::from(header.is_immediate) * IMMEDIATE_BIT;
            Word { label: String::new(), start: header.start, xt: name.end, end, name, flags, bucket: 0 }
        };
        let mut words: Vec<Word> = headers.iter().map(word).collect();
        let is_inside_a_body = |at: &usize| {
            *at < end && words.iter().rfind(|word| word.start <= *at).is_some_and(|word| word.xt < *at)
        };
        let start_code = book::start_code(bytes).filter(is_inside_a_body);
        words.extend(
            start_code.map(|start| word(&book::Header { start, name: start..start, is_immediate: false })),
        );
        let layout = Layout::Book { boot_code_end: headers.first().map_or(0, |first| first.start) };
        let mut dictionary = Self::of_words(bytes, words, Registers::of_book(), layout, end)?;
        for word in dictionary.words.iter_mut().filter(|word| word.name.is_empty()) {
            word.label = "(start-up code)".into();
        }
        Ok(dictionary)
    }

    fn of_words(
        bytes: &[u8],
        mut words: Vec<Word>,
        registers: Registers,
        layout: Layout,
        end: usize,
    ) -> Result<Self, Unreadable> {
        words.sort_by_key(|word| word.xt);
        let mut next_start = bytes.len();
        for word in words.iter_mut().rev() {
            // Nothing tells where the last word of scaffolding ends.
            word.end = next_start.min(if word.xt <= end { end } else { word.xt + MAX_SCAFFOLDING_WORD });
            next_start = word.start;
            if word.end < word.xt {
                return Err(Unreadable::Damaged("two words overlap"));
            }
        }
        let mut by_name: HashMap<Vec<u8>, Vec<usize>> = HashMap::with_capacity(words.len());
        for (index, word) in words.iter_mut().enumerate() {
            let name = &bytes[word.name.clone()];
            let namesakes = by_name.entry(name.into()).or_default();
            namesakes.push(index);
            word.label = label(name, namesakes.len());
        }
        Ok(Self { bytes: bytes.into(), words, registers, layout, end, by_name })
    }

    /// Tells whether a running machine's dictionary has grown or shrunk since it was read.
    pub fn is_outdated(&self, memory: &[u8]) -> bool {
        let watched = match &self.layout {
            Layout::Described { buckets } => END_CELL..buckets.end,
            Layout::Book { .. } => self.end..self.end + JUMP_SIZE,
            Layout::Inferred(_) | Layout::Bare => return false,
        };
        memory.get(watched.clone()) != self.bytes.get(watched)
    }

    pub fn name(&self, word: &Word) -> &[u8] {
        self.outline(word).map_or(&self.bytes[word.name.clone()], |outline| outline.key())
    }

    pub fn name_text(&self, word: &Word) -> String {
        label(self.name(word), 1)
    }

    /// Numbers the namesakes from an address on by themselves, so that a program's `main` is not `main#2`.
    pub fn label_anew_from(&mut self, address: usize) {
        let first = self.words.partition_point(|word| word.xt < address);
        for (name, namesakes) in &self.by_name {
            for (&index, ordinal) in namesakes.iter().filter(|&&index| index >= first).zip(1..) {
                self.words[index].label = label(name, ordinal);
            }
        }
    }

    /// The indexes of the words with this exact name, oldest first.
    pub(super) fn namesakes(&self, name: &[u8]) -> &[usize] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether the header of the word at `xt` has this name, which is quick to tell.
    pub fn is_named(memory: &[u8], xt: usize, name: &[u8]) -> bool {
        let before_flags = memory.get(..(xt + 1).saturating_sub(LENGTH_FIELD)).unwrap_or_default();
        before_flags
            .split_last()
            .is_some_and(|(&length, text)| usize::from(length) == name.len() && text.ends_with(name))
    }

    /// Returns all but the system's private words. Those lie one bucket further on than their hash, as its list is number 1.
    pub fn public_words(&self) -> impl Iterator<Item = &Word> {
        const PRIVATE_LIST: usize = 1;
        let buckets = self.layout.bucket_count().max(1);
        let list_of = move |word: &Word, factor: usize| {
            let hash = self.name(word).iter().fold(0, |hash, &c| (hash * factor + usize::from(c)) % buckets);
            (word.bucket + buckets - hash) % buckets
        };
        // The kernel chooses the hash. Its own words are all in list 0, which gives the factor away, or else none is hidden.
        let factor = (0..buckets.min(MAX_HASH_FACTOR))
            .find(|&factor| self.words.iter().take(HASH_SAMPLE).all(|word| list_of(word, factor) == 0));
        self.words
            .iter()
            .filter(move |word| factor.is_none_or(|factor| list_of(word, factor) != PRIVATE_LIST))
    }

    /// The words of exactly this name, oldest first.
    pub fn named(&self, name: &[u8]) -> impl Iterator<Item = &Word> {
        self.namesakes(name).iter().map(|&index| &self.words[index])
    }

    pub fn oldest(&self, name: &[u8]) -> Option<&Word> {
        self.namesakes(name).first().map(|&index| &self.words[index])
    }

    /// Returns where the system ends and a program's words begin, in the image or memory that this was read from.
    pub fn fence(&self, memory: &[u8]) -> Option<usize> {
        Some(cell(memory, self.oldest(b"fence")?.xt + BODY_FIELD).into())
    }

    /// The words that a user means by `name`: all of that name, or the one with that label.
    /// Another letter case counts only if no word has the exact spelling.
    pub fn matching(&self, name: &str) -> Vec<&Word> {
        best_spelt(name, &self.words, |word| vec![word.label.as_bytes(), self.name(word)])
    }

    /// The value of the oldest constant of this name, which is how tools find the kernel's cells.
    pub fn constant(&self, name: &str) -> Option<u16> {
        let word = self.oldest(name.as_bytes())?;
        (word.kind() == Kind::Constant).then(|| cell(&self.bytes, word.xt + VALUE_FIELD))
    }

    pub fn index_at(&self, address: usize) -> Option<usize> {
        let index = self.words.partition_point(|word| word.end <= address);
        self.words.get(index).filter(|word| word.start <= address).map(|_| index)
    }

    /// The word whose header or body holds an address.
    pub fn word_at(&self, address: usize) -> Option<&Word> {
        self.index_at(address).map(|index| &self.words[index])
    }

    pub fn word_with_xt(&self, xt: u16) -> Option<&Word> {
        self.word_at(xt.into()).filter(|word| word.xt == usize::from(xt))
    }

    /// The word whose execution token or data an address is. A power of two is far likelier to be a mask or a size.
    pub(super) fn word_pointed_at(&self, address: u16) -> Option<&Word> {
        let at = usize::from(address);
        let has_body = |word: &Word| matches!(word.kind(), Kind::Created | Kind::Does);
        if at.is_power_of_two() {
            return None;
        }
        let word = self.word_at(at)?;
        (at == word.xt || has_body(word) && at == word.xt + BODY_FIELD).then_some(word)
    }

    pub fn bytes_from(&self, address: usize) -> &[u8] {
        self.bytes.get(address..).unwrap_or_default()
    }

    pub fn cell(&self, at: usize) -> u16 {
        cell(&self.bytes, at)
    }
}

/// Which register plays which part in an image, or in the memory of a machine that has booted one.
pub fn registers_of(bytes: &[u8]) -> Registers {
    read_descriptor(bytes).map(|(registers, _)| registers).unwrap_or_default()
}

/// The registers, and where the buckets are.
fn read_descriptor(bytes: &[u8]) -> Result<(Registers, Range<usize>), Unreadable> {
    if bytes.get(MAGIC_AT..VERSION_CELL) != Some(MAGIC) {
        return Err(Unreadable::NoDescriptor);
    }
    let (registers, start) = match cell(bytes, VERSION_CELL) {
        1 => (Some(Registers::default()), TABLES),
        2 => {
            let table = bytes.get(TABLES..).and_then(<[u8]>::first_chunk);
            (table.and_then(Registers::read), TABLES + REGISTER_TABLE_SIZE)
        }
        version => return Err(Unreadable::UnknownVersion(version)),
    };
    let registers = registers.ok_or(Unreadable::Damaged("one register has two roles"))?;
    let table = start..start + 2 * usize::from(cell(bytes, BUCKET_COUNT_CELL));
    if table.end > bytes.len() {
        return Err(Unreadable::Damaged("the image is shorter than it says"));
    }
    Ok((registers, table))
}

fn follow_chains(bytes: &[u8], table: &Range<usize>, end: Option<usize>) -> Result<Vec<Word>, Unreadable> {
    let mut words = Vec::new();
    for bucket in 0..table.len() / 2 {
        follow_chain(bytes, table, bucket, end, &mut words)?;
    }
    Ok(words)
}

/// Collects the words of one bucket.
/// In an image that ends at `end` the links must fall, so a looping one ends the walk at once.
fn follow_chain(
    bytes: &[u8],
    table: &Range<usize>,
    bucket: usize,
    end: Option<usize>,
    words: &mut Vec<Word>,
) -> Result<(), Unreadable> {
    let mut xt = usize::from(cell(bytes, table.start + 2 * bucket));
    let mut ceiling = end.unwrap_or(bytes.len()) + 1;
    while xt != 0 {
        if xt >= ceiling || words.len() > bytes.len() / LENGTH_FIELD {
            return Err(WILD_LINK);
        }
        words.push(header_at(bytes, table, xt, bucket)?);
        if end.is_some() {
            ceiling = xt;
        }
        xt = usize::from(cell(bytes, xt - LINK_FIELD));
    }
    Ok(())
}

const WILD_LINK: Unreadable = Unreadable::Damaged("a link is wild or loops");

/// A word with no label or end yet.
fn header_at(bytes: &[u8], table: &Range<usize>, xt: usize, bucket: usize) -> Result<Word, Unreadable> {
    if xt < table.end + LENGTH_FIELD || xt > bytes.len() {
        return Err(WILD_LINK);
    }
    let name_end = xt - LENGTH_FIELD;
    let start = name_end.checked_sub(bytes[name_end].into()).filter(|&start| start >= table.end);
    let start = start.ok_or(Unreadable::Damaged("a name starts outside the dictionary"))?;
    Ok(Word {
        label: String::new(),
        start,
        xt,
        end: xt,
        name: start..name_end,
        flags: bytes[xt - FLAGS_FIELD],
        bucket,
    })
}

pub(super) fn label(name: &[u8], ordinal: usize) -> String {
    let text = if name.is_empty() { ":noname".into() } else { printable(name) };
    if ordinal == 1 { text } else { format!("{text}#{ordinal}") }
}
