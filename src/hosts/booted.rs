//! A booted kernel as host: the stream goes in through IN, and the image comes out through WRITE.

use super::sealed::{Interruption::Paused, Sealed};
use super::{Built, HostError, Job, STEP_LIMIT, explain};
use crate::debug::Profile;
use crate::image::Dictionary;
use crate::runtime::Throw;
use crate::source::Stream;
use crate::vm::{Fault, Machine, Stop, Vm};

pub fn build(
    kernel: &[u8],
    stream: &Stream,
    job: &Job,
    mut profile: Option<&mut Profile>,
) -> Result<Built, HostError> {
    let mut vm = Vm::new(Machine::boot(kernel).unwrap_or_default(), job.engine);
    let mut io = Sealed::new(stream.text().as_bytes());
    let limit = job.step_limit(STEP_LIMIT);

    // The stream has no file boundaries, so only this side can see a definition run over one.
    let building = Dictionary::read(kernel).ok().and_then(|kernel| kernel.constant("building"));
    let mut file_ends = stream.lines().windows(2).filter(|pair| pair[0].ends_file).map(|pair| pair[1].start);
    io.pause_at = file_ends.next();

    if let Some(profile) = &mut profile {
        profile.start(vm.machine());
    }

    let cause = loop {
        let steps = vm.machine().steps;
        let until = if profile.is_some() { limit.min(steps + 1) } else { limit };
        let registers = vm.machine().registers;
        let stop = vm.run(&mut io, until);
        if let Some(profile) = profile.as_mut().filter(|_| vm.machine().steps > steps) {
            profile.count(&registers);
        }
        match stop {
            Stop::Fault(Fault::StepLimit { .. }) if until < limit => {}
            Stop::Io(Paused) if building.is_some_and(|cell| vm.machine().cell(cell) != 0) => {
                break "the file ends inside a definition: add the missing ; or end-code".into();
            }
            Stop::Io(Paused) => io.pause_at = file_ends.next(),
            Stop::Io(refusal) => break refusal.to_string(),
            Stop::Halt(0) => {
                if let Some(profile) = profile {
                    profile.finish(vm.machine());
                }
                let end = stream.place_after(io.bytes_read);
                return Ok(io.finish(end, vm.machine().steps)?);
            }
            Stop::Halt(status) if io.output.is_empty() => {
                break format!("the kernel crashed, halting with status {status}");
            }
            Stop::Halt(_) => break in_words(io.message()),
            Stop::Fault(fault) => break explain(fault),
        }
    };
    Err(stream.place_after(io.bytes_read).error(cause).into())
}

/// The kernel has no room for messages, and says only `error CODE at NAME`.
fn in_words(message: String) -> String {
    let Some((code, name)) = message.rsplit_once("error ").and_then(|(_, rest)| rest.split_once(" at"))
    else {
        return message;
    };
    match code.parse().map(Throw) {
        Ok(throw @ (Throw::UNDEFINED_WORD | Throw::COMPILE_ONLY_WORD)) => format!("{throw}:{name}"),
        Ok(throw) => format!("{throw}, at{name}"),
        Err(_) => message,
    }
}
