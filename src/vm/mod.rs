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
    Traced(Box<Tracer>),
}

/// A machine and the engine that runs it.
pub struct Vm {
    machine: Machine,
    running: Running,
    /// Whether it keeps Forthkit's one different rule, by which LD+ reads the high byte of the cell at $FFFF as 0.
    is_clipped: bool,
}

impl Vm {
    pub fn new(machine: Machine, engine: Engine) -> Self {
        let running = match engine {
            Engine::Plain => Running::Plain,
            Engine::Fast | Engine::Native => Running::Traced(Box::new(Tracer::new(engine == Engine::Native))),
        };
        Self { machine, running, is_clipped: false }
    }

    /// Returns a machine on which the cell at $FFFF reads as 0. The native engine cannot do that, so the fast one stands in.
    pub(crate) fn clipped(machine: Machine, engine: Engine) -> Self {
        let running = if engine == Engine::Plain {
            Running::Plain
        } else {
            Running::Traced(Box::new(Tracer::clipped()))
        };
        Self { machine, running, is_clipped: true }
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// Returns the machine for changing. The caller may change anything, so from now on the plain engine runs it.
    pub(crate) fn machine_mut(&mut self) -> &mut Machine {
        self.running = Running::Plain;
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
        let is_clipped = self.is_clipped;
        let machine = self.machine_mut();
        let mut pc = machine.registers[0];
        while machine.steps < limit && watch(machine) {
            let step = if is_clipped { machine.step_clipped(pc, io) } else { machine.step(pc, io) };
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
            Running::Plain if self.is_clipped => self.run_watched(io, limit, |_| true),
            Running::Plain => self.machine.run(io, limit),
            Running::Traced(tracer) => tracer.run(&mut self.machine, io, limit),
        }
    }
}
