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
    /// By address.
    lines: Vec<Option<Arc<SourceLine>>>,
}

impl SourceMap {
    pub fn assign(&mut self, addresses: Range<usize>, line: &Arc<SourceLine>) {
        if self.lines.len() < addresses.end {
            self.lines.resize(addresses.end, None);
        }
        self.lines.get_mut(addresses).unwrap_or_default().fill(Some(Arc::clone(line)));
    }

    pub fn line_at(&self, address: usize) -> Option<&Arc<SourceLine>> {
        self.lines.get(address)?.as_ref()
    }

    /// Takes the lines of `other` from an address on.
    pub fn continue_with(&mut self, other: &Self, start: usize) {
        self.lines.resize(start, None);
        self.lines.extend_from_slice(other.lines.get(start..).unwrap_or_default());
    }
}
