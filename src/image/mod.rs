//! Reading an image by its descriptor, or by what its build has shown: its words, their decompiled form, and what changed.

pub mod book;
mod bootable;
mod calls;
mod cells;
mod decode;
mod dictionary;
mod diff;
mod first_difference;
pub mod format;
mod inferred;
mod instruction;
mod layout;
mod line_diff;
mod listing;
mod outline;
mod registers;
mod relocation;
mod rules;
mod text;
mod unified;

pub use bootable::{Image, TooLarge};
pub use calls::Call;
pub use dictionary::{Dictionary, Word, registers_of};
pub use diff::{Change, ImageDiff, compare, compare_or_infer};
pub use first_difference::{describe_difference, first_differences};
pub use format::Kind;
pub use instruction::{Instruction, MNEMONICS};
pub use layout::Layout;
pub use line_diff::line_diff;
pub use listing::{ListingLine, bare_listing};
pub use outline::{Byte, Naming, Outline};
pub use registers::{Registers, Role};
pub use rules::broken_rules;
pub use text::{best_spelt, hex, printable, printable_line};
