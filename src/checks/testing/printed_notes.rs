//! The harness of release 0.2.0, which a project has until its upgrade, prints its notes among the output.
//! Each is byte 30, a letter, a text and a line feed.

use super::notes::{Ending, Note, Values, cause, unescape};
use crate::runtime::{Throw, Transcript, TranscriptEntry};
use crate::source::Place;

const NOTE_START: u8 = 30;

pub fn are_in(transcript: &Transcript) -> bool {
    !transcript.has_notes()
        && transcript.entries().any(|(_, entry)| matches!(entry, TranscriptEntry::Printed(NOTE_START)))
}

pub fn read(transcript: &Transcript) -> Vec<(&Place, Note)> {
    let mut notes = Vec::new();
    let mut open: Option<Vec<u8>> = None;
    for (place, entry) in transcript.entries() {
        let TranscriptEntry::Printed(byte) = entry else { continue };
        match (&mut open, byte) {
            (_, NOTE_START) => open = Some(Vec::new()),
            (None, _) => notes.push((place, Note::Printed(byte))),
            (Some(text), b'\n') => {
                if let Some(note) = decode(&String::from_utf8_lossy(text)) {
                    notes.push((place, note));
                }
                open = None;
            }
            (Some(text), _) => text.push(byte),
        }
    }
    notes
}

fn decode(note: &str) -> Option<Note> {
    let (letter, text) = note.split_at_checked(1)?;
    let (first, second) = text.split_once('|').unwrap_or((text, ""));
    let first = first.trim();
    Some(match letter {
        "{" => Note::Began(0),
        "!" => {
            let is_as_many = first.split_whitespace().count() == second.split_whitespace().count();
            let message = if is_as_many { "wrong result" } else { "wrong number of results" };
            let values = Values { expected: first.into(), actual: second.trim().into() };
            Note::Failed { message: message.into(), values: Some(values) }
        }
        "=" => Note::MustHavePrinted(unescape(text.as_bytes())),
        "?" => Note::Thrown(cause(first.parse().map_or(Throw::ABORTED, Throw), second.as_bytes())),
        "$" => {
            Note::MustEnd(Ending { status: first.parse().unwrap_or(0), text: unescape(second.as_bytes()) })
        }
        "." => Note::Finished { is_defining: false },
        _ => return None,
    })
}
