//! Holds the engines equal.

use super::BareIo;
use forthstrap::vm::{Engine, Fault, Machine, Stop, Vm};

/// In a run that has lasted so long, the native engine compiles all that is hot at once.
const LONG_RUN: u64 = 1 << 40;

/// Runs on each engine, in slices that end at the given limits, and demands the same at each.
#[track_caller]
pub fn run_all(machine: &Machine, io: &BareIo, limits: &[u64]) -> (Machine, BareIo, Stop<()>) {
    let mut plain = Vm::new(machine.clone(), Engine::Plain);
    let mut plain_io = io.clone();
    let mut last = Stop::Io(());
    let starts = [(Engine::Fast, 0), (Engine::Native, 0), (Engine::Native, LONG_RUN)];
    let mut others = starts.map(|(engine, head_start)| {
        let machine = Machine { steps: machine.steps + head_start, ..machine.clone() };
        (engine, Vm::new(machine, engine), io.clone(), head_start)
    });
    for &limit in limits {
        last = plain.run(&mut plain_io, limit);
        for (engine, vm, io, head_start) in &mut others {
            let stop = match vm.run(io, limit.saturating_add(*head_start)) {
                Stop::Fault(Fault::StepLimit { .. }) => Stop::Fault(Fault::StepLimit { limit }),
                stop => stop,
            };
            let one = plain.machine();
            let other = vm.machine();
            assert_eq!(
                (last, one.steps, one.registers),
                (stop, other.steps - *head_start, other.registers),
                "{engine:?}"
            );
            assert!(one.memory == other.memory && plain_io == *io, "memory or I/O differs on {engine:?}");
        }
    }
    (plain.machine().clone(), plain_io, last)
}
