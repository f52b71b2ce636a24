//! A test that is a pair of files: what is typed, and what must be printed. It needs no word of any kernel.

use super::report::{Failure, FileResult};
use crate::hosts::Job;
use crate::image::Image;
use crate::pipeline::{Result, in_file};
use crate::runtime::{Console, Runner, Script, Setup};
use crate::source::Tree;

use std::rc::Rc;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
/// Of a longer line only the start is shown.
const MAX_SHOWN: usize = 400;

/// The file of console input that goes with a test of either kind.
pub fn input_path(path: &str) -> String {
    format!("{}.in", path.rsplit_once('.').map_or(path, |(stem, _)| stem))
}

pub fn is_dialogue(path: &str) -> bool {
    path.ends_with(".out")
}

pub struct Dialogue<'a> {
    pub tree: Rc<dyn Tree>,
    /// That of the output.
    pub path: &'a str,
    pub image: &'a Image,
    pub image_name: &'static str,
    /// The shell command that opens the debugger on it.
    pub debug: String,
}

impl Dialogue<'_> {
    pub fn run(
        self,
        job: &Job,
        limit: u64,
        run: impl FnOnce(&mut Runner) -> RunResult,
    ) -> Result<FileResult> {
        let read = |path: &str| -> Result<Vec<u8>> {
            Ok(as_typed(&self.tree.read(path).map_err(in_file(path))?.unwrap_or_default()))
        };
        let expected = read(self.path)?;
        let console = Console::recorded(read(&input_path(self.path))?);
        let setup = Setup::sandboxed(
            self.image,
            vec![Script::StandardInput],
            job.engine,
            Rc::clone(&self.tree),
            limit,
        )?;
        let mut runner = Runner::new(Setup { console, sources: Rc::clone(&self.tree), ..setup });
        let ending = run(&mut runner);
        let actual = as_typed(&runner.console().take_transcript().printed());

        let mut failures = Vec::new();
        if let Some((line, [expected, actual])) = first_difference(&expected, &actual) {
            let failure = self.failure(line, "wrong output".into());
            failures.push(Failure { expected: Some(expected), actual: Some(actual), ..failure });
        }
        match ending {
            Ok(0) => {}
            Ok(status) => failures.push(self.failure(0, format!("the run ended with status {status}"))),
            Err(error) => failures.push(self.failure(0, error.to_string())),
        }
        Ok(FileResult { file: self.path.into(), image: self.image_name, tests: 1, skipped: 0, failures })
    }

    fn failure(&self, line: u32, message: String) -> Failure {
        let debug = Some(self.debug.clone());
        Failure { file: self.path.into(), line, message, expected: None, actual: None, source: None, debug }
    }
}

type RunResult = std::result::Result<u8, crate::runtime::RunError>;

/// Returns a text without what an editor or git may add: a byte order mark, and a CR before each line feed.
fn as_typed(bytes: &[u8]) -> Vec<u8> {
    let lines = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes).split_inclusive(|&byte| byte == b'\n');
    lines
        .flat_map(|line| line.strip_suffix(b"\r\n").map_or([line, b""], |text| [text, b"\n"]).concat())
        .collect()
}

/// The number of the line, and how it reads on each side. An editor ends the last line, where a program may not.
fn first_difference(expected: &[u8], actual: &[u8]) -> Option<(u32, [String; 2])> {
    if expected.strip_suffix(b"\n") == Some(actual) && !actual.ends_with(b"\n") {
        return None;
    }
    let mut sides = [expected, actual].map(|text| text.split_inclusive(|&byte| byte == b'\n'));
    for number in 1.. {
        match sides.each_mut().map(Iterator::next) {
            [None, None] => break,
            [one, other] if one == other => {}
            lines => return Some((number, lines.map(shown))),
        }
    }
    None
}

/// Returns a line in quotes, so that spaces at its end can be seen.
fn shown(line: Option<&[u8]>) -> String {
    let Some(line) = line else { return "the end of the output".into() };
    let more = if line.len() > MAX_SHOWN { "..." } else { "" };
    format!("{:?}{more}", String::from_utf8_lossy(&line[..line.len().min(MAX_SHOWN)]))
}
