//! The fast and native engines: the choice between a trace, a recording and the plain machine.
//!
//! Code climbs from the plain machine to a fast trace, and on the native engine from there to generated code.
//! Each step is taken once it has been run often enough to pay for that.

use super::assumptions::{Assumptions, Key};
use super::fast::Fast;
use super::machine::{Io, Machine, Stop};
use super::native::Native;
use super::recording::{EXCHANGE_STEPS, EngineResult, MAX_TRACE, Next, exchange};

/// Long traces run faster, and short ones are recorded sooner. So traces end where they meet another until a run has
/// lasted this long, and those of the highest tier are then recorded anew with a least length.
const LONG_RUN: u64 = 20_000_000;
const LONG_FAST_TRACE: u16 = 150;
const LONG_NATIVE_TRACE: u16 = 350;
/// In a long run code skips the fast tier, while compiling has cost less than one part in this many.
const COMPILING_SHARE: u64 = 200;

/// The engine that a trace is recorded for.
#[derive(Clone, Copy, PartialEq)]
enum Tier {
    Fast,
    Native,
}

pub struct Tracer {
    pub assumptions: Assumptions,
    fast: Fast,
    /// It is set up for the first trace that deserves it.
    native: Option<Native>,
    /// What generated code has cost in all, in instructions of the plain machine.
    compiling_cost: u64,
    is_long_run: bool,
}

impl Tracer {
    pub fn new(compiles: bool) -> Self {
        Self {
            assumptions: Assumptions::new(),
            fast: Fast::new(compiles),
            native: None,
            compiling_cost: 0,
            is_long_run: false,
        }
    }

    /// Returns the fast engine with the book images' rule that the cell at $FFFF reads as 0.
    pub fn clipped() -> Self {
        let mut tracer = Self::new(false);
        tracer.assumptions.is_clipped = true;
        tracer.fast.clip();
        tracer
    }

    /// Runs by traces, with the same results as [`Machine::run`].
    pub fn run<I: Io>(&mut self, machine: &mut Machine, io: &mut I, limit: u64) -> Stop<I::Error> {
        loop {
            if let Err(stop) = self.advance(machine, io, limit) {
                return stop;
            }
        }
    }

    fn advance<I: Io>(&mut self, machine: &mut Machine, io: &mut I, limit: u64) -> EngineResult<(), I> {
        let until = limit.min(self.horizon(machine.steps));
        if self.assumptions.has_outdated_traces() {
            self.discard_traces(machine.steps);
        }
        if until.saturating_sub(machine.steps) <= MAX_TRACE.into() {
            return self.assumptions.run_plainly(machine, io, limit);
        }
        let key = self.assumptions.key(&machine.registers);
        let next = if let Some(native) = self.native.as_mut().filter(|native| native.has(key)) {
            native.replay(key, &mut self.assumptions, machine, io, until)
        } else if let Some(next) = self.fast.replay(key, &mut self.assumptions, machine, until) {
            next
        } else if self.assumptions.is_hot(machine) {
            let is_affordable = self.fast.promotes
                && self.is_long_run
                && machine.steps / COMPILING_SHARE > self.compiling_cost;
            return self.record(if is_affordable { Tier::Native } else { Tier::Fast }, machine, io);
        } else {
            return self.assumptions.run_plainly(machine, io, limit);
        };
        match next {
            Next::Trace => Ok(()),
            Next::Plain => self.step(machine, io, limit),
            Next::Promote => self.record(Tier::Native, machine, io),
        }
    }

    /// Executes what a trace has left to the plain machine.
    fn step<I: Io>(&mut self, machine: &mut Machine, io: &mut I, limit: u64) -> EngineResult<(), I> {
        let has_room = limit - machine.steps >= EXCHANGE_STEPS.into();
        if has_room && exchange(&self.assumptions, machine, io).is_some() {
            return Ok(());
        }
        self.assumptions.step(machine, io)?;
        Ok(())
    }

    /// The count of instructions up to which today's traces serve.
    fn horizon(&mut self, steps: u64) -> u64 {
        if self.is_long_run {
            return u64::MAX;
        }
        if steps.saturating_add(MAX_TRACE.into()) < LONG_RUN {
            return LONG_RUN;
        }
        self.is_long_run = true;
        self.assumptions.is_broken = true;
        u64::MAX
    }

    fn discard_traces(&mut self, steps: u64) {
        if self.assumptions.is_broken {
            self.assumptions.renew(steps);
            self.fast.clear();
            if let Some(native) = &mut self.native {
                native.clear();
            }
            return;
        }
        let outdated = self.assumptions.take_outdated();
        self.fast.forget(&outdated);
        if let Some(native) = &mut self.native {
            native.forget(&outdated);
        }
    }

    /// Records a trace from here, executing each instruction as it goes.
    fn record<I: Io>(&mut self, tier: Tier, machine: &mut Machine, io: &mut I) -> EngineResult<(), I> {
        let key = self.assumptions.key(&machine.registers);
        if self.is_compiled(key) || !self.assumptions.hold(machine) {
            return Ok(());
        }
        if tier == Tier::Native && self.native.is_none() {
            self.native = Native::new();
            self.fast.promotes = self.native.is_some();
        }
        let outcome = match &mut self.native {
            Some(native) if tier == Tier::Native => {
                let min_trace = if self.is_long_run { LONG_NATIVE_TRACE } else { 0 };
                let cost = self.assumptions.cost;
                self.fast.forget(&[key]);
                let outcome = native.record(key, min_trace, &mut self.assumptions, machine, io);
                self.compiling_cost += self.assumptions.cost - cost;
                outcome
            }
            native => {
                let is_compiled = |key| native.as_ref().is_some_and(|native| native.has(key));
                let min_trace = if self.is_long_run && !self.fast.promotes { LONG_FAST_TRACE } else { 0 };
                self.fast.record(key, min_trace, &mut self.assumptions, machine, io, is_compiled)
            }
        };
        if let Some(native) = &mut self.native {
            native.review(&mut self.assumptions);
        }
        let is_recorded = self.is_compiled(key) || self.fast.has(key);
        self.assumptions.settle(is_recorded.then_some(key));
        outcome
    }

    fn is_compiled(&self, key: Key) -> bool {
        self.native.as_ref().is_some_and(|native| native.has(key))
    }
}
