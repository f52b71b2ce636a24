//! What the image format fixes, as `docs/image-format.md` lays it out.

use super::registers::{Registers, Role, Role::*};
use crate::vm::opcode::*;

pub const MAGIC: &[u8] = b"FSTR";
pub const MAGIC_AT: usize = 4;
pub const VERSION_CELL: usize = 8;
pub const END_CELL: usize = 10;
pub const LATEST_CELL: usize = 12;
pub const BUCKET_COUNT_CELL: usize = 14;
/// Where version 1 has its buckets, and version 2 its registers and then its buckets.
pub const TABLES: usize = 16;

/// The fields of a header, by their distance below the word's address.
pub const LENGTH_FIELD: usize = 4;
pub const FLAGS_FIELD: usize = 3;
pub const LINK_FIELD: usize = 2;

pub const IMMEDIATE_BIT: u8 = 1;
pub const COMPILE_ONLY_BIT: u8 = 2;
pub const KIND_SHIFT: u8 = 2;
const KIND_MASK: u8 = 0b111;
pub const OPERAND_SHIFT: u8 = 5;

/// Places in a word, by their distance above its address.
pub const THREAD_FIELD: usize = 4;
pub const VALUE_FIELD: usize = 6;
pub const BODY_FIELD: usize = 8;
pub const ACTION_FIELD: usize = 2;
pub const DOES_CODE_SIZE: usize = 6;
pub const JUMP_SIZE: usize = 4;

/// The little-endian cell at an offset, with zeros past the end.
pub fn cell(bytes: &[u8], at: usize) -> u16 {
    let byte = |at: usize| bytes.get(at).copied().unwrap_or(0);
    u16::from_le_bytes([byte(at), byte(at + 1)])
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

impl Kind {
    pub fn of(flags: u8) -> Self {
        use Kind::*;
        match flags >> KIND_SHIFT & KIND_MASK {
            0 => Code,
            1 => Colon,
            2 => Constant,
            3 => Created,
            4 => Does,
            5 => Defer,
            6 => Value,
            _ => Fused,
        }
    }

    /// The word that defines one of this kind.
    pub(super) fn definer(self) -> &'static str {
        match self {
            Self::Code | Self::Fused => "code",
            Self::Colon => ":",
            Self::Constant => "constant",
            Self::Created | Self::Does => "create",
            Self::Defer => "defer",
            Self::Value => "value",
        }
    }
}

/// What follows a call of the word in a thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    None,
    Number,
    Word,
    Branch,
    String,
    Quotation,
    /// An address inside a word, which stands for that word.
    Data,
}

impl Operand {
    pub fn of(flags: u8) -> Self {
        use Operand::*;
        match flags >> OPERAND_SHIFT {
            1 => Number,
            2 => Word,
            3 => Branch,
            4 => String,
            5 => Quotation,
            6 => Data,
            _ => None,
        }
    }
}

/// The machine code that the compiler puts at the start of each kind of word.
#[derive(Clone, Copy)]
pub(super) enum Usual {
    Colon,
    /// Up to the value, which `Next` follows.
    Constant,
    Created,
    Next,
    /// The whole of `i`, and the start of `(do)`.
    Index,
    Do,
}

impl Usual {
    pub fn code(self, registers: &Registers) -> Vec<u8> {
        const SAVE_TOS: [(u8, [Role; 3]); 2] = [(SUB, [Data, Data, Two]), (ST, [Tos, Data, Zero])];
        const NEXT: (u8, [Role; 3]) = (LD, [Pc, Ip, Two]);
        let instructions: &[(u8, [Role; 3])] = match self {
            Self::Colon => &[(ADD, [W, Pc, Two]), (CP, [Pc, Nest, Zero])],
            Self::Constant => &[SAVE_TOS[0], SAVE_TOS[1], (LD, [Tos, Pc, Two])],
            Self::Created => &[SAVE_TOS[0], SAVE_TOS[1], (ADD, [Tos, Pc, Two]), NEXT],
            Self::Next => &[NEXT],
            Self::Index => &[SAVE_TOS[0], SAVE_TOS[1], (ADD, [Tos, Lap, Limit]), NEXT],
            Self::Do => &[
                (SUB, [Return, Return, Two]),
                (ST, [Limit, Return, Zero]),
                (SUB, [Return, Return, Two]),
                (ST, [Lap, Return, Zero]),
            ],
        };
        let number = |role| registers.number(role) as u8;
        let encode = |&(opcode, [z, y, x]): &(u8, [Role; 3])| encode(opcode, number(z), number(y), number(x));
        instructions.iter().flat_map(encode).collect()
    }
}
