//! The recorded traces, and going from one to the next.

use super::operations::{Pair, Slot, Slots, next};
use crate::vm::machine::Machine;
use crate::vm::premises::{Key, Multiply, Premises};
use std::collections::HashMap;

pub const MAX_TRACE: u64 = 400;
/// Bounds the memory that traces take, and keeps their indexes within 16 bits.
const MAX_ENTRIES: usize = 60_000;
/// Takes the writes of an exit that has fewer than it has room for.
pub const SPARE_SLOT: u8 = 16;
/// How many registers an exit can bring up to date.
pub const WRITES: usize = 6;

pub struct Exit {
    /// Instructions completed between the start of the trace and here.
    pub steps: u16,
    /// The known values that the registers' slots do not hold yet.
    pub writes: [(u8, u16); WRITES],
    /// Whether the plain machine must execute the next instruction.
    pub to_plain: bool,
    /// Where this exit led last time.
    pub link: Option<(Key, u32)>,
}

pub struct Traces {
    /// The 16 registers, the spare slot, and then the constants that operations use.
    slots: Box<Slots>,
    constants: HashMap<u16, Slot, Multiply>,
    pub pairs: Vec<Pair>,
    pub exits: Vec<Exit>,
    pub starts: HashMap<Key, u32, Multiply>,
}

impl Traces {
    pub fn new() -> Self {
        Self {
            slots: Box::new([0; _]),
            constants: HashMap::default(),
            pairs: Vec::new(),
            exits: Vec::new(),
            starts: HashMap::default(),
        }
    }

    pub fn is_full(&self) -> bool {
        self.exits.len().max(self.constants.len()).max(self.pairs.len()) > MAX_ENTRIES
    }

    pub fn clear(&mut self) {
        self.constants.clear();
        self.pairs.clear();
        self.exits.clear();
        self.starts.clear();
    }

    pub fn constant(&mut self, value: u16) -> Slot {
        let fresh = Slot::from(SPARE_SLOT) + 1 + self.constants.len() as Slot;
        let slot = *self.constants.entry(value).or_insert(fresh);
        self.slots[usize::from(slot)] = value.into();
        slot
    }

    /// Runs from trace to trace, until none is recorded for the way on or `limit` is near.
    /// Tells whether the plain machine must execute the next instruction.
    pub fn replay(&mut self, mut start: u32, machine: &mut Machine, premises: &Premises, limit: u64) -> bool {
        let slots = &mut *self.slots;
        slots[..16].copy_from_slice(&machine.registers.map(u32::from));
        let cursor = premises.cursor.unwrap_or(0) & 15;
        let to_plain = loop {
            let pairs = self.pairs[start as usize..].iter();
            let exit = next(pairs, slots, &mut machine.memory, &premises.watched);
            let exit = &mut self.exits[usize::from(exit)];
            for (register, value) in exit.writes {
                slots[usize::from(register)] = value.into();
            }
            machine.steps += u64::from(exit.steps);
            if exit.to_plain || limit - machine.steps <= MAX_TRACE {
                break exit.to_plain;
            }
            let key = slots[0] << 16 | slots[cursor];
            start = match exit.link {
                Some((last, next)) if last == key => next,
                _ => match self.starts.get(&key) {
                    Some(&next) => {
                        exit.link = Some((key, next));
                        next
                    }
                    None => break false,
                },
            };
        };
        machine.registers = std::array::from_fn(|n| slots[n] as u16);
        to_plain
    }
}
