//! An image that fits the machine's memory.

use crate::vm::{MEMORY_SIZE, Machine};
use std::ops::Deref;
use std::sync::Arc;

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
