//! The machine of `docs/machine.md`. It knows nothing of Forth, files or terminals.
//!
//! [`Machine`] is the definition. [`Vm`] runs one with any engine.

mod assumptions;
mod exchange;
mod fast;
mod machine;
mod memory;
#[cfg_attr(not(all(feature = "native", target_arch = "x86_64")), path = "no_native.rs")]
mod native;
mod recording;
mod tracing;

pub(crate) use exchange::Exchange;
pub(crate) use machine::opcode;
pub use machine::{Fault, Io, MEMORY_SIZE, Machine, Stop};
pub(crate) use memory::Memory;
use native::Native;
use tracing::Tracer;

/// How instructions are executed. All give the same state, output and count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// One instruction at a time, by [`Machine::run`].
    Plain,
    /// Hot paths are decoded once and replayed.
    #[default]
    Fast,
    /// As `Fast`, but the hottest paths are compiled to the host's own code where that is possible.
    Native,
}

impl Engine {
    /// Whether this build has the engine, and this processor and system can run it.
    pub fn is_available(self) -> bool {
        self != Self::Native || Native::new().is_some()
    }
}

enum Running {
    Plain,
    /// Forthkit's one different rule: LD+ reads the high byte of the cell at $FFFF as 0.
    Clipped,
    Traced(Box<Tracer>),
}

/// A machine and the engine that runs it.
pub struct Vm {
    machine: Machine,
    running: Running,
}

impl Vm {
    pub fn new(machine: Machine, engine: Engine) -> Self {
        let running = match engine {
            Engine::Plain => Running::Plain,
            Engine::Fast | Engine::Native => Running::Traced(Box::new(Tracer::new(engine == Engine::Native))),
        };
        Self { machine, running }
    }

    pub(crate) fn clipped(machine: Machine) -> Self {
        Self { machine, running: Running::Clipped }
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// Returns the machine for changing. The caller may change anything, so from now on the plain engine runs it.
    pub(crate) fn machine_mut(&mut self) -> &mut Machine {
        if !matches!(self.running, Running::Clipped) {
            self.running = Running::Plain;
        }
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
            if old != byte
                && let Running::Traced(tracer) = &mut self.running
            {
                tracer.assumptions.byte_changed(at);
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
        let is_clipped = matches!(self.running, Running::Clipped);
        let machine = self.machine_mut();
        let mut pc = machine.registers[0];
        while machine.steps < limit && watch(machine) {
            let step = if is_clipped { step_clipped(machine, pc, io) } else { machine.step(pc, io) };
            match step {
                Ok(next) => pc = next,
                Err(stop) => return stop,
            }
        }
        Stop::Fault(Fault::StepLimit { limit })
    }

    /// Runs on the chosen engine, with the same results as [`Machine::run`].
    pub fn run<I: Io>(&mut self, io: &mut I, limit: u64) -> Stop<I::Error> {
        match &mut self.running {
            Running::Plain => self.machine.run(io, limit),
            Running::Clipped => self.run_watched(io, limit, |_| true),
            Running::Traced(tracer) => tracer.run(&mut self.machine, io, limit),
        }
    }
}

#[inline(never)]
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
