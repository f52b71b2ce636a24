//! The descriptor and the headers, as `docs/image-format.md` lays them out.

use super::{cell, printable};
use std::collections::HashMap;

const MAGIC: &[u8] = b"FSTR";
const VERSION: u16 = 1;
pub(super) const END_CELL: usize = 10;
pub(super) const LATEST_CELL: usize = 12;
const BUCKET_COUNT_CELL: usize = 14;
pub(super) const BUCKETS: usize = 16;

#[derive(Debug, thiserror::Error)]
pub enum Unreadable {
    #[error("has no descriptor")]
    NoDescriptor,
    #[error("has a descriptor of unknown version {0}")]
    UnknownVersion(u16),
    #[error("has a damaged descriptor or dictionary ({0})")]
    Damaged(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Code,
    Colon,
    Constant,
    Created,
    Does,
    Defer,
    Value,
    /// Stands for the words in its name, one after the other.
    Fused,
}

/// What follows a call of the word in a thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    None,
    Number,
    Word,
    Branch,
    String,
    Quotation,
    /// An address inside a word, which stands for that word.
    Data,
}

#[derive(Clone, Debug)]
pub struct Word {
    /// The name as text, with `#2` and so on for later words of the same name.
    pub label: String,
    /// The first byte of the header.
    pub start: usize,
    pub xt: usize,
    pub end: usize,
    pub(super) flags: u8,
    pub(super) bucket: usize,
}

impl Word {
    pub fn size(&self) -> usize {
        self.end - self.start
    }

    pub fn kind(&self) -> Kind {
        use Kind::*;
        [Code, Colon, Constant, Created, Does, Defer, Value, Fused][usize::from(self.flags >> 2 & 7)]
    }

    pub(super) fn operand(&self) -> Operand {
        use Operand::*;
        [None, Number, Word, Branch, String, Quotation, Data, None][usize::from(self.flags >> 5)]
    }
}

/// The default is the dictionary of an image that does not exist.
#[derive(Default)]
pub struct Dictionary {
    pub(super) bytes: Vec<u8>,
    /// In address order, each ending where the next starts.
    pub words: Vec<Word>,
    pub(super) table_end: usize,
    pub(super) end: usize,
    by_name: HashMap<Vec<u8>, Vec<usize>>,
}

impl Dictionary {
    /// Reads an image, or the memory of a machine that has booted one.
    pub fn read(bytes: &[u8]) -> Result<Self, Unreadable> {
        if bytes.get(4..8) != Some(MAGIC) {
            return Err(Unreadable::NoDescriptor);
        }
        if cell(bytes, 8) != VERSION {
            return Err(Unreadable::UnknownVersion(cell(bytes, 8)));
        }
        let end = usize::from(cell(bytes, END_CELL));
        let table_end = BUCKETS + 2 * usize::from(cell(bytes, BUCKET_COUNT_CELL));
        if end > bytes.len() || table_end > end {
            return Err(Unreadable::Damaged("the image is shorter than it says"));
        }
        let mut words = follow_chains(bytes, table_end, end)?;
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
            let name = &bytes[word.start..word.xt - 4];
            let namesakes = by_name.entry(name.into()).or_default();
            namesakes.push(index);
            word.label = label(name, namesakes.len());
        }
        Ok(Self { bytes: bytes.into(), words, table_end, end, by_name })
    }

    /// Tells whether a running machine's dictionary has grown or shrunk since it was read.
    pub fn is_outdated(&self, memory: &[u8]) -> bool {
        self.bytes.is_empty()
            || memory.get(END_CELL..self.table_end) != self.bytes.get(END_CELL..self.table_end)
    }

    pub fn name(&self, word: &Word) -> &[u8] {
        &self.bytes[word.start..word.xt - 4]
    }

    pub fn name_text(&self, word: &Word) -> String {
        label(self.name(word), 1)
    }

    /// The indexes of the words with this exact name, oldest first.
    pub(super) fn namesakes(&self, name: &[u8]) -> &[usize] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The words that a user means by `name`: all of that name, or the one with that label.
    pub fn matching(&self, name: &str) -> Vec<&Word> {
        let name = name.to_ascii_lowercase();
        let is_meant = |word: &&Word| word.label == name || self.name(word) == name.as_bytes();
        self.words.iter().filter(is_meant).collect()
    }

    /// The value of the oldest constant of this name, which is how tools find the kernel's cells.
    pub fn constant(&self, name: &str) -> Option<u16> {
        let word = &self.words[*self.namesakes(name.as_bytes()).first()?];
        (word.kind() == Kind::Constant).then(|| cell(&self.bytes, word.xt + 6))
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

/// Links must fall, so a looping one ends the walk at once.
fn follow_chains(bytes: &[u8], table_end: usize, end: usize) -> Result<Vec<Word>, Unreadable> {
    let mut words = Vec::new();
    for (bucket, head) in (BUCKETS..table_end).step_by(2).enumerate() {
        let (mut xt, mut ceiling) = (usize::from(cell(bytes, head)), end + 1);
        while xt != 0 {
            if xt >= ceiling || xt < table_end + 4 || words.len() > end / 4 {
                return Err(Unreadable::Damaged("a link is wild or loops"));
            }
            let start = (xt - 4).checked_sub(bytes[xt - 4].into()).filter(|&start| start >= table_end);
            let start = start.ok_or(Unreadable::Damaged("a name starts outside the dictionary"))?;
            words.push(Word { label: String::new(), start, xt, end, flags: bytes[xt - 3], bucket });
            (xt, ceiling) = (usize::from(cell(bytes, xt - 2)), xt);
        }
    }
    Ok(words)
}

fn label(name: &[u8], ordinal: usize) -> String {
    let text = if name.is_empty() { ":noname".into() } else { printable(name) };
    if ordinal == 1 { text } else { format!("{text}#{ordinal}") }
}
