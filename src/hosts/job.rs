//! What every host is given, and what it gives back.

use crate::image::{Dictionary, Image, TooLarge};
use crate::source::{Diagnostic, Mistake, Place, SourceLine};
use crate::vm::{Engine, Fault, Machine};
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// What a booted kernel may spend on one stream: about 40 times its need.
pub const STEP_LIMIT: u64 = 500_000_000;
/// The same for a kernel of another design. One that must first be grown into a host may need 800 million.
const OTHER_DESIGN_STEP_LIMIT: u64 = 4_000_000_000;
/// The reader gets less, since its callbacks take time and no steps.
pub const READER_STEP_LIMIT: u64 = 100_000_000;
/// No ordinary line takes this many instructions.
const LONG_LINE: u64 = 2_000_000;

#[derive(Clone, Copy, Default)]
pub struct Job<'a> {
    pub engine: Engine,
    /// Replaces each host's own step limit.
    pub max_steps: Option<u64>,
    /// Told now and then what share of its input a slow host has read.
    pub progress: Option<&'a (dyn Fn(f64) + Sync)>,
    /// Set from outside when the result is no longer wanted.
    pub cancelled: Option<&'a AtomicBool>,
}

impl Job<'_> {
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    pub fn step_limit(&self, usual: u64) -> u64 {
        self.max_steps.unwrap_or(usual)
    }
}

/// Returns what a booted kernel may spend on one stream, unless the user says otherwise.
pub fn usual_step_limit(kernel: &Image) -> u64 {
    if Dictionary::read_or_bare(kernel).layout.has_threads() { STEP_LIMIT } else { OTHER_DESIGN_STEP_LIMIT }
}

pub struct Built {
    pub image: Image,
    /// Instructions executed, where the host counts them.
    pub steps: Option<u64>,
    /// What the sources printed.
    pub printed: Vec<u8>,
}

/// A booted kernel as it was when its build ended.
pub struct CrashState {
    pub machine: Machine,
    /// The line that it was reading.
    pub line: Arc<SourceLine>,
    /// How many lines it had taken a byte of.
    pub lines_begun: usize,
}

impl fmt::Debug for CrashState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a machine after {} instructions", self.machine.steps)
    }
}

#[derive(Debug, thiserror::Error)]
pub enum HostError {
    #[error("{error}")]
    Stopped { error: Box<Diagnostic>, printed: Vec<u8>, crash: Option<Box<CrashState>> },
    #[error("gforth is not on PATH: install it with `sudo apt-get install gforth`")]
    NoGforth,
    /// This computer cannot run the host at all.
    #[error("{0}")]
    Unavailable(String),
    #[error("cannot run the host: {0}")]
    Io(#[from] std::io::Error),
}

impl HostError {
    /// Returns the error of a host that has no machine to show.
    pub(super) fn stopped(error: Diagnostic, printed: Vec<u8>) -> Self {
        Self::Stopped { error: error.into(), printed, crash: None }
    }
}

impl From<TooLarge> for HostError {
    fn from(error: TooLarge) -> Self {
        Place::file("the stream").error(format!("what it writes is {error}")).into()
    }
}

impl From<Diagnostic> for HostError {
    fn from(error: Diagnostic) -> Self {
        Self::stopped(error, Vec::new())
    }
}

/// Returns the error of a host that came to its end and wrote no image.
pub fn no_image(host: &str) -> Diagnostic {
    Diagnostic::new(format!("the {host} stopped without writing an image")).of_kind(Mistake::NoImage)
}

/// Returns the error for the text with which Forth source has aborted a build.
/// The metacompiler has no other way to tell of an undefined word, so this is where that becomes data.
pub fn aborted_with(text: &str) -> Diagnostic {
    let name = text.strip_prefix("undefined word: ").and_then(|rest| rest.split(' ').next());
    Diagnostic::new(text).of_kind(name.map_or(Mistake::Other, |name| Mistake::UndefinedWord(name.into())))
}

pub fn explain(fault: Fault) -> Diagnostic {
    match fault {
        Fault::StepLimit { limit } => out_of_steps(limit, limit),
        Fault::DivideByZero { .. } => Diagnostic::new("division by zero"),
    }
}

/// Why a host reached its limit, by how long it had been at its last line.
pub fn out_of_steps(limit: u64, spent_on_line: u64) -> Diagnostic {
    if spent_on_line < LONG_LINE.min(limit) {
        Diagnostic::new(format!(
            "step limit reached after {limit} instructions, while still reading the sources"
        ))
        .hint("raise --max-steps")
    } else {
        Diagnostic::new(format!("step limit reached, still running after {limit} instructions"))
            .hint("look for an endless loop")
    }
}
