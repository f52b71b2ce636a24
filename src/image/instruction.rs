//! One machine instruction, written as the assembler takes it.

use super::format::{JUMP_SIZE, cell};
use super::registers::{Registers, Role, Role::*};
use crate::vm::opcode::*;

pub const MNEMONICS: [&str; 16] = [
    "halt,", "ldc,", "ld+,", "st+,", "cp?,", "add,", "sub,", "mul,", "div,", "nand,", "shl,", "shr,", "in,",
    "out,", "read,", "write,",
];

#[derive(Clone, Copy)]
pub struct Instruction {
    opcode: u8,
    /// z, y and x.
    fields: [Role; 3],
    numbers: [usize; 3],
    /// The second byte, which is the value of an `ldc,`.
    constant: i8,
    /// The cell that follows a `jump,` or an `ldv,`.
    pub inline: Option<u16>,
    pub length: usize,
    /// Whether the inline cell is where a jump goes: this one, or a conditional one that follows.
    pub has_target: bool,
}

impl Instruction {
    /// The instruction that `bytes` starts with, or `None` if it is cut off.
    pub fn decode(bytes: &[u8], registers: &Registers) -> Option<Self> {
        let at = |offset| {
            let (opcode, [x, y, z]) = decode(cell(bytes, offset));
            (opcode, [z, y, x].map(|number| registers.role(number)))
        };
        let (opcode, fields) = at(0);
        let (_, [x, y, z]) = decode(cell(bytes, 0));
        let is_jump = opcode == LD && fields == [Pc, Pc, Zero];
        let is_load = opcode == LD && matches!(fields, [z, Pc, Two] if z != Pc);
        let has_cell = (is_jump || is_load) && bytes.len() >= JUMP_SIZE;
        let length = if has_cell { JUMP_SIZE } else { usize::from(length(opcode)) };
        let has_target = has_cell && (is_jump || matches!(at(JUMP_SIZE), (CP, [Pc, y, _]) if y == fields[0]));
        let constant = cell(bytes, 1) as i8;
        let inline = has_cell.then(|| cell(bytes, 2));
        (length <= bytes.len()).then_some(Self {
            opcode,
            fields,
            numbers: [z, y, x],
            constant,
            inline,
            length,
            has_target,
        })
    }

    pub fn is_jump(&self) -> bool {
        self.inline.is_some() && self.fields[0] == Pc
    }

    /// Whether the next instruction in memory can be the next to run.
    pub fn goes_on(&self) -> bool {
        match (self.opcode, self.fields) {
            (HALT, _) | (LDC, [_, _, Pc]) | (CP, [Pc, _, Zero]) => false,
            (LD | ADD..=SHR, [z, ..]) => z != Pc,
            _ => true,
        }
    }

    /// Returns the instruction as the assembler takes it. `value` writes the inline cell.
    pub fn text(&self, registers: &Registers, value: impl FnOnce(u16) -> String) -> String {
        let mnemonic = MNEMONICS[usize::from(self.opcode)];
        let [z, y, x] = self.numbers.map(|number| registers.name(number));
        match (self.opcode, self.fields, self.inline) {
            (.., Some(target)) if self.is_jump() => format!("{} jump,", value(target)),
            (.., Some(cell)) => format!("{} {z} ldv,", value(cell)),
            (HALT | IN | OUT, ..) => format!("{x} {mnemonic}"),
            (LDC, ..) => format!("{} {x} ldc,", self.constant),
            (LD, [Pc, Ip, Two], _) if y == "ip" => "next,".into(),
            (LD, [.., Zero], _) => format!("{z} {y} ld,"),
            (ST, [.., Zero], _) => format!("{z} {y} st,"),
            (CP, [.., Zero], _) => format!("{z} {y} cp,"),
            _ => format!("{z} {y} {x} {mnemonic}"),
        }
    }
}
