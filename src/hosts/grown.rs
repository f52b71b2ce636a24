//! The two hosts that grow from a listing: the seed on our machine, and a Forth on the LC-3.

use super::build_io::{BuildIo, last_line};
use super::lc3::{self, Lc3, Lc3Stop};
use super::{Built, HostError, Job, explain, listing};
use crate::image::Image;
use crate::runtime::{Console, Feeder, RunError, Script};
use crate::source::{Diagnostic, Place, Stream, Tree};
use crate::vm::{self, Engine, Fault, Io, Vm};
use std::io::{self, IsTerminal};

const SEED_LISTING: &str = "stage0/hosts/seed/seed.hex";
pub const SEED_LETTERS: &str = "stage0/hosts/seed/letters.txt";
pub const SEED_PRELUDE: &str = "stage0/hosts/seed.fs";
pub const SEED_STEP_LIMIT: u64 = 4_000_000_000;
const LC3_STEP_LIMIT: u64 = 10_000_000_000;
/// The most that each listing may hold: bytes of the seed, and words of the LC-3.
const MAX_SEED_BYTES: usize = 512;
const MAX_LC3_WORDS: usize = 287;
const DIGITS_PER_BYTE: usize = 2;
const DIGITS_PER_WORD: usize = 4;
/// Progress is reported after this many instructions.
const SLICE: u64 = 20_000_000;
/// The line of the LC-3's console that holds the image, in hex, starts with this.
const IMAGE_MARK: &[u8] = b"\x02";
/// A grown Forth ends an error message with this, since the LC-3 has no exit status.
const FAILURE_MARK: &[u8] = b"\x15";

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Seed {
    #[value(name = "seed")]
    Machine,
    Lc3,
}

enum Cpu {
    Machine(Box<Vm>),
    Lc3(Lc3),
}

enum CpuStop<E> {
    Halt,
    StepLimit,
    Crash(String),
    Io(E),
}

impl Seed {
    /// The text that grows this seed into a host.
    pub fn prelude(self, tree: &dyn Tree) -> Result<Stream, Diagnostic> {
        let (mut stream, path) = match self {
            Self::Machine => (Stream::verbatim(tree, SEED_LETTERS)?, SEED_PRELUDE),
            Self::Lc3 => (Stream::default(), "stage0/hosts/lc3.fs"),
        };
        stream.append(tree, path)?;
        Ok(stream)
    }

    fn boot(self, tree: &dyn Tree, engine: Engine) -> Result<Cpu, Diagnostic> {
        Ok(match self {
            Self::Machine => Cpu::Machine(Vm::new(seed_image(tree)?.boot(), engine).into()),
            Self::Lc3 => Cpu::Lc3(Lc3::boot(&lc3_program(tree)?)),
        })
    }

    /// Grows the Forth, and has it build the kernel. `stream` starts with the prelude.
    pub fn build(self, tree: &dyn Tree, stream: &Stream, job: &Job) -> Result<Built, HostError> {
        let limit = job.step_limit(if self == Self::Machine { SEED_STEP_LIMIT } else { LC3_STEP_LIMIT });
        let mut cpu = self.boot(tree, job.engine)?;
        let mut io = BuildIo::new(stream.text().as_bytes());
        let cause = loop {
            let end = cpu.run(&mut io, limit.min(cpu.steps() + SLICE));
            match (end, io.output.strip_suffix(FAILURE_MARK)) {
                (CpuStop::StepLimit, _) if cpu.steps() >= limit => {
                    break explain(Fault::StepLimit { limit }).message();
                }
                (CpuStop::StepLimit, _) => {}
                (CpuStop::Io(refusal), _) => break refusal.to_string(),
                (CpuStop::Crash(cause), _) => break cause,
                (CpuStop::Halt, Some(message)) => {
                    break last_line(message).unwrap_or_else(|| "aborted".into());
                }
                (CpuStop::Halt, None) => {
                    if self == Self::Lc3 {
                        io.image = image_in(&io.output);
                    }
                    let end = stream.place_after(io.bytes_read);
                    return io.finish(end, cpu.steps());
                }
            }
            if let Some(progress) = job.progress {
                progress(io.bytes_read as f64 / stream.text().len() as f64);
            }
        };
        Err(stream.place_after(io.bytes_read).error(cause).into())
    }

