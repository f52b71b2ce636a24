//! Runs scripts on an image to make a new one.

use crate::hosts::Job;
use crate::image::Image;
use crate::image::format::END_CELL;
use crate::runtime::{Access, Console, RunError, Runner, Script, Setup};
use std::io;
use std::path::PathBuf;

/// An image, and the source files that were loaded to make it.
pub struct Prepared {
    pub image: Image,
    pub sources: Vec<PathBuf>,
}

/// Why there is no new image.
#[derive(Debug, thiserror::Error)]
pub enum Unsaved {
    #[error(
        "a file runs bye, so there is no image to export: have it only define words, and name the word to run with --main"
    )]
    LeftEarly,
    /// The program has said why.
    #[error("the files did not load")]
    Failed,
    #[error(transparent)]
    Stopped(#[from] RunError),
}

/// The input of a program while it is exported. A program that starts itself may wait for a key for ever.
struct NoInput {
    reads: usize,
}

impl io::Read for NoInput {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        const MAX_READS: usize = 100;
        self.reads += 1;
        if self.reads <= MAX_READS {
            return Ok(0);
        }
        Err(io::Error::other(
            "the program waits for input as it loads: have it only define words, and name the word to run with --main",
        ))
    }
}

pub fn own_script(text: impl Into<Vec<u8>>) -> Script {
    Script::Text { name: "export".into(), text: text.into() }
}

/// Returns the block 0 that the scripts write. `provided` names the files that count as loaded.
pub fn run_for_block0(
    image: &Image,
    scripts: Vec<Script>,
    provided: &'static [&'static str],
    job: &Job,
) -> Result<Image, Unsaved> {
    let (_, block0) = run(Setup { provided, ..Setup::new(image, scripts, job.engine) }, job)?;
    block0.ok_or(Unsaved::LeftEarly)
}

/// Returns the dictionary as the scripts leave it. No text follows them, since they may give any name a new meaning.
pub fn run_for_dictionary(image: &Image, mut scripts: Vec<Script>, job: &Job) -> Result<Prepared, Unsaved> {
    scripts.push(own_script(""));
    let (mut runner, block0) = run(Setup::new(image, scripts, job.engine), job)?;
    let sources = runner.source_files();
    if !runner.has_taken_all_scripts() {
        return Ok(Prepared { image: block0.ok_or(Unsaved::LeftEarly)?, sources });
    }
    runner.warn_of_unsaved().map_err(RunError::Io)?;
    let machine = runner.machine();
    Ok(Prepared { image: Image::of_memory(machine, machine.cell(END_CELL as u16)), sources })
}

/// Returns the run at its end, and block 0 if it was written. The user's own block files are out of reach.
fn run(setup: Setup, job: &Job) -> Result<(Runner, Option<Image>), Unsaved> {
    let scratch = tempfile::tempdir().map_err(RunError::Io)?;
    let console = Console::reading(Box::new(NoInput { reads: 0 }));
    let access = Access::Full { blocks: scratch.path().into() };
    let mut runner = Runner::new(Setup { console, access, max_steps: job.max_steps, ..setup });
    if runner.run()? != 0 {
        return Err(Unsaved::Failed);
    }
    let written = runner.written_image();
    Ok((runner, written))
}
