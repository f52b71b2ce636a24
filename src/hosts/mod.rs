//! Hosts: each takes the stream and gives back the image that it writes.

pub mod booted;
pub mod gforth;
pub mod grown;
mod lc3;
mod listing;
pub mod reader;
mod sealed;

use crate::source::SourceError;
use crate::vm::{Engine, Fault};

/// What a booted kernel may spend on one stream: about 50 times its need.
const STEP_LIMIT: u64 = 500_000_000;
/// The reader gets less, since its callbacks take time and no steps.
const READER_STEP_LIMIT: u64 = 100_000_000;

#[derive(Clone, Copy, Default)]
pub struct Job<'a> {
    pub engine: Engine,
    /// Replaces each host's own step limit.
    pub max_steps: Option<u64>,
    /// Told now and then what share of its input a slow host has read.
    pub progress: Option<&'a dyn Fn(f64)>,
}

impl Job<'_> {
    fn step_limit(&self, usual: u64) -> u64 {
        self.max_steps.unwrap_or(usual)
    }
}

pub struct Built {
    pub image: Vec<u8>,
    /// Instructions executed, where the host counts them.
    pub steps: Option<u64>,
}

#[derive(Debug, thiserror::Error)]
pub enum HostError {
    #[error(transparent)]
    Source(#[from] SourceError),
    #[error("gforth is not on PATH: install it with `sudo apt-get install gforth`")]
    NoGforth,
    #[error("cannot run gforth: {0}")]
    Gforth(#[from] std::io::Error),
}

fn explain(fault: Fault) -> String {
    match fault {
        Fault::StepLimit { .. } => format!("step limit reached, {fault}: look for an endless loop"),
        Fault::DivideByZero { .. } => "division by zero".into(),
    }
}
