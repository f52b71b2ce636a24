//! Reading an image by its descriptor: its words, their decompiled form, and what changed.

mod decode;
mod dictionary;
mod diff;
mod instruction;
mod listing;
mod relocation;
mod unified;

pub use dictionary::{Dictionary, Kind, Word};
pub use diff::{Change, ImageDiff, compare};
pub use instruction::{Instruction, REGISTERS};
pub use listing::{Line, bare_listing, hex, printable};

/// The little-endian cell at an offset, with zeros past the end.
fn cell(bytes: &[u8], at: usize) -> u16 {
    let byte = |at: usize| bytes.get(at).copied().unwrap_or(0);
    u16::from_le_bytes([byte(at), byte(at + 1)])
}
