//! The whole machine: 64 KiB of memory, 16 registers and 16 instructions.

use super::exchange::Exchange;
pub use super::memory::MEMORY_SIZE;

pub mod opcode {
    pub const HALT: u8 = 0;
    pub const LDC: u8 = 1;
    pub const LD: u8 = 2;
    pub const ST: u8 = 3;
    pub const CP: u8 = 4;
    pub const ADD: u8 = 5;
    pub const SUB: u8 = 6;
    pub const MUL: u8 = 7;
    pub const DIV: u8 = 8;
    pub const NAND: u8 = 9;
    pub const SHL: u8 = 10;
    pub const SHR: u8 = 11;
    pub const IN: u8 = 12;
    pub const OUT: u8 = 13;
    pub const READ: u8 = 14;
    pub const WRITE: u8 = 15;

    /// The opcode of the instruction that starts a cell, and its x, y and z fields.
    #[inline(always)]
    pub fn decode(cell: u16) -> (u8, [usize; 3]) {
        let [first, second] = cell.to_le_bytes();
        // Not by `map`, which makes every engine five times slower wherever the compiler does not inline it.
        (first >> 4, [usize::from(first & 15), usize::from(second >> 4), usize::from(second & 15)])
    }

    pub fn encode(opcode: u8, z: u8, y: u8, x: u8) -> [u8; 2] {
        [opcode << 4 | x, y << 4 | z]
    }

    #[inline(always)]
    pub fn length(opcode: u8) -> u16 {
        if matches!(opcode, HALT | IN | OUT) { 1 } else { 2 }
    }
}
use opcode::*;

/// The console and the blocks. An error stops the machine before the
/// instruction takes effect, so running on tries that instruction again.
///
/// A block transfer comes in two parts; the second is what wrapped to address 0.
pub trait Io {
    type Error;

    /// The next console byte, or `None` at the end of input.
    fn input(&mut self) -> Result<Option<u8>, Self::Error>;
    fn output(&mut self, byte: u8) -> Result<(), Self::Error>;
    /// Fills as much of `into` as the block has bytes for.
    fn read_block(&mut self, block: u16, into: [&mut [u8]; 2]) -> Result<(), Self::Error>;
    fn write_block(&mut self, block: u16, from: [&[u8]; 2]) -> Result<(), Self::Error>;

    /// Makes a WRITE and the READ after it in one go, or else changes nothing. Tells whether it did.
    /// This is for our own host: no other crate can name the argument.
    #[doc(hidden)]
    #[inline(always)]
    fn exchange(&mut self, _: &mut Exchange) -> bool {
        false
    }
}

/// Why the machine cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    #[error("division by zero at address ${address:04X}")]
    DivideByZero { address: u16 },
    #[error("still running after {limit} instructions")]
    StepLimit { limit: u64 },
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop<E> {
    Halt(u8),
    Fault(Fault),
    Io(E),
}

#[derive(Clone, PartialEq, Eq)]
pub struct Machine {
    /// Register 0 is the program counter.
    pub registers: [u16; 16],
    pub memory: Box<[u8; MEMORY_SIZE]>,
    /// Instructions completed since boot.
    pub steps: u64,
}

impl Machine {
    /// A machine with `image` at address 0, or `None` if it does not fit.
    pub fn boot(image: &[u8]) -> Option<Self> {
        let mut machine = Self::default();
        machine.memory.get_mut(..image.len())?.copy_from_slice(image);
        Some(machine)
    }

    pub fn byte(&self, address: u16) -> u8 {
        self.memory[usize::from(address)]
    }

