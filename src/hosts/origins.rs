//! Follows the characters of the source through a host's registers and memory.
//!
//! A byte of the image that only equals a character may be anything. One that came from there is text.

use crate::vm::opcode::*;
use crate::vm::{MEMORY_SIZE, Machine};

/// An offset in the stream.
type TextOffset = Option<u32>;

/// Some Forths mark the last character of a name with the bit above these.
const CHARACTER_BITS: u8 = 0x7F;
const BYTE_SHIFT: u16 = 8;

pub struct Origins {
    text: Vec<u8>,
    memory: Vec<TextOffset>,
    /// The origins of each register's low and high byte. One holds only while the byte still equals that character.
    registers: [[TextOffset; 2]; 16],
    /// Where the character is that IN will take next.
    next_input: u32,
}

impl Origins {
    pub fn new(text: &[u8]) -> Self {
        Self { text: text.into(), memory: vec![None; MEMORY_SIZE], registers: [[None; 2]; 16], next_input: 0 }
    }

    /// Notes that the host itself has put a piece of the stream into memory.
    pub fn place_text(&mut self, address: usize, offset: usize, length: usize) {
        for (origin, offset) in self.memory[address..].iter_mut().zip(offset..offset + length) {
            *origin = Some(offset as u32);
        }
    }

    pub fn expect_input(&mut self, offset: usize) {
        self.next_input = offset as u32;
    }

    /// Takes account of the instruction that the machine is about to execute.
    pub fn follow(&mut self, machine: &Machine) {
        let (opcode, [x, y, z]) = decode(machine.cell(machine.registers[0]));
        let cell = [usize::from(machine.registers[y]), usize::from(machine.registers[y].wrapping_add(1))];
        match opcode {
            LDC => self.registers[x] = [None; 2],
            LD => self.registers[z] = [self.memory[cell[0]], self.memory[cell[1]]],
            ST => {
                let [low, high] = self.of_register(machine, z);
                self.memory[cell[0]] = low;
                // A store of one byte writes its neighbour back as it was.
                if high.is_some() || machine.memory[cell[1]] != machine.registers[z].to_le_bytes()[1] {
                    self.memory[cell[1]] = high;
                }
            }
            CP if machine.registers[x] == 0 => self.registers[z] = self.of_register(machine, y),
            SHL if machine.registers[x] == BYTE_SHIFT => {
                self.registers[z] = [None, self.of_register(machine, y)[0]]
            }
            SHR if machine.registers[x] == BYTE_SHIFT => {
                self.registers[z] = [self.of_register(machine, y)[1], None]
            }
            ADD..=SHR => {
                let [one, other] = [self.of_register(machine, y), self.of_register(machine, x)];
                self.registers[z] = [one[0].or(other[0]), one[1].or(other[1])];
            }
            IN => {
                self.registers[x] = [Some(self.next_input), None];
                self.next_input += 1;
            }
            _ => {}
        }
    }

    /// Returns where the two bytes of a register came from.
    /// NAND is the machine's only logic, so a character may be upside down on its way.
    fn of_register(&self, machine: &Machine, register: usize) -> [TextOffset; 2] {
        let bytes = machine.registers[register].to_le_bytes();
        let origin = |half: usize| {
            self.registers[register][half]
                .filter(|&at| self.fits(at, bytes[half]) || self.fits(at, !bytes[half]))
        };
        [origin(0), origin(1)]
    }

    fn fits(&self, offset: u32, byte: u8) -> bool {
        let character = self.text.get(offset as usize);
        character.is_some_and(|&c| c == byte || c.eq_ignore_ascii_case(&(byte & CHARACTER_BITS)))
    }

    /// Where in the stream each byte of an image came from, which lies at `start` in memory.
    pub fn of_image(&self, image: &[u8], start: usize) -> Vec<Option<usize>> {
        let origins = self.memory.iter().cycle().skip(start).zip(image);
        origins
            .map(|(origin, &byte)| origin.filter(|&at| self.fits(at, byte)).map(|at| at as usize))
            .collect()
    }
}
