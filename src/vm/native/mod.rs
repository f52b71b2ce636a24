//! The native engine: it compiles to x86-64 the paths that stay hot in the fast engine (see `vm/tracing.rs`).
//!
//! A *trace* is one straight path of up to `MAX_TRACE` instructions, recorded while the plain machine executes them. It
//! follows jumps. Where the path could have gone another way, the trace has a *guard* that leaves by an *exit*, which
//! writes the registers back. Traces jump straight to each other, so a hot loop never returns to Rust.
//!
//! A trace is made in four steps.
//!
//! 1. `record` turns each instruction into a node of the graph in `values`, which simplifies as it grows. Whatever
//!    `vm/assumptions.rs` takes as fixed, such as the cells of a thread, becomes a constant. So in threaded code the jump
//!    to the next word and each literal cost nothing.
//! 2. `memory` remembers what the trace has loaded and stored, so a value that is pushed and popped stays in a register.
//!    That needs proof that other stores miss it. `stacks` checks once for each trace that a stack pointer lies in its
//!    *window*, an aligned block of memory, and `confinement` guards that any other address lies away from the stacks
//!    and the variables in use.
//! 3. `schedule` drops the values that nothing uses, and leaves to an exit those that only the exit needs.
//! 4. `emit` and `compute` write the machine code, with the registers that `context` lists. `executable` maps and calls it.
//!
//! Each assumption is checked and never trusted. A store into a byte that a trace took as constant leaves the trace,
//! the plain machine performs it, and the traces that depended on it are discarded. So results and instruction counts
//! are exactly those of the plain machine, even for code that modifies itself.

#![allow(clippy::useless_conversion, reason = "dynasm converts each register that is chosen at run time")]

mod compute;
mod confinement;
mod context;
mod emit;
mod executable;
mod memory;
mod record;
mod schedule;
mod stacks;
mod trace;
mod values;

use super::assumptions::{Assumptions, Key};
use super::machine::{Io, Machine};
use super::recording::{EngineResult, MAX_TRACE, Next};
use executable::Executable;
use record::NativeRecorder;
use stacks::Stacks;
use trace::Onward;

/// What it takes to compile one instruction, and to start on a trace, in instructions of the plain machine.
const INSTRUCTION_COST: u64 = 60;
const TRACE_COST: u64 = 5000;

pub struct Native {
    stacks: Stacks,
    executable: Executable,
}

impl Native {
    /// Returns `None` where the system refuses executable memory.
    pub fn new() -> Option<Self> {
        Some(Self { stacks: Stacks::default(), executable: Executable::new()? })
    }

    pub fn has(&self, key: Key) -> bool {
        self.executable.has(key)
    }

    pub fn clear(&mut self) {
        self.executable.clear();
    }

    pub fn forget(&mut self, keys: &[Key]) {
        self.executable.forget(keys);
    }

    /// Breaks the assumptions if what has just been recorded, in either tier, leaves the generated code no room.
    pub fn review(&mut self, assumptions: &mut Assumptions) {
        let is_clear = self.stacks.stay_clear(&assumptions.fresh);
        assumptions.is_broken |= !is_clear || self.executable.is_full();
    }

    /// Runs from trace to trace, but not past `until`.
    pub fn replay<I: Io>(
        &mut self,
        key: Key,
        assumptions: &mut Assumptions,
        machine: &mut Machine,
        io: &mut I,
        until: u64,
    ) -> Next {
        if !assumptions.hold(machine) {
            return Next::Trace;
        }
        let budget = until - machine.steps - u64::from(MAX_TRACE);
        let budget = budget.min(u32::MAX.into()) as i64;
        let context = self.executable.run(key, budget, machine, &assumptions.watched, io);
        machine.steps += budget.abs_diff(context.budget);
        machine.registers = context.registers.map(|value| value as u16);
        machine.registers[assumptions.cursor.unwrap_or(0)] = context.key as u16;
        machine.registers[0] = (context.key >> 16) as u16;
        if context.onward == Onward::Strayed as u32 && !self.stacks.survive_stray() {
            assumptions.is_broken = true;
        }
        if context.onward == Onward::Trace as u32 { Next::Trace } else { Next::Plain }
    }

    /// Records a trace from here, executing each instruction as it goes.
    pub fn record<I: Io>(
        &mut self,
        key: Key,
        min_trace: u16,
        assumptions: &mut Assumptions,
        machine: &mut Machine,
        io: &mut I,
    ) -> EngineResult<(), I> {
        let start = machine.steps;
        let recorder = NativeRecorder::new(assumptions, &mut self.stacks, machine);
        let trace = recorder.record(min_trace, machine, io, |key| self.executable.has(key))?;
        assumptions.cost += INSTRUCTION_COST * (machine.steps - start);
        if let Some(trace) = trace {
            assumptions.cost += TRACE_COST;
            assumptions.is_broken |= !self.executable.add(key, trace);
        }
        Ok(())
    }
}
