//! gforth as host. It is a child process with the user's rights, so this host is not sandboxed.

use super::build_io::last_line;
use super::child;
use super::job::{Built, HostError};
use crate::image::Image;
use crate::source::{Place, Stream};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, io};

const TIME_LIMIT: Duration = Duration::from_secs(10);
const STREAM_FILE: &str = "stream.fs";

pub fn build(stream: &Stream) -> Result<Built, HostError> {
    let scratch = tempfile::tempdir()?;
    fs::write(scratch.path().join(STREAM_FILE), stream.text())?;
    let mut command = Command::new("gforth");
    // The stream may have a `bye` of its own.
    command
        .args(["-e", ": leave-gforth bye ;", &format!("./{STREAM_FILE}"), "-e", "leave-gforth"])
        .stdin(Stdio::null());
    let outcome = child::run(&mut command, scratch.path(), TIME_LIMIT).map_err(|error| match error {
        HostError::Io(error) if error.kind() == io::ErrorKind::NotFound => HostError::NoGforth,
        _ => error,
    })?;
    if outcome.status.success()
        && let Ok(image) = child::start_of(&scratch.path().join("block0.bin"))
    {
        return Ok(Built { image: Image::new(image)?, steps: None, printed: Vec::new() });
    }
    Err(match parse_report(&String::from_utf8_lossy(&outcome.errors)) {
        Some((line, cause)) => {
            stream.place(line.saturating_sub(1)).error(last_line(&outcome.output).unwrap_or(cause))
        }
        None => Place::file("the stream").error(format!("gforth wrote no image ({})", outcome.status)),
    }
    .into())
}

/// Returns the line and the cause of gforth's error.
/// Version 0.7.3 reports `FILE:LINE: cause`, and 0.7.9 `FILE:LINE:COLUMN: error: cause`, perhaps in colour. Both go
/// on with the line, the word in `>>>` and `<<<`, and a backtrace, whose rows in 0.7.9 start with places too.
fn parse_report(report: &str) -> Option<(usize, String)> {
    let report = anstream::adapter::strip_str(report).to_string();
    let report = report.split("\nBacktrace:").next()?;
    let (line, rest) = report.rsplit_once(&format!("{STREAM_FILE}:"))?.1.split_once(':')?;
    let cause = rest.lines().next()?.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':').trim();
    let cause = cause.trim_start_matches("error:").trim();
    let word = rest.split_once(">>>").and_then(|(_, marked)| marked.split_once("<<<"));
    Some((line.parse().ok()?, word.map_or_else(|| cause.into(), |(word, _)| format!("{cause}: {word}"))))
}
