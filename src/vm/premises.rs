//! What the engines take as known while they record a trace. Each is checked rather than trusted:
//! - registers that no recorded instruction has written;
//! - the *cursor*, the register through which the program loads its jumps. Its value is part
//!   of a trace's key;
//! - memory that is read through the program counter or the cursor. Those bytes are watched.
//!
//! When one no longer holds, the premises are *broken*, and the engine discards every trace.

use super::machine::{Fault, Io, MEMORY_SIZE, Machine, Stop, opcode::*};
use std::hash::{BuildHasherDefault, Hasher};

/// Arrivals at a place before it is worth recording.
const HOT: u8 = 12;
const HEAT_BITS: u32 = 13;
/// Spreads keys over a table: 2 to the 32, divided by the golden ratio.
pub const SPREAD: u32 = 0x9E37_79B1;
/// The same for 64 bits.
const WIDE_SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
/// An instruction that goes no further than this has not jumped, but at most skipped a cell of data.
const LONGEST_STEP: u16 = 4;
/// Recording may take one part in this many of a run whose traces keep being discarded.
const THRIFT: u64 = 4;

/// The marks of a watched byte, and of the one before it, at which a cell that holds it may start.
const FIRST: u8 = 1;
const SECOND: u8 = 2;
/// The mark of the cell that wraps, which is always left to the plain machine.
const WRAPS: u8 = 4;

/// A program counter and a cursor value.
pub type Key = u32;
/// Not 0 where the plain machine must store a cell. The extra byte lets two marks be read at once.
pub type Watched = [u8; MEMORY_SIZE + 1];

pub struct Premises {
    /// A bit for each register that is taken to keep its value in `values`.
    pub fixed: u16,
    values: [u16; 16],
    pub cursor: Option<usize>,
    pub watched: Box<Watched>,
    pub watch_list: Vec<u16>,
    /// Bytes that changed under a trace, and are read afresh from then on.
    volatile: Box<[bool; MEMORY_SIZE]>,
    heat: Box<[u8; 1 << HEAT_BITS]>,
    pub is_broken: bool,
    /// What today's traces have cost, in instructions of the plain machine.
    pub cost: u64,
    /// The count of instructions from which the engine records.
    recording_from: u64,
}

impl Premises {
    pub fn new() -> Self {
        let mut watched = Box::new([0; _]);
        watched[MEMORY_SIZE - 1] = WRAPS;
        Self {
            fixed: !1,
            values: [0; 16],
            cursor: None,
            watched,
            watch_list: Vec::new(),
            volatile: Box::new([false; _]),
            heat: Box::new([0; _]),
            is_broken: false,
            cost: 0,
            recording_from: 0,
        }
    }

    /// Starts afresh once the traces are discarded. If they did not last long enough to pay for
    /// themselves, the plain machine gets a turn, so that code which keeps changing is not slow.
    pub fn renew(&mut self, steps: u64) {
        for address in self.watch_list.drain(..) {
            self.watched[usize::from(address)] &= WRAPS;
            self.watched[usize::from(address.wrapping_sub(1))] &= WRAPS;
        }
        let paid_off = self.recording_from.saturating_add(THRIFT * self.cost);
        self.cost = 0;
        self.recording_from = steps.max(paid_off);
        self.is_broken = false;
    }

    /// Runs the plain machine for the rest of its turn, or else up to the next jump.
    pub fn run_plainly<I: Io>(
        &mut self,
        machine: &mut Machine,
        io: &mut I,
        limit: u64,
    ) -> Result<(), Stop<I::Error>> {
        if self.is_resting(machine) {
            return match machine.run(io, limit.min(self.recording_from)) {
                Stop::Fault(Fault::StepLimit { .. }) if machine.steps < limit => Ok(()),
                stop => Err(stop),
            };
        }
        while machine.steps < limit {
            if self.step(machine, io)? {
                return Ok(());
            }
        }
        Err(Stop::Fault(Fault::StepLimit { limit }))
    }

    fn is_resting(&self, machine: &Machine) -> bool {
        machine.steps < self.recording_from
    }

