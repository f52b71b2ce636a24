//! gforth as host. It is a child process with the user's rights, so this host is not sealed.

use super::sealed::last_line;
use super::{Built, HostError};
use crate::source::Stream;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;
use wait_timeout::ChildExt;

const TIME_LIMIT: Duration = Duration::from_secs(10);
const STREAM_FILE: &str = "stream.fs";

pub fn build(stream: &Stream) -> Result<Built, HostError> {
    let scratch = tempfile::tempdir()?;
    let path = |name: &str| scratch.path().join(name);
    fs::write(path(STREAM_FILE), stream.text())?;
    let mut child = Command::new("gforth")
        .args([&format!("./{STREAM_FILE}"), "-e", "bye"])
        .current_dir(scratch.path())
        .stdin(Stdio::null())
        .stdout(File::create(path("stdout"))?)
        .stderr(File::create(path("stderr"))?)
        .spawn()
        .map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => HostError::NoGforth,
            _ => error.into(),
        })?;
    let whole = crate::source::Place::file("the stream");
    let Some(status) = child.wait_timeout(TIME_LIMIT)? else {
        child.kill()?;
        child.wait()?;
        let seconds = TIME_LIMIT.as_secs();
        return Err(whole
            .error(format!("time limit reached, still running after {seconds} s: look for an endless loop"))
            .into());
    };
    if let (true, Ok(image)) = (status.success(), start_of(&path("block0.bin"))) {
        return Ok(Built { image, steps: None, printed: Vec::new() });
    }
    let (printed, report) = (last_line(&start_of(&path("stdout"))?), start_of(&path("stderr"))?);
    Err(match parse_report(&String::from_utf8_lossy(&report)) {
        Some((line, cause)) => stream.place(line.saturating_sub(1)).error(printed.unwrap_or(cause)),
        None => whole.error(format!("gforth wrote no image ({status})")),
    }
    .into())
}

/// Reads no more of a file than any image or error report could need.
fn start_of(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(1 << 20).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// gforth reports `FILE:LINE: cause`, and then the line with the word in `>>>` and `<<<`.
fn parse_report(report: &str) -> Option<(usize, String)> {
    let (line, rest) = report.rsplit_once(&format!("{STREAM_FILE}:"))?.1.split_once(':')?;
    let cause = rest.lines().next()?.trim();
    let word = rest.split_once(">>>").and_then(|(_, marked)| marked.split_once("<<<"));
    Some((line.parse().ok()?, word.map_or_else(|| cause.into(), |(word, _)| format!("{cause}: {word}"))))
}
