//! A booted kernel as host: the stream goes in through IN, and the image comes out through WRITE.

use super::build_io::{BuildIo, Interruption::Paused};
use super::job::{CrashState, usual_step_limit};
use super::prompts::folded;
use super::{Built, HostError, Job, Stores, aborted_with, explain, no_image, out_of_steps};
use crate::debug::Profile;
use crate::image::format::END_CELL;
use crate::image::{Dictionary, Image};
use crate::runtime::Throw;
use crate::source::{Diagnostic, Mistake, SourceLine, SourceMap, Stream};
use crate::vm::{Fault, Stop};

const MAX_MEMORIES: usize = 64;

/// What to learn from a build besides its image.
#[derive(Default)]
pub struct Watch<'a> {
    pub profile: Option<&'a mut Profile>,
    /// Gets the lines that grew the running dictionary, which is the image if that is a system.
    pub map: Option<&'a mut SourceMap>,
    /// Gets the memory at the end of each of the first files.
    pub memories: Option<&'a mut Vec<Vec<u8>>>,
    pub stores: Option<&'a mut Stores>,
}

pub fn build(kernel: &Image, stream: &Stream, job: &Job, mut watch: Watch) -> Result<Built, HostError> {
    let mut vm = kernel.start(job.engine);
    let mut io = BuildIo::new(stream.text().as_bytes());
    io.reads_at_end = Some(kernel.most_reads_at_end());
    let limit = job.step_limit(usual_step_limit(kernel));

    // The stream has no file boundaries, so only this side can see a definition or a comment run over one.
    let dictionary = Dictionary::read_or_bare(kernel);
    let building = dictionary.constant("building");
    let mut line = 0;
    let mut line_start = 0;
    let mut printed_before = vec![0];
    let mut end = kernel.len();
    let error = loop {
        if job.is_cancelled() {
            return Err(std::io::Error::from(std::io::ErrorKind::Interrupted).into());
        }
        io.pause_at = stream.lines().get(line + 1).map(|next| next.start);
        let stop = match (&mut watch.profile, &mut watch.stores) {
            (Some(profile), _) => vm.run_watched(&mut io, limit, |machine| {
                profile.count(machine);
                true
            }),
            (None, Some(stores)) => {
                // The IN at which the run paused is tried again.
                if let Some(origins) = &mut stores.origins {
                    origins.expect_input(io.bytes_read);
                }
                stores.run(&mut vm, &mut io, limit, line, |_| false)
            }
            (None, None) => vm.run(&mut io, limit),
        };
        let machine = vm.machine();
        if let Some(map) = &mut watch.map {
            let start = end;
            end = machine.cell(END_CELL as u16).into();
            map.assign(start..end, &SourceLine::of(stream, line));
        }
        let garbage = if matches!(stop, Stop::Io(Paused) | Stop::Halt(0)) { None } else { io.take_garbage() };
        if matches!(stop, Stop::Io(Paused))
            && let Some(error) = stream.lines()[line].unclosed_comment()
            && dictionary.lexer_state(machine).is_in_comment
        {
            return Err(HostError::stopped(error, io.output));
        }
        match stop {
            Stop::Io(Paused)
                if stream.lines()[line].ends_file && building.is_some_and(|cell| machine.cell(cell) != 0) =>
            {
                break Diagnostic::new("the file ends inside a definition")
                    .hint("add the missing ; or end-code");
            }
            Stop::Io(Paused) => {
                if let Some(memories) = &mut watch.memories
                    && stream.lines()[line].ends_file
                    && memories.len() < MAX_MEMORIES
                {
                    memories.push(machine.memory.to_vec());
                }
                line += 1;
                line_start = machine.steps;
                printed_before.push(io.output.len());
                io.start_message();
            }
            Stop::Io(refusal) => break Diagnostic::new(refusal),
            Stop::Halt(0) if io.image.is_some() => {
                if let Some(profile) = watch.profile {
                    profile.name_by(Dictionary::running_or_bare(&machine.memory[..]));
                }
                io.output = folded(io.output, &printed_before, stream);
                return io.finish(stream.place(line), machine.steps);
            }
            Stop::Halt(0) => break no_image("kernel"),
            Stop::Halt(status) => {
                if let Some(size) = garbage {
                    break Diagnostic::new(format!(
                        "the kernel printed {size} bytes that are not text, and halted with status {status}"
                    ));
                }
                break match io.take_message() {
                    Some(message) => decode_report(&message, &mut io),
                    None => Diagnostic::new(format!("the kernel crashed, halting with status {status}")),
                };
            }
            Stop::Fault(Fault::StepLimit { limit }) => break out_of_steps(limit, limit - line_start),
            Stop::Fault(fault) => break explain(fault),
        }
    };
    let lines_begun = stream.lines().partition_point(|line| line.start < io.bytes_read);
    let crash = CrashState { machine: vm.machine().clone(), line: SourceLine::of(stream, line), lines_begun };
    let error = error.at(&stream.place(line)).into();
    Err(HostError::Stopped {
        error,
        printed: folded(io.output, &printed_before, stream),
        crash: Some(crash.into()),
    })
}

/// Returns the error that a kernel has reported. It has no room for messages, and prints only `error CODE at NAME`.
fn decode_report(message: &str, io: &mut BuildIo) -> Diagnostic {
    let Some((before, throw, name)) = split_error(message) else { return aborted_with(message) };
    io.output.extend(before.bytes());
    match throw {
        Throw::UNDEFINED_WORD => {
            Diagnostic::new(format!("{throw}:{name}")).of_kind(Mistake::UndefinedWord(name.trim().into()))
        }
        Throw::COMPILE_ONLY_WORD => Diagnostic::new(format!("{throw}:{name}")),
        _ => Diagnostic::new(format!("{throw}, at{name}")),
    }
}

/// What was printed before the error, its code, and what follows "at".
fn split_error(message: &str) -> Option<(&str, Throw, &str)> {
    let (before, rest) = message.rsplit_once("error ")?;
    let (code, name) = rest.split_once(" at")?;
    Some((before, Throw(code.parse().ok()?), name))
}
