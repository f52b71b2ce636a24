//! A test's output and its harness's notes, kept with the source line that it was reading at the time.

use crate::source::Place;
use std::io;

const MAX_OUTPUT: usize = 4 << 20;
/// A test takes two notes and a line takes one.
const MAX_NOTES: usize = 2_000_000;
const MAX_NOTE_BYTES: usize = 64 << 20;

/// The letter of a note that comes from the host, and not from the harness.
pub const WARNING_NOTE: u8 = b'w';

#[derive(Default)]
pub struct Transcript {
    pieces: Vec<Piece>,
    output_size: usize,
    notes: usize,
    note_bytes: usize,
}

/// A note, or what one line printed between two notes.
struct Piece {
    place: Place,
    letter: Option<u8>,
    bytes: Vec<u8>,
}

#[derive(Debug)]
pub enum TranscriptEntry<'a> {
    Printed(u8),
    Note { letter: u8, bytes: &'a [u8] },
}

impl Transcript {
    pub(super) fn push(&mut self, byte: u8, place: Option<&Place>) -> io::Result<()> {
        self.output_size += 1;
        if self.output_size > MAX_OUTPUT {
            return Err(endless(&format!("{} MiB of output", MAX_OUTPUT >> 20)));
        }
        match self.pieces.last_mut() {
            Some(last) if last.letter.is_none() && place.is_none_or(|place| *place == last.place) => {
                last.bytes.push(byte)
            }
            _ => self.add(place, None, vec![byte]),
        }
        Ok(())
    }

    pub(super) fn note(&mut self, letter: u8, bytes: Vec<u8>, place: Option<&Place>) -> io::Result<()> {
        self.notes += 1;
        self.note_bytes += bytes.len();
        if self.notes > MAX_NOTES || self.note_bytes > MAX_NOTE_BYTES {
            return Err(endless("the tests that one file may run"));
        }
        self.add(place, Some(letter), bytes);
        Ok(())
    }

    fn add(&mut self, place: Option<&Place>, letter: Option<u8>, bytes: Vec<u8>) {
        let place = place.or(self.pieces.last().map(|last| &last.place)).cloned().unwrap_or_default();
        self.pieces.push(Piece { place, letter, bytes });
    }

    pub fn has_notes(&self) -> bool {
        self.pieces.iter().any(|piece| piece.letter.is_some_and(|letter| letter != WARNING_NOTE))
    }

    pub fn printed(&self) -> Vec<u8> {
        self.pieces
            .iter()
            .filter(|piece| piece.letter.is_none())
            .flat_map(|piece| piece.bytes.clone())
            .collect()
    }

    pub fn entries(&self) -> impl Iterator<Item = (&Place, TranscriptEntry<'_>)> {
        self.pieces.iter().flat_map(|piece| {
            let note = piece.letter.map(|letter| TranscriptEntry::Note { letter, bytes: &piece.bytes });
            let printed = if note.is_some() { &[][..] } else { &piece.bytes };
            let entries = note.into_iter().chain(printed.iter().map(|&byte| TranscriptEntry::Printed(byte)));
            entries.map(|entry| (&piece.place, entry))
        })
    }
}

fn endless(limit: &str) -> io::Error {
    io::Error::other(format!("more than {limit}: look for an endless loop"))
}
