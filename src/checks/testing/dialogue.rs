//! A test that is a pair of files: what is typed, and what must be printed. It needs no word of any kernel.

use super::notes::Values;
use super::verdict::TestVerdict;
use crate::runtime::RunError;
use crate::source::Place;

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

/// Judges a run by its output and its ending. `path` is that of the file with the expected output.
pub fn judge(path: &str, expected: &[u8], actual: &[u8], ending: Result<u8, RunError>) -> TestVerdict {
    let mut verdict = TestVerdict::default();
    verdict.tests = 1;
    if let Some((line, [expected, actual])) = first_difference(&as_typed(expected), &as_typed(actual)) {
        verdict.fail(&Place { line, ..Place::file(path) }, "wrong output", Some(Values { expected, actual }));
    }
    match ending {
        Ok(0) => {}
        Ok(status) => verdict.fail(&Place::file(path), &format!("the run ended with status {status}"), None),
        Err(error) => verdict.fail(&Place::file(path), &error.to_string(), None),
    }
    verdict
}

/// Returns a text without what an editor or git may add: a byte order mark, and a CR before each line feed.
pub fn as_typed(bytes: &[u8]) -> Vec<u8> {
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
