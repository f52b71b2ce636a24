//! The operations of a trace, and the code that executes them two at a time.
//!
//! Each pair of kinds has a function of its own, which ends by calling the next
//! pair's. That is one indirect jump for two operations, each with its own history
//! in the branch predictor. A trace is short, so the calls need not be tail calls.

use super::{Key, MAX_TRACE, Slot, Traces};
use crate::vm::machine::{Io, MEMORY_SIZE, Machine, Stop, compute, opcode::*};

/// An index into `Traces::exits`.
pub type ExitId = u16;

/// The kinds of operation. `LD`, `ST`, `CP` and `ADD` to `SHR` keep their opcodes,
/// though `LD` and `ST` do not step their pointer.
pub mod kind {
    pub const EXIT: u8 = 0;
    pub const COPY: u8 = 1;
    /// `LD`, and then y += x.
    pub const POP: u8 = 12;
    /// y -= x, and then `ST`.
    pub const PUSH: u8 = 13;
    pub const EXIT_IF_EQUAL: u8 = 14;
    pub const EXIT_UNLESS_EQUAL: u8 = 15;
}
use kind::*;

#[derive(Clone, Copy, Default)]
pub struct Op {
    pub z: Slot,
    pub y: Slot,
    pub x: Slot,
    pub exit: ExitId,
}

pub struct Pair {
    run: Run,
    ops: [Op; 2],
}

impl Pair {
    pub fn new([(first, a), (second, b)]: [(u8, Op); 2]) -> Self {
        Self { run: RUNS[usize::from(first)][usize::from(second)], ops: [a, b] }
    }
}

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

/// Slots hold 16-bit values in 32 bits, which processors forward from store to load sooner.
pub type Slots = [u32; 1 << 16];
type Memory = [u8; MEMORY_SIZE];
type Run = fn(&Pair, std::slice::Iter<Pair>, &mut Slots, &mut Memory, &Memory) -> ExitId;

/// An array of what a macro makes of each kind.
macro_rules! for_each_kind {
    ($make:ident) => {
        for_each_kind!($make: 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
    };
    ($make:ident: $($kind:literal)*) => {
        [$($make!($kind)),*]
    };
}

const RUNS: [[Run; 16]; 16] = {
    macro_rules! row_of {
        ($first:literal) => {
            row::<$first>()
        };
    }
    for_each_kind!(row_of)
};

const fn row<const FIRST: u8>() -> [Run; 16] {
    macro_rules! run_of {
        ($second:literal) => {
            run::<FIRST, $second>
        };
    }
    for_each_kind!(run_of)
}

impl Traces {
    /// Runs from trace to trace, until none is recorded for the way on or `limit` is near.
    pub(super) fn replay<I: Io>(
        &mut self,
        mut start: u32,
        machine: &mut Machine,
        io: &mut I,
        limit: u64,
    ) -> Result<(), Stop<I::Error>> {
        let slots = &mut *self.slots;
        slots[..16].copy_from_slice(&machine.registers.map(u32::from));
        let cursor = self.cursor.unwrap_or(0) & 15;
        let to_plain = loop {
            let pairs = self.pairs[start as usize..].iter();
            let exit = next(pairs, slots, &mut machine.memory, &self.watched);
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
                    Some(&next) => exit.link.insert((key, next)).1,
                    None => break false,
                },
            };
        };
        machine.registers = std::array::from_fn(|n| slots[n] as u16);
        if to_plain {
            self.step(machine, io)?;
        }
        Ok(())
    }
}

/// Every trace ends in an `EXIT`, so there always is a next pair.
#[inline(always)]
fn next(
    mut rest: std::slice::Iter<Pair>,
    slots: &mut Slots,
    memory: &mut Memory,
    watched: &Memory,
) -> ExitId {
    rest.next().map_or(0, |pair| (pair.run)(pair, rest, slots, memory, watched))
}

fn run<const A: u8, const B: u8>(
    pair: &Pair,
    rest: std::slice::Iter<Pair>,
    slots: &mut Slots,
    memory: &mut Memory,
    watched: &Memory,
) -> ExitId {
    if !execute::<A>(&pair.ops[0], slots, memory, watched) {
        std::hint::cold_path();
        return pair.ops[0].exit;
    }
    if !execute::<B>(&pair.ops[1], slots, memory, watched) {
        std::hint::cold_path();
        return pair.ops[1].exit;
    }
    next(rest, slots, memory, watched)
}

/// Tells whether the trace goes on.
#[inline(always)]
fn execute<const KIND: u8>(op: &Op, slots: &mut Slots, memory: &mut Memory, watched: &Memory) -> bool {
    let [z, y, x] = [op.z, op.y, op.x].map(usize::from);
    let (left, right) = (slots[y], slots[x]);
    match KIND {
        EXIT => return false,
        EXIT_IF_EQUAL => return left != right,
        EXIT_UNLESS_EQUAL => return left == right,
        COPY => slots[z] = left,
        CP => slots[z] = std::hint::select_unpredictable(right == 0, left, slots[z]),
        LD => slots[z] = load(memory, left as u16).into(),
        POP => {
            slots[y] = (left + right) & 0xFFFF;
            slots[z] = load(memory, left as u16).into();
        }
        ST => return store(memory, watched, left as u16, slots[z] as u16),
        PUSH => {
            let address = left.wrapping_sub(right) & 0xFFFF;
            slots[y] = address;
            return store(memory, watched, address as u16, slots[z] as u16);
        }
        DIV if right == 0 => return false,
        _ => slots[z] = compute(KIND, left as u16, right as u16).into(),
    }
    true
}

#[inline(always)]
fn load(memory: &Memory, address: u16) -> u16 {
    match memory[usize::from(address)..].first_chunk() {
        Some(&bytes) => u16::from_le_bytes(bytes),
        None => {
            std::hint::cold_path();
            u16::from_le_bytes([memory[0xFFFF], memory[0]])
        }
    }
}

/// Declines a store that wraps or is watched, which the plain machine then makes.
#[inline(always)]
fn store(memory: &mut Memory, watched: &Memory, address: u16, value: u16) -> bool {
    match memory[usize::from(address)..].first_chunk_mut() {
        Some(bytes) if watched[usize::from(address)] == 0 => {
            *bytes = value.to_le_bytes();
            true
        }
        _ => false,
    }
}
