//! Follows the two stack pointers through a word's machine code.

use crate::image::{Dictionary, Instruction, Role, Word};
use crate::vm::opcode::*;
use std::collections::{BTreeSet, HashSet};

/// A word whose paths take more steps than this has a loop that moves a pointer.
const MAX_STEPS: usize = 4000;
const CELL: i16 = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum RegisterValue {
    Unknown,
    Number(u16),
    /// So many bytes from where a pointer was at the start.
    Data(i16),
    Return(i16),
    /// A cell of the caller's thread, which is where the word goes on.
    OfThread,
}

type RegisterValues = [RegisterValue; 16];

pub enum Lost {
    DataPointer,
    ReturnPointer,
    Jump,
    Loop,
}

/// The changes to the depths of the data stack and the return stack, for each path that returns.
pub type Ends = BTreeSet<[i32; 2]>;

struct Follower<'a> {
    dictionary: &'a Dictionary,
    /// Where every throw goes.
    raise: Option<usize>,
    open: Vec<(usize, RegisterValues)>,
    ends: Ends,
}

pub fn follow(dictionary: &Dictionary, word: &Word) -> Result<Ends, Lost> {
    let mut registers = [RegisterValue::Unknown; 16];
    let known = [
        (Role::Zero, RegisterValue::Number(0)),
        (Role::One, RegisterValue::Number(1)),
        (Role::Two, RegisterValue::Number(2)),
        (Role::True, RegisterValue::Number(u16::MAX)),
        (Role::Data, RegisterValue::Data(0)),
        (Role::Return, RegisterValue::Return(0)),
    ];
    for (role, content) in known {
        registers[dictionary.registers.number(role)] = content;
    }
    let raise = dictionary.oldest(b"(raise)").map(|word| word.xt);
    let mut follower = Follower { dictionary, raise, open: vec![(word.xt, registers)], ends: Ends::new() };
    let mut seen = HashSet::new();
    while let Some(place) = follower.open.pop() {
        if seen.len() > MAX_STEPS {
            return Err(Lost::Loop);
        }
        if seen.insert(place) {
            follower.step(place.0, place.1)?;
        }
    }
    Ok(follower.ends)
}

impl Follower<'_> {
    fn step(&mut self, at: usize, mut registers: RegisterValues) -> Result<(), Lost> {
        let dictionary = self.dictionary;
        let number = |role| dictionary.registers.number(role);
        let bytes = dictionary.bytes_from(at);
        let instruction = Instruction::decode(bytes, &dictionary.registers).ok_or(Lost::Jump)?;
        let (opcode, [x, y, z]) = decode(crate::image::format::cell(bytes, 0));
        registers[0] = RegisterValue::Number((at + instruction.length) as u16);
        match (opcode, instruction.inline) {
            (HALT, _) => return Ok(()),
            (_, Some(cell)) => registers[z] = RegisterValue::Number(cell),
            (LDC, _) => registers[x] = RegisterValue::Number(bytes[1] as i8 as u16),
            (LD, _) => {
                let moved = sum(registers[y], registers[x], 1);
                registers[z] =
                    if y == number(Role::Ip) { RegisterValue::OfThread } else { RegisterValue::Unknown };
                registers[y] = if y == z { RegisterValue::Unknown } else { moved };
            }
            (ST, _) => registers[y] = sum(registers[y], registers[x], 1),
            (CP, _) if registers[x] == RegisterValue::Number(0) => registers[z] = registers[y],
            (CP, _) if matches!(registers[x], RegisterValue::Number(_)) => {}
            (CP, _) => {
                let mut copied = registers;
                copied[z] = registers[y];
                self.go_on(at, copied)?;
            }
            (ADD, _) => registers[z] = sum(registers[y], registers[x], 1),
            (SUB, _) => registers[z] = sum(registers[y], registers[x], -1),
            (MUL..=SHR, _) => registers[z] = RegisterValue::Unknown,
            (IN, _) => registers[x] = RegisterValue::Unknown,
            _ => {}
        }
        self.go_on(at, registers)
    }

    fn go_on(&mut self, from: usize, mut registers: RegisterValues) -> Result<(), Lost> {
        let [data, returns] = [Role::Data, Role::Return].map(|role| self.dictionary.registers.number(role));
        match (registers[0], registers[data], registers[returns]) {
            (RegisterValue::Number(to), ..) if Some(to.into()) == self.raise => {}
            (RegisterValue::Number(to), ..) => {
                // A loop would else count through every number.
                if usize::from(to) <= from
                    && self.dictionary.word_at(from).is_some_and(|word| word.xt <= to.into())
                {
                    for role in [Role::X, Role::Y, Role::Z, Role::W, Role::Tos] {
                        registers[self.dictionary.registers.number(role)] = RegisterValue::Unknown;
                    }
                }
                self.open.push((to.into(), registers));
            }
            (RegisterValue::OfThread, RegisterValue::Data(data), RegisterValue::Return(returns)) => {
                self.ends.insert([data, returns].map(|bytes| -i32::from(bytes / CELL)));
            }
            (RegisterValue::OfThread, RegisterValue::Data(_), _) => return Err(Lost::ReturnPointer),
            (RegisterValue::OfThread, ..) => return Err(Lost::DataPointer),
            _ => return Err(Lost::Jump),
        }
        Ok(())
    }
}

fn sum(one: RegisterValue, other: RegisterValue, sign: i16) -> RegisterValue {
    let moved = |bytes: i16, by: u16| bytes.wrapping_add((by as i16).wrapping_mul(sign));
    match (one, other) {
        (RegisterValue::Number(one), RegisterValue::Number(other)) => {
            RegisterValue::Number(moved(one as i16, other) as u16)
        }
        (RegisterValue::Data(bytes), RegisterValue::Number(by)) => RegisterValue::Data(moved(bytes, by)),
        (RegisterValue::Return(bytes), RegisterValue::Number(by)) => RegisterValue::Return(moved(bytes, by)),
        (RegisterValue::Number(_), RegisterValue::Data(_) | RegisterValue::Return(_)) if sign > 0 => {
            sum(other, one, sign)
        }
        _ => RegisterValue::Unknown,
    }
}
