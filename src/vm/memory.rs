//! The size of the machine's memory, which every 16-bit address lies in.

pub const MEMORY_SIZE: usize = 1 << u16::BITS;

pub type Memory = [u8; MEMORY_SIZE];
