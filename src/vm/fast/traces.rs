//! The recorded traces, and going from one to the next.

use super::operations::{CLIPPED_BITS, Pair, Slot, Slots, next};
use crate::vm::assumptions::{Assumptions, Key, Multiply};
use crate::vm::machine::Machine;
use crate::vm::recording::{MAX_TRACE, Next};
use std::collections::HashMap;

/// Bounds the memory that traces take, and keeps their indexes within 16 bits.
const MAX_ENTRIES: usize = 60_000;
/// Takes the writes of an exit that has fewer than it has room for.
pub const SPARE_SLOT: u8 = 16;
/// How many registers an exit can bring up to date.
pub const WRITES: usize = 6;
/// A place is ripe for generated code once an exit has led there so often. To come from outside the fast traces is
/// dearer, and so counts for more.
const RIPE_EXITS: u16 = 800;
const RIPE_ENTRIES: u16 = 150;

pub struct Exit {
    /// Instructions completed between the start of the trace and here.
    pub steps: u16,
    /// The known values that the registers' slots do not hold yet.
    pub writes: [(u8, u16); WRITES],
    /// Whether the plain machine must execute the next instruction.
    pub to_plain: bool,
    /// Where this exit led last time.
    pub link: Option<(Key, u32)>,
    /// How often it has been taken, since it was last ripe.
    pub taken: u16,
}

/// Where a trace lies among the pairs, and how often it has been entered from outside the fast traces.
pub struct Start {
    pub pair: u32,
    pub entries: u16,
}

pub struct Fast {
    /// The 16 registers, the spare slot, and then the constants that operations use.
    slots: Box<Slots>,
    constants: HashMap<u16, Slot, Multiply>,
    pub pairs: Vec<Pair>,
    pub exits: Vec<Exit>,
    pub starts: HashMap<Key, Start, Multiply>,
    /// Whether there is a native tier, to which the hottest traces go.
    pub promotes: bool,
}

impl Fast {
    pub fn new(promotes: bool) -> Self {
        Self {
            slots: Box::new([0; _]),
            constants: HashMap::default(),
            pairs: Vec::new(),
            exits: Vec::new(),
            starts: HashMap::default(),
            promotes,
        }
    }

    pub fn clip(&mut self) {
        self.slots[CLIPPED_BITS] = u16::MAX.into();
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

    pub fn forget(&mut self, keys: &[Key]) {
        let before = self.starts.len();
        for key in keys {
            self.starts.remove(key);
        }
        if self.starts.len() < before {
            for exit in &mut self.exits {
                exit.link = None;
            }
        }
    }

    pub fn has(&self, key: Key) -> bool {
        self.starts.contains_key(&key)
    }

    pub fn constant(&mut self, value: u16) -> Slot {
        let fresh = Slot::from(SPARE_SLOT) + 1 + self.constants.len() as Slot;
        let slot = *self.constants.entry(value).or_insert(fresh);
        self.slots[usize::from(slot)] = value.into();
        slot
    }

    /// Runs from trace to trace, until none is recorded for the way on or `limit` is near.
    /// Returns `None` if there is no trace for the key.
    pub fn replay(
        &mut self,
        key: Key,
        assumptions: &mut Assumptions,
        machine: &mut Machine,
        limit: u64,
    ) -> Option<Next> {
        let entered = self.starts.get_mut(&key)?;
        let mut start = entered.pair;
        entered.entries += u16::from(self.promotes);
        if entered.entries == RIPE_ENTRIES {
            entered.entries = 0;
            return Some(Next::Promote);
        }
        if !assumptions.hold(machine) {
            return Some(Next::Trace);
        }
        let slots = &mut *self.slots;
        for (slot, register) in slots.iter_mut().zip(machine.registers) {
            *slot = register.into();
        }
        let cursor = assumptions.cursor.unwrap_or(0) & 15;
        let onward = loop {
            let pairs = self.pairs[start as usize..].iter();
            let exit = next(pairs, slots, &mut machine.memory, &assumptions.watched);
            let exit = &mut self.exits[usize::from(exit)];
            for &(register, value) in &exit.writes {
                slots[usize::from(register)] = value.into();
            }
            machine.steps += u64::from(exit.steps);
            if exit.to_plain {
                break Next::Plain;
            }
            if limit - machine.steps <= MAX_TRACE.into() {
                break Next::Trace;
            }
            exit.taken += u16::from(self.promotes);
            if exit.taken == RIPE_EXITS {
                exit.taken = 0;
                break Next::Promote;
            }
            let key = slots[0] << 16 | slots[cursor];
            start = match exit.link {
                Some((last, next)) if last == key => next,
                _ => match self.starts.get(&key) {
                    Some(next) => {
                        exit.link = Some((key, next.pair));
                        next.pair
                    }
                    None => break Next::Trace,
                },
            };
        };
        for (register, slot) in machine.registers.iter_mut().zip(&*slots) {
            *register = *slot as u16;
        }
        Some(onward)
    }
}
