//! Runs scripts on an image until they write block 0, which is the new image.

use crate::hosts::Job;
use crate::runtime::{Access, Console, RunError, Runner, Script, Setup};
use crate::vm::Machine;
use std::{fs, io};

/// Why there is no new image.
#[derive(Debug, thiserror::Error)]
pub enum Unsaved {
    #[error("a file leaves with bye, so there is no image to export")]
    LeftEarly,
    /// The program has said why.
    #[error("the files did not load")]
    Failed,
    #[error(transparent)]
    Stopped(#[from] RunError),
}

/// `provided` names the files that count as loaded. The user's own block files are out of reach.
pub fn run_for_block0(
    machine: Machine,
    scripts: Vec<Script>,
    provided: &'static [&'static str],
    job: &Job,
) -> Result<Vec<u8>, Unsaved> {
    let scratch = tempfile::tempdir().map_err(RunError::Io)?;
    let console = Console::reading(Box::new(io::empty()));
    let access = Access::Full { blocks: scratch.path().into() };
    let setup = Setup::new(machine, job.engine, console, scripts, access);
    match Runner::new(Setup { provided, max_steps: job.max_steps, ..setup }).run()? {
        0 => fs::read(scratch.path().join("block0.bin")).map_err(|_| Unsaved::LeftEarly),
        _ => Err(Unsaved::Failed),
    }
}
