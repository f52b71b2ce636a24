//! The machine of `docs/machine.md`. It knows nothing of Forth, files or terminals.
//!
//! [`Machine`] is the definition. [`Vm`] runs one with either engine.

mod fast;
mod machine;

pub(crate) use machine::opcode;
pub use machine::{Fault, Io, MEMORY_SIZE, Machine, Stop};

/// How instructions are executed. Both give the same state, output and count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// One instruction at a time, by [`Machine::run`].
    Plain,
    /// Hot paths are decoded once and replayed.
    #[default]
    Fast,
}

/// A machine and the engine that runs it.
pub struct Vm {
    machine: Machine,
    traces: Option<fast::Traces>,
    is_clipped: bool,
}

impl Vm {
    pub fn new(machine: Machine, engine: Engine) -> Self {
        let traces = (engine == Engine::Fast).then(fast::Traces::new);
        Self { machine, traces, is_clipped: false }
    }

    /// Under Forthkit's one different rule: LD+ reads the high byte of the cell at $FFFF as 0.
    pub(crate) fn clipped(machine: Machine) -> Self {
        Self { is_clipped: true, ..Self::new(machine, Engine::Plain) }
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The caller may change anything, so from now on the plain engine runs it.
    pub(crate) fn machine_mut(&mut self) -> &mut Machine {
        self.traces = None;
        &mut self.machine
    }

    pub fn registers_mut(&mut self) -> &mut [u16; 16] {
        &mut self.machine.registers
    }

    /// Stores bytes from outside the machine, wrapping at the end of memory.
    pub fn store(&mut self, address: u16, bytes: &[u8]) {
        for (offset, &byte) in bytes.iter().enumerate() {
            let at = address.wrapping_add(offset as u16);
            let old = std::mem::replace(&mut self.machine.memory[usize::from(at)], byte);
            if let Some(traces) = self.traces.as_mut().filter(|_| old != byte) {
                traces.byte_changed(at);
            }
        }
    }

    /// Runs one instruction at a time, showing the machine to `watch` before each.
    /// When that gives `false`, the run stops as it would at its limit.
    #[inline(always)]
    pub(crate) fn run_watched<I: Io>(
        &mut self,
        io: &mut I,
        limit: u64,
        mut watch: impl FnMut(&Machine) -> bool,
    ) -> Stop<I::Error> {
        self.traces = None;
        let mut pc = self.machine.registers[0];
        while self.machine.steps < limit && watch(&self.machine) {
            let step = if self.is_clipped {
                step_clipped(&mut self.machine, pc, io)
            } else {
                self.machine.step(pc, io)
            };
            match step {
                Ok(next) => pc = next,
                Err(stop) => return stop,
            }
        }
        Stop::Fault(Fault::StepLimit { limit })
    }

    /// As [`Machine::run`].
    pub fn run<I: Io>(&mut self, io: &mut I, limit: u64) -> Stop<I::Error> {
        match &mut self.traces {
            Some(traces) => traces.run(&mut self.machine, io, limit),
            None if self.is_clipped => self.run_watched(io, limit, |_| true),
            None => self.machine.run(io, limit),
        }
    }
}

fn step_clipped<I: Io>(machine: &mut Machine, pc: u16, io: &mut I) -> Result<u16, Stop<I::Error>> {
    let (opcode, [_, y, _]) = opcode::decode(machine.cell(pc));
    if opcode != opcode::LD || y == 0 || machine.registers[y] != u16::MAX {
        return machine.step(pc, io);
    }
    let first_byte = std::mem::take(&mut machine.memory[0]);
    let step = machine.step(pc, io);
    machine.memory[0] = first_byte;
    step
}