    /// Executes one instruction on the plain machine, and tells whether it jumped.
    #[inline(always)]
    pub fn step<I: Io>(&mut self, machine: &mut Machine, io: &mut I) -> Result<bool, Stop<I::Error>> {
        let pc = machine.registers[0];
        let (opcode, [x, y, z]) = decode(machine.cell(pc));
        let operand = |n: usize| match n {
            0 => pc.wrapping_add(2),
            _ => machine.registers[n],
        };
        let address = operand(y);
        match opcode {
            ST if self.watched[usize::from(address)] != 0 => {
                let addresses = [address, address.wrapping_add(1)];
                for (at, byte) in addresses.into_iter().zip(operand(z).to_le_bytes()) {
                    if machine.byte(at) != byte {
                        self.byte_changed(at);
                    }
                }
            }
            READ => {
                for offset in 0..operand(x) {
                    self.byte_changed(address.wrapping_add(offset));
                }
            }
            LD if z == 0 && y != 0 && self.cursor.is_none() => {
                self.cursor = Some(y);
                self.is_broken = true;
            }
            _ => {}
        }
        let next = machine.step(pc, io)?;
        Ok(next.wrapping_sub(pc).wrapping_sub(1) >= LONGEST_STEP)
    }

    pub fn byte_changed(&mut self, address: u16) {
        if self.watched[usize::from(address)] & FIRST != 0 {
            self.volatile[usize::from(address)] = true;
            self.is_broken = true;
        }
    }

    /// Takes a cell as known, unless it has changed under a trace before.
    pub fn watch_if_steady(&mut self, address: u16) -> bool {
        let is_steady = [address, address.wrapping_add(1)].iter().all(|&at| !self.volatile[usize::from(at)]);
        if is_steady {
            self.watch(address);
        }
        is_steady
    }

    pub fn watch(&mut self, cell: u16) {
        for address in [cell, cell.wrapping_add(1)] {
            if self.watched[usize::from(address)] & FIRST == 0 {
                self.watched[usize::from(address)] |= FIRST;
                self.watched[usize::from(address.wrapping_sub(1))] |= SECOND;
                self.watch_list.push(address);
            }
        }
    }

    /// Notes that a trace writes a register.
    pub fn unfix(&mut self, register: usize) {
        self.is_broken |= self.fixed & 1 << register != 0;
        self.fixed &= !(1 << register);
    }

    /// Tells whether the traces may run on these registers, or another be recorded beside them.
    pub fn hold(&mut self, machine: &Machine) -> bool {
        if self.watch_list.is_empty() {
            self.values = machine.registers;
        }
        let differs = |n: usize| u16::from(self.values[n] != machine.registers[n]) << n;
        let changed = (0..16).map(differs).sum::<u16>() & self.fixed;
        self.fixed &= !changed;
        self.is_broken |= changed != 0;
        !self.is_broken
    }

    /// The registers whose values a trace that starts here knows.
    pub fn given(&self, machine: &Machine) -> [Option<u16>; 16] {
        std::array::from_fn(|n| (self.fixed >> n & 1 != 0 || self.steers(n)).then_some(machine.registers[n]))
    }

    /// Whether a register says where the program goes.
    pub fn steers(&self, register: usize) -> bool {
        register == 0 || Some(register) == self.cursor
    }

    pub fn key(&self, registers: &[u16]) -> Key {
        Key::from(registers[0]) << 16 | Key::from(registers[self.cursor.unwrap_or(0)])
    }

    pub fn is_hot(&mut self, machine: &Machine) -> bool {
        if self.is_resting(machine) {
            return false;
        }
        let place = self.key(&machine.registers).wrapping_mul(SPREAD) >> (Key::BITS - HEAT_BITS);
        let heat = &mut self.heat[place as usize];
        *heat = (*heat + 1) % HOT;
        *heat == 0
    }
}

/// Keys are looked up at every jump, where the standard hasher would cost more than the jump.
pub type Multiply = BuildHasherDefault<Multiplier>;

#[derive(Default)]
pub struct Multiplier(u64);

impl Hasher for Multiplier {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |sum, &byte| sum.rotate_left(7) ^ u64::from(byte));
    }

    fn write_u32(&mut self, key: u32) {
        self.0 = self.0.rotate_left(23) ^ u64::from(key);
    }

    fn finish(&self) -> u64 {
        let product = self.0.wrapping_mul(WIDE_SPREAD);
        product ^ product >> 32
    }
}
