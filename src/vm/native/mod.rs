//! The native engine: it records hot paths as the fast engine does, and compiles them to x86-64.
//!
//! `record` builds a graph of `values`, with what `memory`, `stacks` and `confinement` know. `schedule` orders it,
//! `emit` and `compute` write the code, and `executable` runs it. Traces jump straight to each other.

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
