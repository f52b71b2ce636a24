//! Reading an image by its descriptor: its words, their decompiled form, and what changed.

pub mod book;
mod decode;
mod dictionary;
mod diff;
pub mod format;
mod instruction;
mod listing;
mod registers;
mod relocation;
mod rules;
mod text;
mod unified;

pub use dictionary::{Dictionary, Word, registers_of};
pub use diff::{Change, ImageDiff, compare};
pub use format::Kind;
pub use instruction::{Instruction, MNEMONICS};
pub use listing::{Line, bare_listing};
pub use registers::{Registers, Role};
pub use rules::broken_rules;
pub use text::{best_spelt, hex, printable};
