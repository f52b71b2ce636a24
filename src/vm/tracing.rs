//! What the fast and native engines share: the choice between a trace, a recording and the plain machine,
//! and the fetch with which the recording of an instruction starts.

use super::machine::{Io, Machine, Stop, opcode::*};
use super::premises::{Key, Premises};

/// Going on, or why the machine stopped.
pub type Progress<I> = Result<(), Stop<<I as Io>::Error>>;

/// An engine that records hot paths as traces.
pub trait Tracer {
    /// No trace is longer, so the step limit needs one check for each.
    const MAX_TRACE: u64;
    /// Where a trace is found.
    type Start;

    fn premises(&mut self) -> &mut Premises;
    fn is_full(&self) -> bool;
    fn discard_traces(&mut self);
    fn start_of(&self, key: Key) -> Option<Self::Start>;
    /// Runs from trace to trace, but not past `until`. Tells whether the plain machine must execute the next instruction.
    fn replay(&mut self, start: Self::Start, machine: &mut Machine, until: u64) -> bool;
    /// Records a trace from here, executing each instruction as it goes.
    fn record<I: Io>(&mut self, key: Key, machine: &mut Machine, io: &mut I) -> Progress<I>;

    /// The count of instructions up to which today's traces serve.
    fn horizon(&mut self, _steps: u64) -> u64 {
        u64::MAX
    }

    /// As [`Machine::run`].
    fn run<I: Io>(&mut self, machine: &mut Machine, io: &mut I, limit: u64) -> Stop<I::Error> {
        loop {
            if let Err(stop) = self.advance(machine, io, limit) {
                return stop;
            }
        }
    }

    fn advance<I: Io>(&mut self, machine: &mut Machine, io: &mut I, limit: u64) -> Progress<I> {
        let until = limit.min(self.horizon(machine.steps));
        if self.premises().is_broken || self.is_full() {
            self.premises().renew(machine.steps);
            self.discard_traces();
        }
        if until.saturating_sub(machine.steps) > Self::MAX_TRACE {
            let key = self.premises().key(&machine.registers);
            if let Some(start) = self.start_of(key) {
                if self.premises().hold(machine) && self.replay(start, machine, until) {
                    self.premises().step(machine, io)?;
                }
                return Ok(());
            }
            if self.premises().is_hot(machine) && self.premises().hold(machine) {
                return self.record(key, machine, io);
            }
        }
        self.premises().run_plainly(machine, io, limit)
    }
}

/// The instruction that a recorder is about to translate.
pub struct Fetched {
    pub pc: u16,
    pub opcode: u8,
    /// x, y and z.
    pub fields: [usize; 3],
    /// The registers as the instruction sees them, with the program counter past it.
    pub now: [u16; 16],
}

/// Watches the next instruction. Gives `None` if only the plain machine can execute it.
pub fn fetch(premises: &mut Premises, machine: &Machine) -> Option<Fetched> {
    let pc = machine.registers[0];
    let (opcode, fields) = decode(machine.cell(pc));
    let mut now = machine.registers;
    now[0] = pc.wrapping_add(2);
    premises.watch(pc);
    let needs_plain = matches!(opcode, HALT | IN..) || (opcode == DIV && now[fields[0]] == 0);
    (!needs_plain).then_some(Fetched { pc, opcode, fields, now })
}
