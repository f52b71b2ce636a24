//! One machine instruction, written as the assembler takes it.

use super::cell;
use crate::vm::opcode::*;

pub const REGISTERS: [&str; 16] =
    ["pc", "zero", "one", "two", "tos", "ip", "lap", "lim", "#t", "x", "y", "z", "w", "d", "r", "nest"];

const MNEMONICS: [&str; 16] = [
    "halt,", "ldc,", "ld+,", "st+,", "cp?,", "add,", "sub,", "mul,", "div,", "nand,", "shl,", "shr,", "in,",
    "out,", "read,", "write,",
];

#[derive(Clone, Copy)]
pub struct Instruction {
    first: u8,
    second: u8,
    /// The cell that follows a `jump,` or an `ldv,`.
    pub inline: Option<u16>,
    pub length: usize,
    /// Whether the inline cell is where a jump goes: this one, or a conditional one that follows.
    pub has_target: bool,
}

impl Instruction {
    /// The instruction that `bytes` starts with, or `None` if it is cut off.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let [first, second] = cell(bytes, 0).to_le_bytes();
        let has_cell = matches!((first, second), (0x21, 0) | (0x23, 1..=15)) && bytes.len() >= 4;
        let length = match first >> 4 {
            HALT | IN | OUT => 1,
            _ if has_cell => 4,
            _ => 2,
        };
        let [next_first, next_second] = cell(bytes, 4).to_le_bytes();
        let has_target = has_cell && (second == 0 || (next_first >> 4 == CP && next_second == second << 4));
        let inline = has_cell.then(|| cell(bytes, 2));
        (length <= bytes.len()).then_some(Self { first, second, inline, length, has_target })
    }

    pub fn is_jump(&self) -> bool {
        self.inline.is_some() && self.second == 0
    }

    /// `value` writes the inline cell.
    pub fn text(&self, value: impl FnOnce(u16) -> String) -> String {
        let opcode = self.first >> 4;
        let mnemonic = MNEMONICS[usize::from(opcode)];
        let [x, y, z] =
            [self.first & 15, self.second >> 4, self.second & 15].map(|n| REGISTERS[usize::from(n)]);
        match (opcode, self.inline) {
            (_, Some(target)) if self.is_jump() => format!("{} jump,", value(target)),
            (_, Some(cell)) => format!("{} {z} ldv,", value(cell)),
            (HALT | IN | OUT, _) => format!("{x} {mnemonic}"),
            (LDC, _) => format!("{} {x} ldc,", self.second as i8),
            (LD, _) if [z, y, x] == ["pc", "ip", "two"] => "next,".into(),
            (LD, _) if x == "zero" => format!("{z} {y} ld,"),
            (ST, _) if x == "zero" => format!("{z} {y} st,"),
            (CP, _) if x == "zero" => format!("{z} {y} cp,"),
            _ => format!("{z} {y} {x} {mnemonic}"),
        }
    }
}
