//! Which source line laid each byte of an image.

use super::{Place, Stream};
use std::ops::Range;
use std::sync::Arc;

#[derive(Debug, PartialEq)]
pub struct SourceLine {
    pub place: Place,
    pub text: String,
}

impl SourceLine {
    pub fn of(stream: &Stream, index: usize) -> Arc<Self> {
        Arc::new(Self { place: stream.place(index), text: stream.line_text(index).into() })
    }
}

#[derive(Clone, Default)]
pub struct SourceMap {
    lines: Vec<Arc<SourceLine>>,
    /// For each address, the index of its line.
    indexes: Vec<Option<u32>>,
}

impl SourceMap {
    pub fn assign(&mut self, addresses: Range<usize>, line: &Arc<SourceLine>) {
        if addresses.is_empty() {
            return;
        }
        self.indexes.resize(addresses.end.max(self.indexes.len()), None);
        self.indexes[addresses].fill(Some(self.lines.len() as u32));
        self.lines.push(Arc::clone(line));
    }

    pub fn line_at(&self, address: usize) -> Option<&Arc<SourceLine>> {
        self.lines.get((*self.indexes.get(address)?)? as usize)
    }

    /// Takes the lines of `other` from an address on.
    pub fn continue_with(&mut self, other: &Self, start: usize) {
        let offset = self.lines.len() as u32;
        self.indexes.resize(start, None);
        self.indexes.extend(other.indexes.iter().skip(start).map(|index| index.map(|index| index + offset)));
        self.lines.extend_from_slice(&other.lines);
    }
}
