//! Runs a host that is another program, in a scratch folder and for a limited time.

use super::build_io::last_line;
use super::job::HostError;
use crate::source::Place;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::time::Duration;
use wait_timeout::ChildExt;

/// More than any image or report of an error needs.
const MAX_READ: u64 = 1 << 20;
/// A program that was just written is busy while another thread's child still holds it open.
const BUSY_TRIES: usize = 200;
const BUSY_PAUSE: Duration = Duration::from_millis(5);

pub struct ChildOutput {
    pub status: ExitStatus,
    pub output: Vec<u8>,
    pub errors: Vec<u8>,
}

impl ChildOutput {
    pub fn last_line(&self) -> Option<String> {
        last_line(&self.output).or_else(|| last_line(&self.errors))
    }
}

pub fn run(command: &mut Command, scratch: &Path, limit: Duration) -> Result<ChildOutput, HostError> {
    let output = scratch.join("stdout");
    let errors = scratch.join("stderr");
    command.current_dir(scratch).stdout(File::create(&output)?).stderr(File::create(&errors)?);
    let mut child = command.spawn();
    for _ in 0..BUSY_TRIES {
        if child.as_ref().is_err_and(|error| error.kind() == ErrorKind::ExecutableFileBusy) {
            std::thread::sleep(BUSY_PAUSE);
            child = command.spawn();
        }
    }
    let mut child = child?;
    let Some(status) = child.wait_timeout(limit)? else {
        child.kill()?;
        child.wait()?;
        let cause = format!(
            "time limit reached, still running after {} s: look for an endless loop",
            limit.as_secs()
        );
        return Err(Place::file("the stream").error(cause).into());
    };
    Ok(ChildOutput { status, output: start_of(&output)?, errors: start_of(&errors)? })
}

pub fn start_of(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_READ).read_to_end(&mut bytes)?;
    Ok(bytes)
}
