//! What the engines take as known while they record a trace. Each is checked rather than trusted:
//! - registers that no recorded instruction has written;
//! - the *cursor*, the register through which the program loads its jumps. Its value is part
//!   of a trace's key;
//! - memory that is read through the program counter or the cursor. Those bytes are watched.
//!
//! A change of a watched byte ends the traces that depend on it. When anything else no longer holds,
//! the assumptions are *broken*, and the engine discards every trace.

use super::machine::{Fault, Io, MEMORY_SIZE, Machine, Stop, opcode::*};
use std::hash::{BuildHasherDefault, Hasher};

/// Arrivals at a place before it is worth recording.
const HOT: u8 = 8;
const HEAT_BITS: u32 = 13;
/// Spreads keys over a table: 2 to the 32, divided by the golden ratio.
pub const SPREAD: u32 = 0x9E37_79B1;
/// The same for 64 bits.
const WIDE_SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
/// An instruction that goes no further than this has not jumped, but at most skipped a cell of data.
const LONGEST_STEP: u16 = 4;
/// Recording may take one part in this many of a run whose traces keep being discarded.
const RECORDING_SHARE: u64 = 4;
/// A byte that has changed under traces so often is read afresh from then on. Once may be a word that was forgotten.
const VOLATILE: u8 = 2;

/// The marks of a watched byte, and of the one before it, at which a cell that holds it may start.
const FIRST: u8 = 1;
const SECOND: u8 = 2;
/// The mark of the cell that wraps, which is always left to the plain machine.
const WRAPS: u8 = 4;

/// A program counter and a cursor value.
pub type Key = u32;
/// A mark for each address.
/// Not 0 where the plain machine must store a cell. The extra byte lets two marks be read at once.
pub type Watched = [u8; MEMORY_SIZE + 1];

pub struct Assumptions {
    /// A bit for each register that is taken to keep its value in `values`.
    pub fixed: u16,
    values: [u16; 16],
    pub cursor: Option<usize>,
    pub watched: Box<Watched>,
    /// Whether the plain machine keeps the book images' rule that the cell at $FFFF reads as 0.
    pub is_clipped: bool,
    /// For each address, how often the cell there is listed in `readers` and `fresh`.
    uses: Vec<u32>,
    /// Each trace, with the cells that it takes as known.
    readers: Vec<(Key, Vec<u16>)>,
    /// Those of the trace that is being recorded.
    pub fresh: Vec<u16>,
    /// Watched bytes that have changed, and whose traces are still to be discarded.
    changed: Vec<u16>,
    /// How often each byte has changed under a trace.
    changes: Vec<u8>,
    heat: Box<[u8; 1 << HEAT_BITS]>,
    pub is_broken: bool,
    /// What today's traces have cost, in instructions of the plain machine.
    pub cost: u64,
    /// The count of instructions from which the engine records.
    recording_from: u64,
}

impl Assumptions {
    pub fn new() -> Self {
        let mut watched = Box::new([0; _]);
        watched[MEMORY_SIZE - 1] = WRAPS;
        Self {
            is_clipped: false,
            fixed: !1,
            values: [0; 16],
            cursor: None,
            watched,
            uses: vec![0; MEMORY_SIZE],
            readers: Vec::new(),
            fresh: Vec::new(),
            changed: Vec::new(),
            changes: vec![0; MEMORY_SIZE],
            heat: Box::new([0; _]),
            is_broken: false,
            cost: 0,
            recording_from: 0,
        }
    }

    /// Starts afresh once the traces are discarded. If they did not last long enough to pay for
    /// themselves, the plain machine gets a turn, so that code which keeps changing is not slow.
    pub fn renew(&mut self, steps: u64) {
        for (_, cells) in std::mem::take(&mut self.readers) {
            self.release(&cells);
        }
        self.changed.clear();
        let paid_off = self.recording_from.saturating_add(RECORDING_SHARE * self.cost);
        self.cost = 0;
        self.recording_from = steps.max(paid_off);
        self.is_broken = false;
    }

    /// Whether something has happened that the traces must not outlive.
    pub fn has_outdated_traces(&self) -> bool {
        self.is_broken || !self.changed.is_empty()
    }

