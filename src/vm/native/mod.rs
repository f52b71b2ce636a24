//! The native engine: it records hot paths as the fast engine does, and compiles them to x86-64.
//!
//! `record` builds a graph of `values`, with what `memory` and `stacks` know. `schedule` orders it,
//! `emit` and `compute` write the code, and `executable` runs it. Traces jump straight to each other.

#![allow(clippy::useless_conversion, reason = "dynasm converts each register that is chosen at run time")]

mod compute;
mod context;
mod emit;
mod executable;
mod memory;
mod record;
mod schedule;
mod stacks;
mod trace;
mod values;

use super::machine::{Io, Machine};
use super::premises::{Key, Multiply, Premises};
use super::tracing::{Progress, Tracer};
use executable::Executable;
use record::Recorder;
use stacks::Stacks;
use std::collections::HashSet;
use trace::{MAX_TRACE, Onward};

/// What it takes to compile one instruction, and to start on a trace, in instructions of the plain machine.
const INSTRUCTION_COST: u64 = 60;
const TRACE_COST: u64 = 5000;

pub struct Native {
    pub premises: Premises,
    stacks: Stacks,
    executable: Executable,
    starts: HashSet<Key, Multiply>,
}

impl Native {
    /// Gives `None` where the system refuses executable memory.
    pub fn new() -> Option<Self> {
        let executable = Executable::new()?;
        Some(Self {
            premises: Premises::new(),
            stacks: Stacks::default(),
            executable,
            starts: HashSet::default(),
        })
    }
}

impl Tracer for Native {
    const MAX_TRACE: u64 = MAX_TRACE as u64;
    type Start = Key;

    fn premises(&mut self) -> &mut Premises {
        &mut self.premises
    }

    fn is_full(&self) -> bool {
        self.executable.is_full()
    }

    fn discard_traces(&mut self) {
        if !self.starts.is_empty() {
            self.starts.clear();
            self.executable.clear();
        }
    }

    fn start_of(&self, key: Key) -> Option<Key> {
        self.starts.get(&key).copied()
    }

    fn replay(&mut self, key: Key, machine: &mut Machine, until: u64) -> bool {
        let budget = until - machine.steps - Self::MAX_TRACE;
        let budget = budget.min(u32::MAX.into()) as i64;
        let context =
            self.executable.run(key, budget, machine.registers, &mut machine.memory, &self.premises.watched);
        machine.steps += budget.abs_diff(context.budget);
        machine.registers = context.registers.map(|value| value as u16);
        machine.registers[self.premises.cursor.unwrap_or(0)] = context.key as u16;
        machine.registers[0] = (context.key >> 16) as u16;
        if context.onward == Onward::Strayed as u32 && !self.stacks.survive_stray() {
            self.premises.is_broken = true;
        }
        context.onward != Onward::Trace as u32
    }

    fn record<I: Io>(&mut self, key: Key, machine: &mut Machine, io: &mut I) -> Progress<I> {
        let start = machine.steps;
        let recorder = Recorder::new(&mut self.premises, &mut self.stacks, machine);
        let trace = recorder.record(machine, io, |key| self.starts.contains(&key))?;
        self.premises.cost += INSTRUCTION_COST * (machine.steps - start);
        if let Some(trace) = trace {
            self.premises.cost += TRACE_COST;
            if !self.executable.add(key, trace) {
                self.premises.is_broken = true;
            }
            self.starts.insert(key);
        }
        Ok(())
    }
}