    #[inline(always)]
    pub fn cell(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.byte(address), self.byte(address.wrapping_add(1))])
    }

    /// The `length` bytes from an address on.
    pub(crate) fn bytes(&self, address: u16, length: u16) -> Vec<u8> {
        (0..length).map(|offset| self.byte(address.wrapping_add(offset))).collect()
    }

    #[inline(always)]
    pub fn set_cell(&mut self, address: u16, value: u16) {
        let [low, high] = value.to_le_bytes();
        self.memory[usize::from(address)] = low;
        self.memory[usize::from(address.wrapping_add(1))] = high;
    }

    /// Runs until the machine stops or `steps` reaches `limit`.
    pub fn run<I: Io>(&mut self, io: &mut I, limit: u64) -> Stop<I::Error> {
        let mut pc = self.registers[0];
        while self.steps < limit {
            match self.step(pc, io) {
                Ok(next) => pc = next,
                Err(stop) => return stop,
            }
        }
        Stop::Fault(Fault::StepLimit { limit })
    }

    /// Executes the instruction at `pc` and gives the address of the next.
    #[inline(always)]
    pub(super) fn step<I: Io>(&mut self, pc: u16, io: &mut I) -> Result<u16, Stop<I::Error>> {
        let outcome = self.execute(pc, io);
        match outcome {
            Ok(()) | Err(Stop::Halt(_)) => self.steps += 1,
            Err(_) => self.registers[0] = pc,
        }
        outcome.map(|()| self.registers[0])
    }

    /// Steps by the rule of the book's images, to which the cell at $FFFF reads as 0.
    #[inline(never)]
    pub(super) fn step_clipped<I: Io>(&mut self, pc: u16, io: &mut I) -> Result<u16, Stop<I::Error>> {
        let (opcode, [x, y, z]) = decode(self.cell(pc));
        if opcode != LD || y == 0 || self.registers[y] != u16::MAX {
            return self.step(pc, io);
        }
        self.registers[0] = pc.wrapping_add(length(LD));
        self.registers[z] = 0;
        self.registers[y] = self.registers[y].wrapping_add(self.registers[x]);
        self.steps += 1;
        Ok(self.registers[0])
    }

    #[inline(always)]
    fn execute<I: Io>(&mut self, pc: u16, io: &mut I) -> Result<(), Stop<I::Error>> {
        let instruction = self.cell(pc);
        let (opcode, [x, y, z]) = decode(instruction);
        self.registers[0] = pc.wrapping_add(length(opcode));

        let r = &mut self.registers;
        match opcode {
            HALT => return Err(Stop::Halt(r[x] as u8)),
            LDC => r[x] = (instruction as i16 >> 8) as u16,
            LD => {
                self.registers[z] = self.cell(self.registers[y]);
                self.registers[y] = self.registers[y].wrapping_add(self.registers[x]);
            }
            ST => {
                self.set_cell(self.registers[y], self.registers[z]);
                self.registers[y] = self.registers[y].wrapping_add(self.registers[x]);
            }
            CP if r[x] == 0 => r[z] = r[y],
            CP => {}
            DIV if r[x] == 0 => return Err(Stop::Fault(Fault::DivideByZero { address: pc })),
            ADD..=SHR => r[z] = compute(opcode, r[y], r[x]),
            IN => r[x] = io.input().map_err(Stop::Io)?.map_or(u16::MAX, u16::from),
            OUT => io.output(r[x] as u8).map_err(Stop::Io)?,
            READ => {
                let range = span(&mut self.memory, r[y], r[x]);
                io.read_block(r[z], range).map_err(Stop::Io)?;
            }
            WRITE.. => {
                let [head, tail] = span(&mut self.memory, r[y], r[x]);
                io.write_block(r[z], [head, tail]).map_err(Stop::Io)?;
            }
        }
        Ok(())
    }
}

impl Default for Machine {
    fn default() -> Self {
        Self { registers: [0; 16], memory: Box::new([0; MEMORY_SIZE]), steps: 0 }
    }
}

/// The arithmetic instructions, ADD to SHR. The caller rules out a division by zero.
#[inline(always)]
pub(super) fn compute(opcode: u8, y: u16, x: u16) -> u16 {
    match opcode {
        ADD => y.wrapping_add(x),
        SUB => y.wrapping_sub(x),
        MUL => y.wrapping_mul(x),
        DIV => (y as i16).wrapping_div(x as i16) as u16,
        NAND => !(y & x),
        SHL => y.checked_shl(x.into()).unwrap_or(0),
        _ => y.checked_shr(x.into()).unwrap_or(0),
    }
}

/// The `size` bytes from `address`: those up to the end of memory, then the rest.
fn span(memory: &mut [u8; MEMORY_SIZE], address: u16, size: u16) -> [&mut [u8]; 2] {
    let (before, after) = memory.split_at_mut(address.into());
    let head = usize::from(size).min(after.len());
    [&mut after[..head], &mut before[..usize::from(size) - head]]
}