    /// Returns the traces that depend on bytes that have changed, and watches no more for them.
    pub fn take_outdated(&mut self) -> Vec<Key> {
        let mut outdated = Vec::new();
        for address in std::mem::take(&mut self.changed) {
            // With no early way out, the search is done many cells at a time.
            let holds_it = |cells: &[u16]| {
                cells.iter().fold(false, |found, &cell| found | (address.wrapping_sub(cell) <= 1))
            };
            for (key, cells) in self.readers.extract_if(.., |(_, cells)| holds_it(cells)).collect::<Vec<_>>()
            {
                self.release(&cells);
                outdated.push(key);
            }
        }
        outdated
    }

    /// Ends a recording, which has given a trace for this key or none.
    pub fn settle(&mut self, key: Option<Key>) {
        let cells = std::mem::take(&mut self.fresh);
        match key {
            Some(key) => self.readers.push((key, cells)),
            None => self.release(&cells),
        }
    }

    /// Runs the plain machine for the rest of its turn, or else up to the next jump.
    pub fn run_plainly<I: Io>(
        &mut self,
        machine: &mut Machine,
        io: &mut I,
        limit: u64,
    ) -> Result<(), Stop<I::Error>> {
        if self.is_resting(machine) && !self.is_clipped {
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
        let next = if self.is_clipped { machine.step_clipped(pc, io)? } else { machine.step(pc, io)? };
        Ok(next.wrapping_sub(pc).wrapping_sub(1) >= LONGEST_STEP)
    }

    pub fn byte_changed(&mut self, address: u16) {
        if self.watched[usize::from(address)] & FIRST != 0 {
            let changes = &mut self.changes[usize::from(address)];
            *changes = changes.saturating_add(1);
            // An instruction is watched though it be volatile, and one that keeps changing calls for a rest.
            self.is_broken |= *changes > VOLATILE;
            self.changed.push(address);
        }
    }

    /// Takes a cell as known, unless it is volatile.
    pub fn watch_if_steady(&mut self, address: u16) -> bool {
        let is_steady =
            [address, address.wrapping_add(1)].iter().all(|&at| self.changes[usize::from(at)] < VOLATILE);
        if is_steady {
            self.watch(address);
        }
        is_steady
    }

    pub fn watch(&mut self, cell: u16) {
        self.fresh.push(cell);
        self.uses[usize::from(cell)] += 1;
        if self.uses[usize::from(cell)] == 1 {
            self.mark_around(cell);
        }
    }

    fn release(&mut self, cells: &[u16]) {
        for &cell in cells {
            self.uses[usize::from(cell)] -= 1;
            if self.uses[usize::from(cell)] == 0 {
                self.mark_around(cell);
            }
        }
    }

    /// Brings the marks up to date for each cell that overlaps this one.
    fn mark_around(&mut self, cell: u16) {
        let is_watched =
            |byte: u16| self.uses[usize::from(byte)] + self.uses[usize::from(byte.wrapping_sub(1))] > 0;
        for address in [cell.wrapping_sub(1), cell, cell.wrapping_add(1)] {
            let first = if is_watched(address) { FIRST } else { 0 };
            let second = if is_watched(address.wrapping_add(1)) { SECOND } else { 0 };
            let marks = &mut self.watched[usize::from(address)];
            *marks = *marks & WRAPS | first | second;
        }
    }

    /// Notes that a trace writes a register.
    pub fn unfix(&mut self, register: usize) {
        self.is_broken |= self.fixed & 1 << register != 0;
        self.fixed &= !(1 << register);
    }

    /// Tells whether the traces may run on these registers, or another be recorded beside them.
    pub fn hold(&mut self, machine: &Machine) -> bool {
        if self.readers.is_empty() {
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

/// A hasher that only multiplies.
/// Keys are looked up at every jump, where the standard hasher would cost more than the jump.
pub type Multiply = BuildHasherDefault<Multiplier>;

#[derive(Default)]
pub struct Multiplier(u64);

impl Hasher for Multiplier {
    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(size_of::<u64>()) {
            let word = chunk.iter().rfold(0, |word, &byte| word << u8::BITS | u64::from(byte));
            self.0 = (self.0 ^ word).wrapping_mul(WIDE_SPREAD);
        }
    }

    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> u32::BITS
    }
}
