//! The fast engine: it records the hot paths of a program and replays them.
//!
//! A *trace* is a straight run of decoded operations that follows jumps. While one is recorded,
//! whatever the [premises](super::premises) make known is worked out once and leaves no operation.
//! Where the path could have gone another way stands a guard, which leaves by an *exit* that knows
//! the exact registers and instruction count.

mod operations;
mod record;
mod traces;

use super::machine::{Io, Machine, Stop};
use super::premises::Premises;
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

    pub fn run<I: Io>(&mut self, machine: &mut Machine, io: &mut I, limit: u64) -> Stop<I::Error> {
        loop {
            if let Err(stop) = self.advance(machine, io, limit) {
                return stop;
            }
        }
    }

    fn advance<I: Io>(
        &mut self,
        machine: &mut Machine,
        io: &mut I,
        limit: u64,
    ) -> Result<(), Stop<I::Error>> {
        let Self { premises, traces, min_trace } = self;
        if *min_trace == 0 && machine.steps.saturating_add(MAX_TRACE) >= LONG_RUN {
            (*min_trace, premises.is_broken) = (LONG_TRACE, true);
        }
        if premises.is_broken || traces.is_full() {
            premises.renew(machine.steps);
            traces.clear();
        }
        let until = if *min_trace == 0 { limit.min(LONG_RUN) } else { limit };
        if until.saturating_sub(machine.steps) > MAX_TRACE {
            if let Some(&start) = traces.starts.get(&premises.key(&machine.registers)) {
                if premises.hold(machine) && traces.replay(start, machine, premises, until) {
                    premises.step(machine, io)?;
                }
                return Ok(());
            } else if premises.is_hot(machine) && premises.hold(machine) {
                return record::record(traces, premises, machine, io, *min_trace);
            }
        }
        premises.run_plainly(machine, io, limit)
    }
}
