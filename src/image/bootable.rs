//! An image that fits the machine's memory.

use super::book::is_book;
use crate::vm::{Engine, MEMORY_SIZE, Machine, Vm};
use std::ops::Deref;
use std::sync::Arc;

/// Enough for a kernel that looks for the end, and fewer than fill a line buffer.
const BOOK_READS_AT_END: u64 = 16;

/// The bytes that a machine boots. There are never more than its memory holds, so booting cannot fail.
#[derive(Clone, PartialEq, Eq)]
pub struct Image(Arc<[u8]>);

#[derive(Debug, thiserror::Error)]
#[error("too large for an image: the machine has {MEMORY_SIZE} bytes of memory")]
pub struct TooLarge;

impl Image {
    pub fn new(bytes: Vec<u8>) -> Result<Self, TooLarge> {
        if bytes.len() > MEMORY_SIZE {
            return Err(TooLarge);
        }
        Ok(Self(bytes.into()))
    }

    /// Returns the first `size` bytes of a machine's memory.
    pub fn of_memory(machine: &Machine, size: u16) -> Self {
        Self(machine.bytes(0, size).into())
    }

    /// Returns a copy with some of its bytes changed.
    pub fn patched(&self, change: impl FnOnce(&mut [u8])) -> Self {
        let mut bytes = self.to_vec();
        change(&mut bytes);
        Self(bytes.into())
    }

    /// Returns a machine that runs it by the rule that it needs for the cell at $FFFF.
    pub fn start(&self, engine: Engine) -> Vm {
        if is_book(self) { Vm::clipped(self.boot(), engine) } else { Vm::new(self.boot(), engine) }
    }

    /// Returns how often it may read the end of its input. The book's Forths never stop, and would print what they read.
    pub fn most_reads_at_end(&self) -> u64 {
        if is_book(self) { BOOK_READS_AT_END } else { u64::MAX }
    }

    pub fn boot(&self) -> Machine {
        let mut machine = Machine::default();
        machine.memory[..self.len()].copy_from_slice(self);
        machine
    }
}

impl Deref for Image {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}
