//! Turns the instructions that the plain machine executes into a trace.

use super::operations::{ExitId, Op, Pair, Slot, kind::*};
use super::traces::{Exit, Fast, SPARE_SLOT, Start, WRITES};
use crate::vm::assumptions::{Assumptions, Key};
use crate::vm::machine::{Io, Machine, compute, opcode::*};
use crate::vm::recording::{EngineResult, Fetched, MAX_TRACE, fetch};

/// What it takes to record one instruction, in instructions of the plain machine.
const INSTRUCTION_COST: u64 = 16;

impl Fast {
    /// Records a trace from here, executing each instruction as it goes.
    /// One shorter than `min_trace` goes on where it meets another.
    pub fn record<I: Io>(
        &mut self,
        key: Key,
        min_trace: u16,
        assumptions: &mut Assumptions,
        machine: &mut Machine,
        io: &mut I,
        is_compiled: impl Fn(Key) -> bool,
    ) -> EngineResult<(), I> {
        let known = assumptions.given(machine);
        let mut recorder =
            Recorder { traces: self, assumptions, ops: Vec::new(), steps: 0, known, pending: 0 };
        let to_plain = loop {
            recorder.assumptions.cost += INSTRUCTION_COST;
            if !recorder.translate(machine) {
                break true;
            }
            let jumped = recorder.assumptions.step(machine, io)?;
            if recorder.assumptions.has_outdated_traces() {
                return Ok(());
            }
            recorder.pin(0, machine.registers[0]);
            let here = recorder.assumptions.key(&machine.registers);
            let joins = jumped && (here == key || recorder.traces.has(here) || is_compiled(here));
            if (joins && recorder.steps >= min_trace) || recorder.steps == MAX_TRACE {
                break false;
            }
        };
        let exit = recorder.exit(to_plain);
        let mut ops = recorder.ops;
        ops.extend([(EXIT, Op { exit, ..Op::default() }); 2]);
        self.starts.insert(key, Start { pair: self.pairs.len() as u32, entries: 0 });
        self.pairs.extend(ops.as_chunks().0.iter().map(|&pair| Pair::new(pair)));
        assumptions.is_broken |= self.is_full();
        Ok(())
    }
}

struct Recorder<'a> {
    traces: &'a mut Fast,
    assumptions: &'a mut Assumptions,
    ops: Vec<(u8, Op)>,
    steps: u16,
    known: [Option<u16>; 16],
    /// A bit for each known register whose slot does not hold its value yet.
    pending: u16,
}

