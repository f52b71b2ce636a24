//! The fast engine: it records the hot paths of a program and replays them.
//!
//! A *trace* is a straight run of decoded operations that follows jumps. While one is recorded,
//! whatever the [premises](super::premises) make known is worked out once and leaves no operation.
//! Where the path could have gone another way stands a guard, which leaves by an *exit* that knows
//! the exact registers and instruction count.

mod operations;
mod record;
mod traces;

use super::machine::{Io, Machine};
use super::premises::{Key, Premises};
use super::tracing::{Progress, Tracer};
use traces::{MAX_TRACE, Traces};

/// Exits are dear, and so is recording. Traces end where they meet another until a run
/// has lasted this long, and are then recorded anew with at least `LONG_TRACE` instructions.
const LONG_RUN: u64 = 20_000_000;
const LONG_TRACE: u16 = 150;

pub struct Fast {
    pub premises: Premises,
    traces: Traces,
    min_trace: u16,
}

impl Fast {
    pub fn new() -> Self {
        Self { premises: Premises::new(), traces: Traces::new(), min_trace: 0 }
    }
}

impl Tracer for Fast {
    const MAX_TRACE: u64 = MAX_TRACE;
    type Start = u32;

    fn premises(&mut self) -> &mut Premises {
        &mut self.premises
    }

    fn is_full(&self) -> bool {
        self.traces.is_full()
    }

    fn discard_traces(&mut self) {
        self.traces.clear();
    }

    fn start_of(&self, key: Key) -> Option<u32> {
        self.traces.starts.get(&key).copied()
    }

    fn replay(&mut self, start: u32, machine: &mut Machine, until: u64) -> bool {
        self.traces.replay(start, machine, &self.premises, until)
    }

    fn record<I: Io>(&mut self, key: Key, machine: &mut Machine, io: &mut I) -> Progress<I> {
        record::record(key, &mut self.traces, &mut self.premises, machine, io, self.min_trace)
    }

    fn horizon(&mut self, steps: u64) -> u64 {
        if self.min_trace == 0 && steps.saturating_add(MAX_TRACE) >= LONG_RUN {
            self.min_trace = LONG_TRACE;
            self.premises.is_broken = true;
        }
        if self.min_trace == 0 { LONG_RUN } else { u64::MAX }
    }
}
