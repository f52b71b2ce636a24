//! The descriptor and the headers, as `docs/image-format.md` lays them out.

use super::format::*;
use super::registers::{REGISTER_TABLE_SIZE, Registers};
use super::text::printable;
use std::collections::HashMap;
use std::ops::Range;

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
    name: Range<usize>,
    pub(super) flags: u8,
    pub(super) bucket: usize,
}

impl Word {
    pub fn size(&self) -> usize {
        self.end - self.start
    }

    pub fn kind(&self) -> Kind {
        Kind::of(self.flags)
    }

    pub(super) fn operand(&self) -> Operand {
        Operand::of(self.flags)
    }

    pub fn is_immediate(&self) -> bool {
        self.flags & IMMEDIATE_BIT != 0
    }
}

/// The default is the dictionary of an image that does not exist.
#[derive(Default)]
pub struct Dictionary {
    pub(super) bytes: Vec<u8>,
    /// In address order, each ending where the next starts.
    pub words: Vec<Word>,
    pub registers: Registers,
    /// The cells that start the chains.
    pub(super) table: Range<usize>,
    pub(super) end: usize,
    by_name: HashMap<Vec<u8>, Vec<usize>>,
}

impl Dictionary {
    /// Reads an image, or the memory of a machine that has booted one.
    pub fn read(bytes: &[u8]) -> Result<Self, Unreadable> {
        let (registers, table) = read_descriptor(bytes)?;
        let end = usize::from(cell(bytes, END_CELL));
        if end > bytes.len() || table.end > end {
            return Err(Unreadable::Damaged("the image is shorter than it says"));
        }
        let mut words = follow_chains(bytes, &table, end)?;
        words.sort_by_key(|word| word.xt);
        let mut next_start = end;
        for word in words.iter_mut().rev() {
            word.end = std::mem::replace(&mut next_start, word.start);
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
        Ok(Self { bytes: bytes.into(), words, registers, table, end, by_name })
    }

    /// Tells whether a running machine's dictionary has grown or shrunk since it was read.
    pub fn is_outdated(&self, memory: &[u8]) -> bool {
        self.bytes.is_empty()
            || memory.get(END_CELL..self.table.end) != self.bytes.get(END_CELL..self.table.end)
    }

    pub fn name(&self, word: &Word) -> &[u8] {
        &self.bytes[word.name.clone()]
    }

    pub fn name_text(&self, word: &Word) -> String {
        label(self.name(word), 1)
    }

    /// The indexes of the words with this exact name, oldest first.
    pub(super) fn namesakes(&self, name: &[u8]) -> &[usize] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn oldest(&self, name: &[u8]) -> Option<&Word> {
        self.namesakes(name).first().map(|&index| &self.words[index])
    }

    /// The words that a user means by `name`: all of that name, or the one with that label.
    pub fn matching(&self, name: &str) -> Vec<&Word> {
        let name = name.to_ascii_lowercase();
        let is_meant = |word: &&Word| word.label == name || self.name(word) == name.as_bytes();
        self.words.iter().filter(is_meant).collect()
    }

    /// The value of the oldest constant of this name, which is how tools find the kernel's cells.
    pub fn constant(&self, name: &str) -> Option<u16> {
        let word = self.oldest(name.as_bytes())?;
        (word.kind() == Kind::Constant).then(|| cell(&self.bytes, word.xt + VALUE_FIELD))
    }

    pub(super) fn index_at(&self, address: usize) -> Option<usize> {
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

    pub(super) fn cell(&self, at: usize) -> u16 {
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
    let registers = registers.ok_or(Unreadable::Damaged("two parts are given to one register"))?;
    Ok((registers, start..start + 2 * usize::from(cell(bytes, BUCKET_COUNT_CELL))))
}

/// Links must fall, so a looping one ends the walk at once.
fn follow_chains(bytes: &[u8], table: &Range<usize>, end: usize) -> Result<Vec<Word>, Unreadable> {
    let mut words = Vec::new();
    for (bucket, head) in table.clone().step_by(2).enumerate() {
        let (mut xt, mut ceiling) = (usize::from(cell(bytes, head)), end + 1);
        while xt != 0 {
            if xt >= ceiling || xt < table.end + LENGTH_FIELD || words.len() > end / LENGTH_FIELD {
                return Err(Unreadable::Damaged("a link is wild or loops"));
            }
            let name_end = xt - LENGTH_FIELD;
            let start = name_end.checked_sub(bytes[name_end].into()).filter(|&start| start >= table.end);
            let start = start.ok_or(Unreadable::Damaged("a name starts outside the dictionary"))?;
            let (name, flags) = (start..name_end, bytes[xt - FLAGS_FIELD]);
            words.push(Word { label: String::new(), start, xt, end, name, flags, bucket });
            (xt, ceiling) = (usize::from(cell(bytes, xt - LINK_FIELD)), xt);
        }
    }
    Ok(words)
}

fn label(name: &[u8], ordinal: usize) -> String {
    let text = if name.is_empty() { ":noname".into() } else { printable(name) };
    if ordinal == 1 { text } else { format!("{text}#{ordinal}") }
}