    /// Grows the Forth, and feeds it the scripts. Tells whether it ended without an error.
    pub fn explore(self, tree: &dyn Tree, mut scripts: Vec<Script>, job: &Job) -> Result<bool, RunError> {
        let mut stream = self.prelude(tree)?;
        stream.append(tree, "stage0/hosts/grown/explore.fs")?;
        if io::stdin().is_terminal() && matches!(scripts[..], [Script::StandardInput]) {
            stream.append(tree, "stage0/hosts/grown/prompt.fs")?;
        }
        scripts.insert(0, Script::Text { name: "the prelude".into(), text: stream.text().into() });
        let mut session =
            GrownConsole { feeder: Feeder::new(scripts), console: Console::standard(), failed: false };
        let limit = job.step_limit(u64::MAX);
        let end = self.boot(tree, job.engine)?.run(&mut session, limit);
        session.console.flush()?;
        match end {
            CpuStop::Halt => Ok(!session.failed),
            CpuStop::StepLimit => Err(RunError::StepLimit(limit)),
            CpuStop::Crash(cause) => Err(RunError::Crash(cause)),
            CpuStop::Io(error) => Err(error),
        }
    }
}

pub fn seed_image(tree: &dyn Tree) -> Result<Image, Diagnostic> {
    let values = listing::load(tree, SEED_LISTING, DIGITS_PER_BYTE, 0, MAX_SEED_BYTES)?;
    Image::new(values.into_iter().map(|value| value as u8).collect())
        .map_err(|error| Place::file(SEED_LISTING).error(error))
}

fn lc3_program(tree: &dyn Tree) -> Result<Vec<u16>, Diagnostic> {
    listing::load(tree, "stage0/hosts/lc3/forth.hex", DIGITS_PER_WORD, lc3::ORIGIN.into(), MAX_LC3_WORDS)
}

impl Cpu {
    fn run<I: Io>(&mut self, io: &mut I, limit: u64) -> CpuStop<I::Error> {
        match self {
            Self::Machine(vm) => match vm.run(io, limit) {
                vm::Stop::Halt(0) => CpuStop::Halt,
                vm::Stop::Halt(status) => {
                    CpuStop::Crash(format!("the seed crashed, halting with status {status}"))
                }
                vm::Stop::Fault(Fault::StepLimit { .. }) => CpuStop::StepLimit,
                vm::Stop::Fault(fault) => CpuStop::Crash(explain(fault).message()),
                vm::Stop::Io(error) => CpuStop::Io(error),
            },
            Self::Lc3(lc3) => match lc3.run(io, limit) {
                Lc3Stop::Halt => CpuStop::Halt,
                Lc3Stop::StepLimit => CpuStop::StepLimit,
                Lc3Stop::Illegal { address, instruction } => CpuStop::Crash(format!(
                    "the LC-3 met the illegal instruction x{instruction:04X} at x{address:04X}"
                )),
                Lc3Stop::Io(error) => CpuStop::Io(error),
            },
        }
    }

    fn steps(&self) -> u64 {
        match self {
            Self::Machine(vm) => vm.machine().steps,
            Self::Lc3(lc3) => lc3.steps,
        }
    }
}

fn image_in(output: &[u8]) -> Option<Vec<u8>> {
    let start = output.iter().rposition(|byte| IMAGE_MARK.contains(byte))? + 1;
    let digits = output[start..].split(|&byte| byte == b'\n').next()?;
    digits
        .chunks(DIGITS_PER_BYTE)
        .map(|pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok())
        .collect()
}

struct GrownConsole {
    feeder: Feeder,
    console: Console,
    failed: bool,
}

impl Io for GrownConsole {
    type Error = RunError;

    fn input(&mut self) -> Result<Option<u8>, RunError> {
        self.feeder.next(&mut self.console)
    }

    fn output(&mut self, byte: u8) -> Result<(), RunError> {
        self.failed = FAILURE_MARK.contains(&byte);
        Ok(self.console.write(if self.failed { b'\n' } else { byte })?)
    }

    fn read_block(&mut self, _: u16, _: [&mut [u8]; 2]) -> Result<(), RunError> {
        Ok(())
    }

    fn write_block(&mut self, _: u16, _: [&[u8]; 2]) -> Result<(), RunError> {
        Err(RunError::Crash("this Forth cannot write a block at the prompt: use verify --host".into()))
    }
}
