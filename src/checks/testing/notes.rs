//! What the harness tells the tool, as `tests/forth/harness.fs` sends it.

use crate::image::printable;
use crate::runtime::{Throw, Transcript, TranscriptEntry, WARNING_NOTE};
use crate::source::Place;

pub enum Note {
    /// A byte of the test's own output.
    Printed(u8),
    /// The host's own, of a number that does not fit.
    Warning(String),
    /// The harness is about to interpret a line.
    Line {
        is_defining: bool,
    },
    /// A `t{` went into a definition, under a number.
    Compiled(u16),
    /// With its number if it is in a definition, or else 0.
    Began(u16),
    Ended,
    Failed {
        message: String,
        values: Option<Values>,
    },
    Thrown(String),
    MustHavePrinted(Vec<u8>),
    MustEnd(Ending),
    /// The harness has come to the end of the file.
    Finished {
        is_defining: bool,
    },
}

pub struct Values {
    pub expected: String,
    pub actual: String,
}

/// How a file says that it will end: the exit status, and the end of its output.
pub struct Ending {
    pub status: u8,
    pub text: Vec<u8>,
}

/// Each with the line that was being read.
pub fn read(transcript: &Transcript) -> Vec<(&Place, Note)> {
    let mut notes = Vec::new();
    let mut operands: Vec<&[u8]> = Vec::new();
    for (place, entry) in transcript.entries() {
        match entry {
            TranscriptEntry::Printed(byte) => notes.push((place, Note::Printed(byte))),
            TranscriptEntry::Note { letter: b'+', bytes } => operands.push(bytes),
            TranscriptEntry::Note { letter, bytes } => {
                if let Some(note) = decode(letter, bytes, &operands) {
                    notes.push((place, note));
                }
                operands.clear();
            }
        }
    }
    notes
}

fn decode(letter: u8, bytes: &[u8], operands: &[&[u8]]) -> Option<Note> {
    let number = |bytes: &[u8]| Some(u16::from_le_bytes(*bytes.first_chunk()?));
    Some(match (letter, operands) {
        (WARNING_NOTE, _) => Note::Warning(printable(bytes)),
        (b'/', []) => Note::Line { is_defining: number(bytes)? != 0 },
        (b':', []) => Note::Compiled(number(bytes)?),
        (b'{', []) => Note::Began(number(bytes)?),
        (b'}', []) => Note::Ended,
        (b'!', [expected_cells, expected_floats, cells, floats]) => {
            let expected = stacks(expected_cells, expected_floats);
            Note::Failed {
                message: printable(bytes),
                values: Some(Values { expected, actual: stacks(cells, floats) }),
            }
        }
        (b'!', _) => Note::Failed { message: printable(bytes), values: None },
        (b'?', [code]) => Note::Thrown(cause(Throw(number(code)? as i16), bytes)),
        (b'=', []) => Note::MustHavePrinted(unescape(bytes)),
        (b'$', [status]) => Note::MustEnd(Ending { status: number(status)? as u8, text: unescape(bytes) }),
        (b'.', []) => Note::Finished { is_defining: number(bytes)? != 0 },
        _ => return None,
    })
}

/// Returns the cells and the floats as text. Both come with their tops first, and are shown as they are written.
fn stacks(cells: &[u8], floats: &[u8]) -> String {
    let cells = cells.as_chunks().0.iter().rev().map(|cell| i16::from_le_bytes(*cell).to_string());
    let floats = floats.as_chunks().0.iter().rev().map(|float| format!("{:e}", f64::from_le_bytes(*float)));
    cells.chain(floats).collect::<Vec<_>>().join(" ")
}

/// Returns the message for an exception. `text` is what `abort"` said, or else the name that the interpreter had read.
pub fn cause(throw: Throw, text: &[u8]) -> String {
    match throw {
        Throw::ABORTED_WITH_TEXT => printable(text),
        _ => format!("{throw}, at {}", printable(text)),
    }
}

/// The bytes that the text of a `prints"` stands for.
pub fn unescape(mut text: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some(&first) = text.first() {
        let (byte, length) = escape_at(text).unwrap_or((first, 1));
        bytes.push(byte);
        text = &text[length..];
    }
    bytes
}

/// The byte that an escape at the start of a text stands for, and the escape's length.
fn escape_at(text: &[u8]) -> Option<(u8, usize)> {
    let digit = |digit: u8| char::from(digit).to_digit(16);
    match *text {
        [b'\\', b'n', ..] => Some((b'\n', 2)),
        [b'\\', b'q', ..] => Some((b'"', 2)),
        [b'\\', b'x', high, low, ..] => Some(((digit(high)? << 4 | digit(low)?) as u8, 4)),
        _ => None,
    }
}

/// Returns output as `prints"` takes it.
pub fn escape(output: &[u8]) -> String {
    let mut escaped = Vec::new();
    for (index, &byte) in output.iter().enumerate() {
        match byte {
            b'\n' => escaped.extend(br"\n"),
            b'"' => escaped.extend(br"\q"),
            _ if escape_at(&output[index..]).is_some() => escaped.extend(br"\x5C"),
            _ => escaped.push(byte),
        }
    }
    printable(&escaped)
}
