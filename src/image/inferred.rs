//! The dictionary of an image that does not describe itself, from what its build has shown.

use super::dictionary::{Dictionary, Word};
use super::format::cell;
use super::layout::Layout;
use super::outline::{Byte, InferredLayout, Naming, Outline};
use super::registers::Registers;
use std::collections::HashMap;

/// An offset may count from its own place, or from up to this many bytes further on.
const MAX_OFFSET_BASE: usize = 8;
/// A token is a word's number, or the offset of its cell in a table.
const TOKEN_SIZES: [isize; 2] = [1, 2];

impl Dictionary {
    /// Returns the dictionary of an image of another design.
    /// `outlines` are in the order of their addresses, and `kinds` has an entry for each byte.
    pub fn inferred(image: &[u8], outlines: Vec<Outline>, kinds: Vec<Byte>, registers: Registers) -> Self {
        let mut words = Vec::new();
        let mut by_name: HashMap<Vec<u8>, Vec<usize>> = HashMap::new();
        for (index, outline) in outlines.iter().enumerate() {
            let namesakes = by_name.entry(outline.key().into()).or_default();
            namesakes.push(index);
            let label = match &outline.naming {
                Naming::Place { file, line } => format!("{file}:{line}"),
                _ => super::dictionary::label(outline.key(), namesakes.len()),
            };
            let end = outlines.get(index + 1).map_or(image.len(), |next| next.start);
            let xt = outline.entry.clamp(outline.start, end);
            words.push(Word { label, start: outline.start, xt, end, name: 0..0, flags: 0, bucket: 0 });
        }
        let layout = Layout::Inferred(InferredLayout { bytes: kinds, outlines });
        Self { bytes: image.into(), words, registers, layout, end: image.len(), by_name }
    }

    /// The same words over another image, which is like this one but for some bytes.
    pub fn over(&self, image: &[u8]) -> Option<Self> {
        (image.len() == self.bytes.len()).then(|| Self { bytes: image.into(), ..self.clone() })
    }

    pub(super) fn outline(&self, word: &Word) -> Option<&Outline> {
        let outlines = &self.layout.inferred()?.outlines;
        outlines.get(outlines.partition_point(|outline| outline.start < word.start))
    }

    /// Returns `None` unless the dictionary is inferred.
    pub fn byte_at(&self, address: usize) -> Option<Byte> {
        self.layout.inferred()?.bytes.get(address).copied()
    }

    pub(super) fn spells(&self, word: &Word, value: u16) -> bool {
        self.outline(word).is_some_and(|outline| outline.spells(value))
    }

    /// An inferred word's name as its header has it, which may be in another case or cut short.
    pub(super) fn stored_name(&self, word: &Word) -> Option<&[u8]> {
        if let Naming::Header { bytes, .. } = &self.outline(word)?.naming {
            self.bytes.get(bytes.clone())
        } else {
            None
        }
    }

    /// The bytes of an inferred word's header that are neither its name nor a link.
    pub(super) fn fields(&self, word: &Word) -> Option<Vec<u8>> {
        self.layout.inferred()?;
        let is_field = |&at: &usize| !matches!(self.byte_at(at), Some(Byte::Text | Byte::Link));
        Some((word.start..word.xt).filter(is_field).map(|at| self.bytes[at]).collect())
    }
}

/// One place in two words whose source reads the same.
pub(super) struct Reference<'a> {
    pub old: &'a Dictionary,
    pub new: &'a Dictionary,
    /// For each old word, the index of the same word in the new image.
    pub partners: &'a [Option<usize>],
    pub source: &'a [String],
    pub addresses: [usize; 2],
}

impl Reference<'_> {
    /// Returns its size, if it is an offset or a token that has changed only because its word has moved.
    pub fn size_if_moved(&self) -> Option<usize> {
        let cells = [cell(&self.old.bytes, self.addresses[0]), cell(&self.new.bytes, self.addresses[1])];
        let readings =
            [(2, cells.map(|cell| isize::from(cell as i16))), (1, cells.map(|cell| isize::from(cell as i8)))];
        let has_moved =
            |values: [isize; 2]| values[0] != values[1] && (self.is_offset(values) || self.is_token(values));
        readings.into_iter().find(|&(_, values)| has_moved(values)).map(|(size, _)| size)
    }

    fn is_offset(&self, values: [isize; 2]) -> bool {
        let agrees = |base: usize, sign: isize| {
            let [old, new] =
                [0, 1].map(|side| (self.addresses[side] + base).checked_add_signed(sign * values[side]));
            let index = self.old.index_at(old?).filter(|&index| Some(self.old.words[index].xt) == old)?;
            Some(Some(self.new.words[self.partners[index]?].xt) == new)
        };
        (0..=MAX_OFFSET_BASE).any(|base| [1, -1].into_iter().any(|sign| agrees(base, sign) == Some(true)))
    }

    fn is_token(&self, [old, new]: [isize; 2]) -> bool {
        let used = self.source.iter().flat_map(|name| self.old.namesakes(name.as_bytes()));
        let mut shifts = used.filter_map(|&index| Some(self.partners[index]? as isize - index as isize));
        shifts.any(|shift| {
            TOKEN_SIZES
                .iter()
                .any(|size| (size * shift) as i8 == (new - old) as i8 && (new - old).abs() <= u8::MAX.into())
        })
    }
}
