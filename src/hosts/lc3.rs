//! The LC-3 of Patt and Patel: every user-mode instruction, and the console and halt traps.
//!
//! It follows the second edition of their book, where LEA sets the condition codes.

use crate::vm::Io;

pub const ORIGIN: u16 = 0x3000;

mod opcode {
    pub const BR: u16 = 0x0;
    pub const ADD: u16 = 0x1;
    pub const LD: u16 = 0x2;
    pub const ST: u16 = 0x3;
    /// Also JSRR.
    pub const JSR: u16 = 0x4;
    pub const AND: u16 = 0x5;
    pub const LDR: u16 = 0x6;
    pub const STR: u16 = 0x7;
    pub const NOT: u16 = 0x9;
    pub const LDI: u16 = 0xA;
    pub const STI: u16 = 0xB;
    /// Also RET.
    pub const JMP: u16 = 0xC;
    pub const LEA: u16 = 0xE;
    pub const TRAP: u16 = 0xF;
}
use opcode::*;

/// The traps, as whole instructions.
const GETC: u16 = 0xF020;
const OUT: u16 = 0xF021;
const PUTS: u16 = 0xF022;
const PUTSP: u16 = 0xF024;
const HALT: u16 = 0xF025;

/// Set where ADD or AND takes a constant, and where JSR takes an offset, in place of a register.
const IMMEDIATE_BIT: u16 = 0x20;
const OFFSET_BIT: u16 = 0x800;
/// The register that takes a return address.
const LINK: usize = 7;

/// The condition codes.
const NEGATIVE: u16 = 4;
const ZERO: u16 = 2;
const POSITIVE: u16 = 1;

#[derive(Debug, PartialEq, Eq)]
pub enum Lc3Stop<E> {
    Halt,
    StepLimit,
    /// RTI, the reserved opcode, or a trap with no routine.
    Illegal {
        address: u16,
        instruction: u16,
    },
    Io(E),
}

pub struct Lc3 {
    memory: Box<[u16; 1 << 16]>,
    registers: [u16; 8],
    pc: u16,
    condition: u16,
    pub steps: u64,
}

impl Lc3 {
    pub fn boot(program: &[u16]) -> Self {
        let mut memory = Box::new([0; _]);
        for (word, &value) in memory[ORIGIN.into()..].iter_mut().zip(program) {
            *word = value;
        }
        Self { memory, registers: [0; 8], pc: ORIGIN, condition: ZERO, steps: 0 }
    }

    /// Runs until the machine stops or `steps` reaches `limit`.
    pub fn run<I: Io>(&mut self, io: &mut I, limit: u64) -> Lc3Stop<I::Error> {
        let mut pc = self.pc;
        let mut condition = self.condition;
        let mut steps = self.steps;
        let stop = loop {
            if steps >= limit {
                break Lc3Stop::StepLimit;
            }
            let address = pc;
            let instruction = self.load(pc);
            pc = pc.wrapping_add(1);
            steps += 1;
            let register = |shift: u16| usize::from(instruction >> shift & 7);
            let signed = |bits: u32| ((instruction << (16 - bits)) as i16 >> (16 - bits)) as u16;
            let target = register(9);
            let base = self.registers[register(6)];
            let operand =
                || if instruction & IMMEDIATE_BIT != 0 { signed(5) } else { self.registers[register(0)] };
            let near = pc.wrapping_add(signed(9));

            let result = match instruction >> 12 {
                ADD => base.wrapping_add(operand()),
                AND => base & operand(),
                NOT => !base,
                LD => self.load(near),
                LDI => self.load(self.load(near)),
                LDR => self.load(base.wrapping_add(signed(6))),
                LEA => near,
                opcode => {
                    let value = self.registers[target];
                    match opcode {
                        ST => self.store(near, value),
                        STI => self.store(self.load(near), value),
                        STR => self.store(base.wrapping_add(signed(6)), value),
                        BR if instruction >> 9 & condition != 0 => pc = near,
                        BR => {}
                        JMP => pc = base,
                        JSR => {
                            self.registers[LINK] = pc;
                            pc = if instruction & OFFSET_BIT != 0 {
                                pc.wrapping_add(signed(11))
                            } else {
                                base
                            };
                        }
                        TRAP if matches!(instruction, GETC..=PUTSP) => {
                            self.registers[LINK] = pc;
                            if let Err(error) = self.trap(instruction, io) {
                                break Lc3Stop::Io(error);
                            }
                        }
                        TRAP if instruction == HALT => break Lc3Stop::Halt,
                        _ => break Lc3Stop::Illegal { address, instruction },
                    }
                    continue;
                }
            };
            self.registers[target] = result;
            condition = match result as i16 {
                ..0 => NEGATIVE,
                0 => ZERO,
                1.. => POSITIVE,
            };
        };
        self.pc = pc;
        self.condition = condition;
        self.steps = steps;
        stop
    }

    /// Performs a console trap. The specification has no end of input; there GETC and IN give -1.
    fn trap<I: Io>(&mut self, instruction: u16, io: &mut I) -> Result<(), I::Error> {
        let start = self.registers[0];
        let string =
            (0..=u16::MAX).map(|offset| self.load(start.wrapping_add(offset))).take_while(|&word| word != 0);
        match instruction {
            OUT => io.output(start as u8)?,
            PUTS => {
                for word in string {
                    io.output(word as u8)?;
                }
            }
            PUTSP => {
                for byte in string.flat_map(u16::to_le_bytes).filter(|&byte| byte != 0) {
                    io.output(byte)?;
                }
            }
            GETC => self.registers[0] = io.input()?.map_or(u16::MAX, u16::from),
            _ => {
                // IN
                for &byte in b"Input a character> " {
                    io.output(byte)?;
                }
                let key = io.input()?;
                self.registers[0] = key.map_or(u16::MAX, u16::from);
                if let Some(byte) = key {
                    io.output(byte)?;
                }
            }
        }
        Ok(())
    }

    fn load(&self, address: u16) -> u16 {
        self.memory[usize::from(address)]
    }

    fn store(&mut self, address: u16, value: u16) {
        self.memory[usize::from(address)] = value;
    }
}

#[cfg(test)]
#[path = "lc3_tests.rs"]
mod tests;
