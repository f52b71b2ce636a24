//! Turns the instructions that the plain machine executes into a trace.

use super::replay::{Exit, ExitId, Op};
use super::{MAX_ENTRIES, MAX_TRACE, Slot, Traces, decode};
use crate::vm::machine::{Io, Machine, Stop, compute, opcode::*};

impl Traces {
    /// Records a trace from here, executing each instruction as it goes.
    pub(super) fn record<I: Io>(&mut self, machine: &mut Machine, io: &mut I) -> Result<(), Stop<I::Error>> {
        if self.exits.len().max(self.constants.len()).max(self.ops.len() / 4) > MAX_ENTRIES {
            self.discard();
        }
        if !self.ops.is_empty() {
            self.fixed_registers_hold(machine);
        }
        self.slots[..16].copy_from_slice(&machine.registers);
        let key = self.key(&machine.registers);
        let mut recorder = Recorder::new(self, machine);
        let start = recorder.start;

        loop {
            if !recorder.translate(machine) {
                recorder.end(true);
                break;
            }
            let jumped = recorder.traces.step(machine, io)?;
            if recorder.traces.watch_list.is_empty() {
                return Ok(()); // that step discarded everything
            }
            if recorder.wrote_fixed != 0 {
                self.fixed &= !recorder.wrote_fixed;
                self.discard();
                return Ok(());
            }
            recorder.pin(0, machine.registers[0]);
            let here = recorder.traces.key(&machine.registers);
            let joins = jumped && (here == key || recorder.traces.starts.contains_key(&here));
            if joins || u64::from(recorder.steps) == MAX_TRACE {
                recorder.end(false);
                break;
            }
        }
        self.starts.insert(key, start as u32);
        Ok(())
    }
}

struct Recorder<'a> {
    traces: &'a mut Traces,
    start: usize,
    steps: u16,
    known: [Option<u16>; 16],
    /// A bit for each known register whose slot does not hold its value yet.
    pending: u16,
    wrote_fixed: u16,
}

impl<'a> Recorder<'a> {
    fn new(traces: &'a mut Traces, machine: &Machine) -> Self {
        let given = traces.fixed | 1 | 1 << traces.cursor.unwrap_or(0);
        Self {
            start: traces.ops.len(),
            traces,
            steps: 0,
            known: std::array::from_fn(|n| (given >> n & 1 != 0).then_some(machine.registers[n])),
            pending: 0,
            wrote_fixed: 0,
        }
    }

