//! The fast engine: it records the hot paths of a program and replays them.
//!
//! A *trace* is a straight run of decoded operations that follows jumps. While
//! one is recorded, whatever is known in advance is worked out once and leaves
//! no operation. Where the path could have gone another way stands a guard, which
//! leaves by an *exit* that knows the exact registers and instruction count.
//!
//! Three things count as known, and each is checked rather than trusted:
//! - registers that no recorded instruction has written;
//! - the *cursor*, the register through which the program loads its jumps. Its
//!   value is part of a trace's key;
//! - memory that is read through the program counter or the cursor. Those bytes
//!   are watched, and a change to one discards every trace.

mod record;
mod replay;

use super::machine::{Fault, Io, MEMORY_SIZE, Machine, Stop, opcode::*};
use replay::{Exit, Pair};
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

/// No trace is longer, so the step limit needs one check for each.
const MAX_TRACE: u64 = 400;
/// Exits are dear, and so is recording. Traces end where they meet another until a run
/// has lasted this long, and are then recorded anew with at least `LONG_TRACE` instructions.
const LONG_RUN: u64 = 20_000_000;
const LONG_TRACE: u16 = 150;
/// Arrivals at a place before it is worth recording.
const HOT: u8 = 12;
/// Bounds the memory that traces take, and keeps their indexes within 16 bits.
const MAX_ENTRIES: usize = 60_000;

/// A program counter and a cursor value.
type Key = u32;
/// An index into `Traces::slots`.
type Slot = u16;
/// Takes the writes of an exit that has fewer than it has room for.
const SPARE_SLOT: u8 = 16;

pub struct Traces {
    /// The 16 registers, the spare slot, and then the constants that operations use.
    slots: Box<replay::Slots>,
    constants: HashMap<u16, Slot, Multiply>,
    pairs: Vec<Pair>,
    exits: Vec<Exit>,
    starts: HashMap<Key, u32, Multiply>,
    heat: Box<[u8; 1 << 13]>,
    /// A bit for each register that is taken to keep its value in `slots`.
    fixed: u16,
    cursor: Option<usize>,
    min_trace: u16,
    /// `FIRST` if the byte here is built into a trace, `SECOND` if the next is.
    watched: Box<[u8; MEMORY_SIZE]>,
    watch_list: Vec<u16>,
    /// Bytes that changed under a trace, and are read afresh from then on.
    volatile: Box<[bool; MEMORY_SIZE]>,
}

const FIRST: u8 = 1;
const SECOND: u8 = 2;

impl Traces {
    pub fn new() -> Self {
        Self {
            slots: Box::new([0; _]),
            constants: HashMap::default(),
            pairs: Vec::new(),
            exits: Vec::new(),
            starts: HashMap::default(),
            heat: Box::new([0; _]),
            fixed: !1,
            cursor: None,
            min_trace: 0,
            watched: Box::new([0; _]),
            watch_list: Vec::new(),
            volatile: Box::new([false; _]),
        }
    }

    pub fn run<I: Io>(&mut self, machine: &mut Machine, io: &mut I, limit: u64) -> Stop<I::Error> {
        loop {
            if let Err(stop) = self.advance(machine, io, limit) {
                return stop;
            }
        }
    }

    fn advance<I: Io>(
        &mut self,
        machine: &mut Machine,
        io: &mut I,
        limit: u64,
    ) -> Result<(), Stop<I::Error>> {
        if self.min_trace == 0 && machine.steps + MAX_TRACE >= LONG_RUN {
            self.min_trace = LONG_TRACE;
            self.discard();
        }
        let until = if self.min_trace == 0 { limit.min(LONG_RUN) } else { limit };
        if until.saturating_sub(machine.steps) > MAX_TRACE {
            let key = self.key(&machine.registers);
            if let Some(&start) = self.starts.get(&key) {
                return if self.fixed_registers_hold(machine) {
                    self.replay(start, machine, io, until)
                } else {
                    Ok(())
                };
            } else if self.is_hot(key) {
                return self.record(machine, io);
            }
        }
        while machine.steps < limit {
            if self.step(machine, io)? {
                return Ok(());
            }
        }
        Err(Stop::Fault(Fault::StepLimit { limit }))
    }

    /// Executes one instruction on the plain machine, and tells whether it jumped.
    #[inline(always)]
    fn step<I: Io>(&mut self, machine: &mut Machine, io: &mut I) -> Result<bool, Stop<I::Error>> {
        let pc = machine.registers[0];
        let (opcode, [x, y, z]) = decode(machine.cell(pc));
        let operand = |n: usize| match n {
            0 => pc.wrapping_add(2),
            _ => machine.registers[n],
        };
        let address = operand(y);
        match opcode {
            ST if self.watched[usize::from(address)] != 0 => {
                for (at, byte) in [address, address.wrapping_add(1)].into_iter().zip(operand(z).to_le_bytes())
                {
                    if machine.byte(at) != byte {
                        self.byte_changed(at);
                    }
                }
            }
            READ => (0..operand(x)).for_each(|n| self.byte_changed(address.wrapping_add(n))),
            LD if z == 0 && y != 0 && self.cursor.is_none() => {
                self.discard();
                self.cursor = Some(y);
            }
            _ => {}
        }
        Ok(machine.step(pc, io)?.wrapping_sub(pc).wrapping_sub(1) > 3)
    }

    pub fn byte_changed(&mut self, address: u16) {
        if self.watched[usize::from(address)] & FIRST != 0 {
            self.volatile[usize::from(address)] = true;
            self.discard();
        }
    }

    fn watch(&mut self, address: u16) {
        if self.watched[usize::from(address)] & FIRST == 0 {
            self.watched[usize::from(address)] |= FIRST;
            self.watched[usize::from(address.wrapping_sub(1))] |= SECOND;
            self.watch_list.push(address);
        }
    }

    fn discard(&mut self) {
        for address in self.watch_list.drain(..) {
            self.watched[usize::from(address)] = 0;
            self.watched[usize::from(address.wrapping_sub(1))] = 0;
        }
        self.constants.clear();
        self.pairs.clear();
        self.exits.clear();
        self.starts.clear();
    }

    /// Discards the traces if a register that they take as fixed has changed.
    fn fixed_registers_hold(&mut self, machine: &Machine) -> bool {
        let differs = |n: usize| u16::from(self.slots[n] as u16 != machine.registers[n]) << n;
        let changed = (0..16).map(differs).sum::<u16>() & self.fixed;
        if changed != 0 {
            self.fixed &= !changed;
            self.discard();
        }
        changed == 0
    }

    fn key(&self, registers: &[u16]) -> Key {
        Key::from(registers[0]) << 16 | Key::from(registers[self.cursor.unwrap_or(0)])
    }

    fn is_hot(&mut self, key: Key) -> bool {
        let heat = &mut self.heat[(key.wrapping_mul(0x9E37_79B1) >> 19) as usize];
        *heat = (*heat + 1) % HOT;
        *heat == 0
    }
}

/// Keys are looked up at every jump, where the standard hasher would cost more than the jump.
type Multiply = BuildHasherDefault<Multiplier>;

#[derive(Default)]
struct Multiplier(u64);

impl Hasher for Multiplier {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |sum, &byte| sum << 8 | u64::from(byte));
    }

    fn write_u32(&mut self, key: u32) {
        self.0 = key.into();
    }

    fn finish(&self) -> u64 {
        let product = self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        product ^ product >> 32
    }
}
