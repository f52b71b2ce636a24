//! Turns the instructions that the plain machine executes into a trace.

use super::memory::{KnownMemory, is_within_reach};
use super::stacks::{Stacks, WINDOW};
use super::trace::{NativeExit, Onward, Trace, TraceStep};
use super::values::{Graph, Id, Node, Operator, Relation, Test, Value};
use crate::vm::assumptions::{Assumptions, Key};
use crate::vm::machine::{Io, Machine, opcode::*};
use crate::vm::recording::{EXCHANGE_STEPS, EngineResult, Exchanged, Fetched, MAX_TRACE, exchange, fetch};

const LOW_BYTE: u16 = 0xFF;
/// A check of the stacks is no deeper. A value may use one node many times, so a search with no bound could be endless.
const MAX_CHECK_DEPTH: u8 = 4;

/// A stack pointer at the start of the trace, and the offsets from it that must be in its window.
struct Pointer {
    input: Id,
    window: u16,
    /// Its value while the trace is recorded.
    now: u16,
    lowest: i16,
    highest: i16,
}

pub struct NativeRecorder<'a> {
    assumptions: &'a mut Assumptions,
    stacks: &'a mut Stacks,
    graph: Graph,
    memory: KnownMemory,
    start: [u16; 16],
    inputs: [Value; 16],
    registers: [Value; 16],
    pointers: Vec<Pointer>,
    steps: u16,
}

impl<'a> NativeRecorder<'a> {
    pub fn new(assumptions: &'a mut Assumptions, stacks: &'a mut Stacks, machine: &Machine) -> Self {
        let mut graph = Graph::default();
        let mut inputs = [Value::constant(0); 16];
        for (register, given) in assumptions.given(machine).into_iter().enumerate() {
            inputs[register] = match given {
                Some(value) => Value::constant(value),
                None => graph.add(Node::Input(register)),
            };
        }
        let mut recorder = Self {
            assumptions,
            stacks,
            graph,
            memory: KnownMemory::default(),
            start: machine.registers,
            inputs,
            registers: inputs,
            pointers: Vec::new(),
            steps: 0,
        };
        for register in 0..inputs.len() {
            recorder.adopt(register);
        }
        recorder
    }

    /// Records from here, executing each instruction as it goes. Returns no trace if the assumptions no longer hold.
    /// One shorter than `min_trace` goes on where it meets another.
    pub fn record<I: Io>(
        mut self,
        min_trace: u16,
        machine: &mut Machine,
        io: &mut I,
        is_recorded: impl Fn(Key) -> bool,
    ) -> EngineResult<Option<Trace>, I> {
        let key = self.assumptions.key(&machine.registers);
        let onward = loop {
            let jumped = if let Some(fetched) = fetch(self.assumptions, machine) {
                self.translate(&fetched, machine);
                self.assumptions.step(machine, io)?
            } else if let Some(exchanged) = self.try_exchange(machine, io) {
                self.exchange(exchanged, machine.registers[0]);
                false
            } else {
                break Onward::Plain;
            };
            if self.assumptions.has_outdated_traces() {
                return Ok(None);
            }
            let here = self.assumptions.key(&machine.registers);
            let may_end = if here == key {
                self.steps >= min_trace / 2
            } else {
                self.steps >= min_trace && is_recorded(here)
            };
            if jumped && (may_end || self.has_lost_a_stack()) || self.steps + EXCHANGE_STEPS > MAX_TRACE {
                break Onward::Trace;
            }
            self.pin(0, machine.registers[0]);
        };
        Ok(Some(self.finish(onward)))
    }

    fn finish(mut self, onward: Onward) -> Trace {
        let last = TraceStep::Leave(self.exit(onward));
        self.registers = self.inputs;
        self.steps = 0;
        let guards: Vec<TraceStep> = self.pointers.iter().map(|pointer| self.entry_guard(pointer)).collect();
        let confined = self.memory.confinements.iter().map(|confinement| confinement.base);
        let bases = self.pointers.iter().map(|pointer| pointer.input).chain(confined).collect();
        let steps = guards.into_iter().chain(self.memory.into_steps()).chain([last]).collect();
        Trace { graph: self.graph, steps, bases }
    }