impl Recorder<'_> {
    /// Appends the next instruction, unless only the plain machine can execute it.
    fn translate(&mut self, machine: &Machine) -> bool {
        let Some(Fetched { pc, opcode, fields: [x, y, z], now }) = fetch(self.assumptions, machine) else {
            return false;
        };

        let y_steers = self.assumptions.steers(y);
        let z_steers = self.assumptions.steers(z);
        if opcode == LD && y_steers {
            self.pin(y, now[y]);
        }
        let exit = if matches!(opcode, ST | DIV) { self.exit(true) } else { 0 };
        self.set(0, now[0]);
        self.steps += 1;
        match opcode {
            LDC => self.set(x, machine.byte(pc.wrapping_add(1)) as i8 as u16),
            LD => self.load([z, y, x], y_steers.then_some(now[y]), machine),
            ST => self.store([z, y, x], exit),
            CP if self.known[x] == Some(0) => self.copy(z, y),
            CP if self.known[x].is_some() => {}
            CP if z_steers && self.known[y].is_some() => self.branch([z, y, x], now[x] == 0),
            CP => {
                self.settle(z);
                self.produce(CP, [z, y, x], 0);
            }
            _ => self.arithmetic(opcode, [z, y, x], exit),
        }
        true
    }

    fn load(&mut self, [z, y, x]: [usize; 3], steering: Option<u16>, machine: &Machine) {
        if let Some(at) = steering
            && at != u16::MAX
            && self.assumptions.watch_if_steady(at)
        {
            self.set(z, machine.cell(at));
        } else if self.known[y].is_none() && self.known[x] != Some(0) && z != x && z != y {
            return self.produce(POP, [z, y, x], 0);
        } else {
            self.produce(LD, [z, y, y], 0);
        }
        self.arithmetic(ADD, [y, y, x], 0);
    }

    fn store(&mut self, [z, y, x]: [usize; 3], exit: ExitId) {
        let value = self.slot(z);
        let address = self.slot(y);
        match self.ops.last_mut() {
            Some((kind @ SUB, op)) if op.z == address && op.y == address => {
                *kind = PUSH;
                *op = Op { z: value, exit, ..*op };
            }
            _ => self.ops.push((ST, Op { z: value, y: address, x: 0, exit })),
        }
        self.arithmetic(ADD, [y, y, x], 0);
    }

    fn arithmetic(&mut self, opcode: u8, [z, y, x]: [usize; 3], exit: ExitId) {
        match (self.known[y], self.known[x]) {
            (Some(left), Some(right)) => self.set(z, compute(opcode, left, right)),
            (_, Some(0)) if matches!(opcode, ADD | SUB) => self.copy(z, y),
            _ => self.produce(opcode, [z, y, x], exit),
        }
    }

    fn copy(&mut self, z: usize, y: usize) {
        match self.known[y] {
            Some(value) => self.set(z, value),
            None if z == y => {}
            None => self.produce(COPY, [z, y, y], 0),
        }
    }

    /// Appends an operation that gives `z` a value known only when it runs.
    fn produce(&mut self, kind: u8, [z, y, x]: [usize; 3], exit: ExitId) {
        let op = Op { z: z as Slot, y: self.slot(y), x: self.slot(x), exit };
        self.ops.push((kind, op));
        self.assumptions.unfix(z);
        self.known[z] = None;
        self.pending &= !(1 << z);
    }

    fn set(&mut self, register: usize, value: u16) {
        if self.known[register] != Some(value) {
            self.assumptions.unfix(register);
            self.known[register] = Some(value);
            self.pending |= 1 << register;
        }
    }

    /// Writes a known value into its register's slot.
    fn settle(&mut self, register: usize) {
        if self.pending >> register & 1 != 0 {
            let op = Op { z: register as Slot, y: self.slot(register), ..Op::default() };
            self.ops.push((COPY, op));
            self.pending &= !(1 << register);
        }
    }

    /// Makes a register known, by leaving the trace whenever it holds another value.
    fn pin(&mut self, register: usize, value: u16) {
        if self.known[register].is_none() {
            self.guard(EXIT_UNLESS_EQUAL, register, value);
            self.known[register] = Some(value);
        }
    }

    /// Follows a conditional jump the way it goes now, with an exit for the other way.
    fn branch(&mut self, [z, y, x]: [usize; 3], jumps: bool) {
        if jumps {
            self.guard(EXIT_UNLESS_EQUAL, x, 0);
            self.copy(z, y);
        } else {
            let known = self.known[z];
            let was_pending = self.pending & 1 << z;
            self.copy(z, y);
            self.guard(EXIT_IF_EQUAL, x, 0);
            self.known[z] = known;
            self.pending = self.pending & !(1 << z) | was_pending;
        }
    }

    fn guard(&mut self, kind: u8, register: usize, value: u16) {
        let op = Op { z: 0, y: register as Slot, x: self.traces.constant(value), exit: self.exit(false) };
        self.ops.push((kind, op));
    }

    /// Settles what an exit has no room for, but never a register that a jump may set.
    fn exit(&mut self, to_plain: bool) -> ExitId {
        for register in 1..16 {
            if self.pending.count_ones() as usize > WRITES && !self.assumptions.steers(register) {
                self.settle(register);
            }
        }
        let pending = (0..16).filter(|&n| self.pending >> n & 1 != 0);
        let mut values = pending.filter_map(|n| Some((n, self.known[usize::from(n)]?)));
        let writes = std::array::from_fn(|_| values.next().unwrap_or((SPARE_SLOT, 0)));
        self.traces.exits.push(Exit { steps: self.steps, writes, to_plain, link: None, taken: 0 });
        (self.traces.exits.len() - 1) as ExitId
    }

    fn slot(&mut self, register: usize) -> Slot {
        self.known[register].map_or(register as Slot, |value| self.traces.constant(value))
    }
}
