//! The operations of a trace, and the code that executes them two at a time.
//!
//! Each pair of kinds has a function of its own, which ends by calling the next
//! pair's. That is one indirect jump for two operations, each with its own history
//! in the branch predictor. A trace is short, so the calls need not be tail calls.

use crate::vm::Memory;
use crate::vm::assumptions::Watched;
use crate::vm::machine::{compute, opcode::*};

/// An index into `Slots`.
pub type Slot = u16;

/// An index into `Fast::exits`.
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

/// The values of a running trace.
/// Slots hold 16-bit values in 32 bits, which processors forward from store to load sooner.
pub type Slots = [u32; 1 << 16];
/// The slot that holds which bits a load from $FFFF leaves out. No constant gets this far.
pub const CLIPPED_BITS: usize = u16::MAX as usize;
type Run = fn(&Pair, std::slice::Iter<Pair>, &mut Slots, &mut Memory, &Watched) -> ExitId;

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

/// Goes on to the next pair of operations. Every trace ends in an `EXIT`, so there always is a next pair.
#[inline(always)]
pub fn next(
    mut rest: std::slice::Iter<Pair>,
    slots: &mut Slots,
    memory: &mut Memory,
    watched: &Watched,
) -> ExitId {
    rest.next().map_or(0, |pair| (pair.run)(pair, rest, slots, memory, watched))
}

fn run<const A: u8, const B: u8>(
    pair: &Pair,
    rest: std::slice::Iter<Pair>,
    slots: &mut Slots,
    memory: &mut Memory,
    watched: &Watched,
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
fn execute<const KIND: u8>(op: &Op, slots: &mut Slots, memory: &mut Memory, watched: &Watched) -> bool {
    let [z, y, x] = [usize::from(op.z), usize::from(op.y), usize::from(op.x)];
    let left = slots[y];
    let right = slots[x];
    match KIND {
        EXIT => return false,
        EXIT_IF_EQUAL => return left != right,
        EXIT_UNLESS_EQUAL => return left == right,
        COPY => slots[z] = left,
        CP => slots[z] = std::hint::select_unpredictable(right == 0, left, slots[z]),
        LD => slots[z] = load(memory, slots, left as u16).into(),
        POP => {
            slots[y] = (left + right) & 0xFFFF;
            slots[z] = load(memory, slots, left as u16).into();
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
fn load(memory: &Memory, slots: &Slots, address: u16) -> u16 {
    match memory[usize::from(address)..].first_chunk() {
        Some(&bytes) => u16::from_le_bytes(bytes),
        None => {
            std::hint::cold_path();
            u16::from_le_bytes([memory[0xFFFF], memory[0]]) & !slots[CLIPPED_BITS] as u16
        }
    }
}

/// Declines a store that wraps or is watched, which the plain machine then makes.
#[inline(always)]
fn store(memory: &mut Memory, watched: &Watched, address: u16, value: u16) -> bool {
    match memory[usize::from(address)..].first_chunk_mut() {
        Some(bytes) if watched[usize::from(address)] == 0 => {
            *bytes = value.to_le_bytes();
            true
        }
        _ => false,
    }
}