    fn entry_guard(&self, pointer: &Pointer) -> TraceStep {
        let margin = pointer.lowest.unsigned_abs();
        let place = Value { node: Some(pointer.input), offset: (pointer.window + margin).wrapping_neg() };
        let test = Test(place, Relation::Below, Value::constant(WINDOW - margin));
        TraceStep::Guard { test, outcome: true, exit: self.exit(Onward::Strayed) }
    }

    /// Treats a register as a stack pointer, if it started in its window.
    fn adopt(&mut self, register: usize) {
        let now = self.start[register];
        if let Some(input) = self.inputs[register].node
            && let Some(window) = self.stacks.windows[register]
            && now & !(WINDOW - 1) == window
            && self.pointers.iter().all(|pointer| pointer.input != input)
        {
            self.pointers.push(Pointer { input, window, now, lowest: 0, highest: 0 });
            self.memory.windows.push((input, window));
        }
    }

    /// Whether a stack pointer is no longer known to lie in its window.
    /// A new trace finds a stack pointer in its window again.
    fn has_lost_a_stack(&self) -> bool {
        let is_lost = |(input, value): (&Value, &Value)| {
            self.memory.window_of(*input).is_some() && self.memory.window_of(*value).is_none()
        };
        self.inputs.iter().zip(&self.registers).any(is_lost)
    }

    fn try_exchange<I: Io>(&mut self, machine: &mut Machine, io: &mut I) -> Option<Exchanged> {
        let second = machine.registers[0].wrapping_add(2);
        if decode(machine.cell(second)).0 != READ {
            return None;
        }
        self.assumptions.watch(second);
        exchange(self.assumptions, machine, io)
    }

    fn exchange(&mut self, Exchanged { registers, stored }: Exchanged, next: u16) {
        self.memory.exchange(registers.map(|n| self.registers[n]), stored, self.exit(Onward::Plain));
        self.registers[0] = Value::constant(next);
        self.steps += EXCHANGE_STEPS;
    }

    /// Appends an instruction that does not reach the host.
    fn translate(&mut self, fetched: &Fetched, machine: &Machine) {
        let &Fetched { pc, opcode, fields: [x, y, z], now } = fetched;
        if opcode == LD && self.assumptions.steers(y) && y != 0 {
            self.pin(y, now[y]);
        }
        let operand = |n: usize| if n == 0 { Value::constant(now[0]) } else { self.registers[n] };
        let [left, right, third] = [y, x, z].map(operand);

        // What may leave the trace before the instruction comes first, while the registers are as they were.
        let result = match opcode {
            LDC => Value::constant(machine.byte(pc.wrapping_add(1)) as i8 as u16),
            LD if self.assumptions.steers(y) && self.assumptions.watch_if_steady(now[y]) => {
                Value::constant(machine.cell(now[y]))
            }
            LD => self.memory.load(&mut self.graph, left),
            ST => self.store(y, left, third, now[y]),
            CP => third,
            _ => self.arithmetic(opcode, left, right),
        };
        self.registers[0] = Value::constant(now[0]);
        self.steps += 1;
        match opcode {
            CP => self.copy_if_zero(z, left, right, now[x] == 0),
            _ => self.set(if opcode == LDC { x } else { z }, result),
        }
        if matches!(opcode, LD | ST) {
            let stepped = self.graph.arithmetic(ADD, self.registers[y], self.registers[x]);
            self.set(y, stepped);
        }
    }

    fn store(&mut self, register: usize, address: Value, value: Value, now: u16) -> Value {
        // A store just below where its own register started is a push.
        if address.node.is_some()
            && address.node == self.inputs[register].node
            && (address.offset as i16) < 0
            && is_within_reach(address)
        {
            self.stacks.offer(register, self.start[register], self.assumptions);
            self.adopt(register);
        }
        // Where the guard fails another trace starts with this store, and so that one must not have the guard.
        if self.steps > 0 && self.memory.is_loose(address, now) {
            let exit = self.exit(Onward::Trace);
            self.memory.confine(&mut self.graph, address, now, exit);
        }
        let exit = self.memory.window_of(address).is_none().then(|| self.exit(Onward::Plain));
        self.memory.store(&self.graph, address, value, exit);
        value
    }