    /// Appends the next instruction, unless only the plain machine can execute it.
    fn translate(&mut self, machine: &Machine) -> bool {
        let pc = machine.registers[0];
        let (opcode, [x, y, z]) = decode(machine, pc);
        let next = pc.wrapping_add(if matches!(opcode, IN | OUT) { 1 } else { 2 });
        let mut now = machine.registers;
        now[0] = next;
        self.traces.watch(pc);
        self.traces.watch(next.wrapping_sub(1));
        if matches!(opcode, HALT | READ | WRITE) || (opcode == DIV && now[x] == 0) {
            return false;
        }

        let steers = |n: usize| n == 0 || Some(n) == self.traces.cursor;
        let (y_steers, z_steers) = (steers(y), steers(z));
        if opcode == LD && y_steers {
            self.pin(y, now[y]);
        }
        let declines = matches!(opcode, ST | DIV | IN | OUT);
        let exit = if declines { self.exit(true) } else { 0 };
        self.set(0, next);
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
                self.produce(z, [y, x], Op::CopyIfZero);
            }
            IN => self.produce(x, [0, 0], |x, _, _| Op::Input(x, exit)),
            OUT => {
                let slot = self.slot(x);
                self.traces.ops.push(Op::Output(slot, exit));
            }
            _ => self.arithmetic(opcode, [z, y, x], exit),
        }
        true
    }

    fn load(&mut self, [z, y, x]: [usize; 3], steering: Option<u16>, machine: &Machine) {
        let is_steady = |at: u16| !self.traces.volatile[usize::from(at)];
        match steering.filter(|&at| is_steady(at) && is_steady(at.wrapping_add(1))) {
            Some(at) => {
                self.traces.watch(at);
                self.traces.watch(at.wrapping_add(1));
                self.set(z, machine.cell(at));
            }
            None if self.known[y].is_none() && self.known[x] != Some(0) && x != z => {
                return self.produce(z, [y, x], |z, _, x| Op::LoadAndAdd(z, y as u8, x));
            }
            None => self.produce(z, [y, y], |z, y, _| Op::Load(z, y)),
        }
        self.arithmetic(ADD, [y, y, x], 0);
    }

    fn store(&mut self, [z, y, x]: [usize; 3], exit: ExitId) {
        let (value, address) = (self.slot(z), self.slot(y));
        match self.traces.ops[self.start..].last_mut() {
            Some(last @ &mut Op::Sub(to, from, by)) if Slot::from(to) == address && from == address => {
                *last = Op::SubAndStore(to, by, value, exit);
            }
            _ => self.traces.ops.push(Op::Store(value, address, exit)),
        }
        self.arithmetic(ADD, [y, y, x], 0);
    }

    fn arithmetic(&mut self, opcode: u8, [z, y, x]: [usize; 3], exit: ExitId) {
        match (self.known[y], self.known[x]) {
            (Some(left), Some(right)) => self.set(z, compute(opcode, left, right)),
            (_, Some(0)) if matches!(opcode, ADD | SUB) => self.copy(z, y),
            _ => self.produce(z, [y, x], |z, y, x| match opcode {
                ADD => Op::Add(z, y, x),
                SUB => Op::Sub(z, y, x),
                MUL => Op::Mul(z, y, x),
                DIV => Op::Div(z, y, x, exit),
                NAND => Op::Nand(z, y, x),
                SHL => Op::Shl(z, y, x),
                _ => Op::Shr(z, y, x),
            }),
        }
    }

    fn copy(&mut self, z: usize, y: usize) {
        match self.known[y] {
            Some(value) => self.set(z, value),
            None if z == y => {}
            None => self.produce(z, [y, y], |z, y, _| Op::Copy(z, y)),
        }
    }

    /// Appends an operation that gives `z` a value known only when it runs.
    fn produce(&mut self, z: usize, [y, x]: [usize; 2], op: impl FnOnce(u8, Slot, Slot) -> Op) {
        let op = op(z as u8, self.slot(y), self.slot(x));
        self.traces.ops.push(op);
        self.wrote_fixed |= self.traces.fixed & 1 << z;
        self.known[z] = None;
        self.pending &= !(1 << z);
    }

    fn set(&mut self, register: usize, value: u16) {
        if self.known[register] != Some(value) {
            self.wrote_fixed |= self.traces.fixed & 1 << register;
            self.known[register] = Some(value);
            self.pending |= 1 << register;
        }
    }

    /// Writes a known value into its register's slot.
    fn settle(&mut self, register: usize) {
        if self.pending >> register & 1 != 0 {
            let constant = self.slot(register);
            self.traces.ops.push(Op::Copy(register as u8, constant));
        }
    }

    /// Makes a register known, by leaving the trace whenever it holds another value.
    fn pin(&mut self, register: usize, value: u16) {
        if self.known[register].is_none() {
            let op = Op::ExitUnlessEqual(register as Slot, self.constant(value), self.exit(false));
            self.traces.ops.push(op);
            self.known[register] = Some(value);
        }
    }

    /// Follows a conditional jump the way it goes now, with an exit for the other way.
    fn branch(&mut self, [z, y, x]: [usize; 3], jumps: bool) {
        let (condition, zero) = (x as Slot, self.constant(0));
        if jumps {
            let op = Op::ExitUnlessEqual(condition, zero, self.exit(false));
            self.traces.ops.push(op);
            self.copy(z, y);
        } else {
            let before = (self.known, self.pending);
            self.copy(z, y);
            let op = Op::ExitIfEqual(condition, zero, self.exit(false));
            self.traces.ops.push(op);
            (self.known, self.pending) = before;
        }
    }

    fn end(&mut self, to_plain: bool) {
        let exit = self.exit(to_plain);
        self.traces.ops.push(Op::Exit(exit));
    }

    fn exit(&mut self, to_plain: bool) -> ExitId {
        let Traces { exits, writes, .. } = &mut *self.traces;
        let first = writes.len() as u32;
        let pending = (0..16).filter(|&n| self.pending >> n & 1 != 0);
        writes.extend(pending.filter_map(|n| Some((n, self.known[usize::from(n)]?))));
        exits.push(Exit { steps: self.steps, writes: (first, writes.len() as u32), to_plain, link: None });
        (exits.len() - 1) as ExitId
    }

    fn slot(&mut self, register: usize) -> Slot {
        self.known[register].map_or(register as Slot, |value| self.constant(value))
    }

    fn constant(&mut self, value: u16) -> Slot {
        let fresh = (16 + self.traces.constants.len()) as Slot;
        let slot = *self.traces.constants.entry(value).or_insert(fresh);
        self.traces.slots[usize::from(slot)] = value;
        slot
    }
}
