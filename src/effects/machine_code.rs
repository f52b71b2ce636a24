//! Follows the two stack pointers through a word's machine code.

use crate::image::{Dictionary, Instruction, Role, Word};
use crate::vm::opcode::*;
use std::collections::{BTreeSet, HashSet};

/// A word whose paths take more steps than this has a loop that moves a pointer.
const MAX_STEPS: usize = 4000;
const CELL: i16 = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Content {
    Unknown,
    Number(u16),
    /// So many bytes from where a pointer was at the start.
    Data(i16),
    Return(i16),
    /// A cell of the caller's thread, which is where the word goes on.
    OfThread,
}

type Registers = [Content; 16];

pub enum Lost {
    DataPointer,
    ReturnPointer,
    Jump,
    Loop,
}

/// By how many items each path that returns changes the data stack and the return stack.
pub type Ends = BTreeSet<[i32; 2]>;

struct Follower<'a> {
    dictionary: &'a Dictionary,
    /// Where every throw goes.
    raise: Option<usize>,
    open: Vec<(usize, Registers)>,
    ends: Ends,
}

pub fn follow(dictionary: &Dictionary, word: &Word) -> Result<Ends, Lost> {
    let mut registers = [Content::Unknown; 16];
    let known = [
        (Role::Zero, Content::Number(0)),
        (Role::One, Content::Number(1)),
        (Role::Two, Content::Number(2)),
        (Role::True, Content::Number(u16::MAX)),
        (Role::Data, Content::Data(0)),
        (Role::Return, Content::Return(0)),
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
    fn step(&mut self, at: usize, mut registers: Registers) -> Result<(), Lost> {
        let dictionary = self.dictionary;
        let number = |role| dictionary.registers.number(role);
        let bytes = dictionary.bytes_from(at);
        let instruction = Instruction::decode(bytes, &dictionary.registers).ok_or(Lost::Jump)?;
        let (opcode, [x, y, z]) = decode(crate::image::format::cell(bytes, 0));
        registers[0] = Content::Number((at + instruction.length) as u16);
        match (opcode, instruction.inline) {
            (HALT, _) => return Ok(()),
            (_, Some(cell)) => registers[z] = Content::Number(cell),
            (LDC, _) => registers[x] = Content::Number(bytes[1] as i8 as u16),
            (LD, _) => {
                let moved = sum(registers[y], registers[x], 1);
                registers[z] = if y == number(Role::Ip) { Content::OfThread } else { Content::Unknown };
                registers[y] = if y == z { Content::Unknown } else { moved };
            }
            (ST, _) => registers[y] = sum(registers[y], registers[x], 1),
            (CP, _) if registers[x] == Content::Number(0) => registers[z] = registers[y],
            (CP, _) if matches!(registers[x], Content::Number(_)) => {}
            (CP, _) => {
                let mut copied = registers;
                copied[z] = registers[y];
                self.go_on(at, copied)?;
            }
            (ADD, _) => registers[z] = sum(registers[y], registers[x], 1),
            (SUB, _) => registers[z] = sum(registers[y], registers[x], -1),
            (MUL..=SHR, _) => registers[z] = Content::Unknown,
            (IN, _) => registers[x] = Content::Unknown,
            _ => {}
        }
        self.go_on(at, registers)
    }

    fn go_on(&mut self, from: usize, mut registers: Registers) -> Result<(), Lost> {
        let [data, returns] = [Role::Data, Role::Return].map(|role| self.dictionary.registers.number(role));
        match (registers[0], registers[data], registers[returns]) {
            (Content::Number(to), ..) if Some(to.into()) == self.raise => {}
            (Content::Number(to), ..) => {
                // A loop would else count through every number.
                if usize::from(to) <= from
                    && self.dictionary.word_at(from).is_some_and(|word| word.xt <= to.into())
                {
                    for role in [Role::X, Role::Y, Role::Z, Role::W, Role::Tos] {
                        registers[self.dictionary.registers.number(role)] = Content::Unknown;
                    }
                }
                self.open.push((to.into(), registers));
            }
            (Content::OfThread, Content::Data(data), Content::Return(returns)) => {
                self.ends.insert([data, returns].map(|bytes| -i32::from(bytes / CELL)));
            }
            (Content::OfThread, Content::Data(_), _) => return Err(Lost::ReturnPointer),
            (Content::OfThread, ..) => return Err(Lost::DataPointer),
            _ => return Err(Lost::Jump),
        }
        Ok(())
    }
}

fn sum(one: Content, other: Content, sign: i16) -> Content {
    let moved = |bytes: i16, by: u16| bytes.wrapping_add((by as i16).wrapping_mul(sign));
    match (one, other) {
        (Content::Number(one), Content::Number(other)) => Content::Number(moved(one as i16, other) as u16),
        (Content::Data(bytes), Content::Number(by)) => Content::Data(moved(bytes, by)),
        (Content::Return(bytes), Content::Number(by)) => Content::Return(moved(bytes, by)),
        (Content::Number(_), Content::Data(_) | Content::Return(_)) if sign > 0 => sum(other, one, sign),
        _ => Content::Unknown,
    }
}
