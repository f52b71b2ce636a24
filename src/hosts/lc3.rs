//! The LC-3 of Patt and Patel: every user-mode instruction, and the console and halt traps.
//!
//! It follows the second edition of their book, where LEA sets the condition codes.

use crate::vm::Io;

pub const ORIGIN: u16 = 0x3000;

#[derive(Debug, PartialEq, Eq)]
pub enum Stop<E> {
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
    /// N, Z and P as the bits 4, 2 and 1.
    condition: u16,
    pub steps: u64,
}

impl Lc3 {
    pub fn boot(program: &[u16]) -> Self {
        let mut memory = Box::new([0; _]);
        for (word, &value) in memory[ORIGIN.into()..].iter_mut().zip(program) {
            *word = value;
        }
        Self { memory, registers: [0; 8], pc: ORIGIN, condition: 2, steps: 0 }
    }

    /// Runs until the machine stops or `steps` reaches `limit`.
    pub fn run<I: Io>(&mut self, io: &mut I, limit: u64) -> Stop<I::Error> {
        let mut pc = self.pc;
        let mut condition = self.condition;
        let mut steps = self.steps;
        let stop = loop {
            if steps >= limit {
                break Stop::StepLimit;
            }
            let address = pc;
            let instruction = self.load(pc);
            pc = pc.wrapping_add(1);
            steps += 1;
            let register = |shift: u16| usize::from(instruction >> shift & 7);
            let signed = |bits: u32| ((instruction << (16 - bits)) as i16 >> (16 - bits)) as u16;
            let target = register(9);
            let base = self.registers[register(6)];
            let operand = || if instruction & 0x20 != 0 { signed(5) } else { self.registers[register(0)] };
            let near = pc.wrapping_add(signed(9));

            let result = match instruction >> 12 {
                0x1 => base.wrapping_add(operand()),            // ADD
                0x5 => base & operand(),                        // AND
                0x9 => !base,                                   // NOT
                0x2 => self.load(near),                         // LD
                0xA => self.load(self.load(near)),              // LDI
                0x6 => self.load(base.wrapping_add(signed(6))), // LDR
                0xE => near,                                    // LEA
                opcode => {
                    let value = self.registers[target];
                    match opcode {
                        0x3 => self.store(near, value),                         // ST
                        0xB => self.store(self.load(near), value),              // STI
                        0x7 => self.store(base.wrapping_add(signed(6)), value), // STR
                        0x0 if instruction >> 9 & condition != 0 => pc = near,  // BR
                        0x0 => {}
                        0xC => pc = base, // JMP and RET
                        0x4 => {
                            // JSR and JSRR
                            self.registers[7] = pc;
                            pc = if instruction & 0x800 != 0 { pc.wrapping_add(signed(11)) } else { base };
                        }
                        0xF if matches!(instruction, 0xF020..=0xF024) => {
                            self.registers[7] = pc;
                            if let Err(error) = self.trap(instruction, io) {
                                break Stop::Io(error);
                            }
                        }
                        0xF if instruction == 0xF025 => break Stop::Halt,
                        _ => break Stop::Illegal { address, instruction },
                    }
                    continue;
                }
            };
            self.registers[target] = result;
            condition = match result as i16 {
                ..0 => 4,
                0 => 2,
                1.. => 1,
            };
        };
        self.pc = pc;
        self.condition = condition;
        self.steps = steps;
        stop
    }

    /// The specification has no end of input; there GETC and IN give -1.
    fn trap<I: Io>(&mut self, instruction: u16, io: &mut I) -> Result<(), I::Error> {
        let start = self.registers[0];
        let string =
            (0..=u16::MAX).map(|offset| self.load(start.wrapping_add(offset))).take_while(|&word| word != 0);
        match instruction {
            0xF021 => io.output(start as u8)?, // OUT
            0xF022 => {
                // PUTS
                for word in string {
                    io.output(word as u8)?;
                }
            }
            0xF024 => {
                // PUTSP
                for byte in string.flat_map(u16::to_le_bytes).filter(|&byte| byte != 0) {
                    io.output(byte)?;
                }
            }
            0xF020 => self.registers[0] = io.input()?.map_or(u16::MAX, u16::from), // GETC
            _ => {
                // IN
                for &byte in b"Input a character> ".iter() {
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