    fn arithmetic(&mut self, opcode: u8, left: Value, right: Value) -> Value {
        if opcode == DIV {
            let (test, is_zero) = self.graph.is_zero(right);
            self.guard(test, !is_zero, Onward::Plain);
        }
        if opcode == NAND
            && let Some(mask) = right.known()
            && mask % WINDOW == 0
            && self.high_bits(left, false, MAX_CHECK_DEPTH).is_some()
            && let Some(bits) = self.high_bits(left, true, MAX_CHECK_DEPTH)
        {
            return Value::constant(!(bits & mask));
        }
        let result = self.graph.arithmetic(opcode, left, right);
        match self.graph.node(result) {
            Some(Node::Binary(Operator::And, cell, mask)) if mask.known() == Some(LOW_BYTE) => {
                self.memory.low_byte(&mut self.graph, cell).unwrap_or(result)
            }
            _ => result,
        }
    }

    /// The bits above a window's size, where they follow from stack pointers alone. That is how a
    /// program's checks of its stacks come to cost nothing. `rely` makes the trace check what this assumes.
    fn high_bits(&mut self, value: Value, rely: bool, depth: u8) -> Option<u16> {
        match self.graph.node(value) {
            Some(Node::Binary(op @ (Operator::And | Operator::Xor), left, right)) => {
                let depth = depth.checked_sub(1)?;
                let left = self.high_bits(left, rely, depth)?;
                let right = self.high_bits(right, rely, depth)?;
                return Some(if op == Operator::And { left & right } else { left ^ right });
            }
            _ if value.node.is_none() => return value.known(),
            _ => {}
        }
        let pointer = self.pointers.iter_mut().find(|pointer| Some(pointer.input) == value.node)?;
        let window = pointer.window;
        let offset = value.offset as i16;
        if !is_within_reach(value) || pointer.now.wrapping_add(value.offset) & !(WINDOW - 1) != window {
            return None;
        }
        if rely {
            pointer.lowest = pointer.lowest.min(offset);
            // A stack is often nearly empty, and the trace may leave before it pops, so this check waits until here.
            if offset > pointer.highest {
                pointer.highest = offset;
                let bound = Value::constant(window + (WINDOW - value.offset));
                self.guard(Test(Value { offset: 0, ..value }, Relation::Below, bound), true, Onward::Plain);
            }
        }
        Some(window)
    }

    /// A choice of where to go, or of a stack pointer, is followed the way that it goes now.
    fn copy_if_zero(&mut self, target: usize, value: Value, condition: Value, copies: bool) {
        let (test, is_zero) = self.graph.is_zero(condition);
        let old = self.registers[target];
        let [yes, no] = if is_zero { [value, old] } else { [old, value] };
        let choice = self.graph.select(test, yes, no);
        self.set(target, choice);
        if (self.assumptions.steers(target) || self.stacks.windows[target].is_some()) && yes != no {
            self.guard(test, is_zero == copies, Onward::Trace);
        }
    }

    fn set(&mut self, register: usize, value: Value) {
        if self.registers[register] != value {
            self.registers[register] = value;
            self.assumptions.unfix(register);
        }
    }

    /// Makes a register known, by leaving the trace whenever it holds another value.
    fn pin(&mut self, register: usize, value: u16) {
        let (test, is_zero) = self.graph.is_zero(self.registers[register].plus(value.wrapping_neg()));
        self.guard(test, is_zero, Onward::Trace);
        self.registers[register] = Value::constant(value);
    }

    fn guard(&mut self, test: Test, outcome: bool, onward: Onward) {
        if self.graph.outcome(test).is_none() {
            let registers = self.registers;
            self.registers = registers.map(|value| self.graph.given(value, test, !outcome));
            self.memory.steps.push(TraceStep::Guard { test, outcome, exit: self.exit(onward) });
            self.registers = registers.map(|value| self.graph.given(value, test, outcome));
            self.graph.learn(test, outcome);
        }
    }

    fn exit(&self, onward: Onward) -> NativeExit {
        let has_changed = |&n: &usize| self.registers[n] != self.inputs[n] && !self.assumptions.steers(n);
        let mut writes = Vec::with_capacity(self.registers.len());
        writes.extend((0..16).filter(has_changed).map(|n| (n, self.registers[n])));
        let pc = self.registers[0];
        let cursor = self.registers[self.assumptions.cursor.unwrap_or(0)];
        NativeExit { writes, pc, cursor, steps: self.steps, onward }
    }
}
