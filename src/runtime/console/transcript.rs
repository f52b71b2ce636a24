//! A program's output, kept with the source line that it was reading at the time.

use crate::source::Place;
use std::io;

const MAX_SIZE: usize = 4 << 20;

#[derive(Default)]
pub struct Transcript {
    bytes: Vec<u8>,
    /// Each line that printed something, and how much had been printed at its end.
    lines: Vec<(Place, usize)>,
}

impl Transcript {
    pub(super) fn push(&mut self, byte: u8, place: Option<&Place>) -> io::Result<()> {
        if self.bytes.len() == MAX_SIZE {
            return Err(io::Error::other(format!(
                "more than {} MiB of output: look for an endless loop",
                MAX_SIZE >> 20
            )));
        }
        self.bytes.push(byte);
        match self.lines.last_mut() {
            Some((last, end)) if place.is_none_or(|place| place == last) => *end += 1,
            _ => self.lines.push((place.cloned().unwrap_or_default(), self.bytes.len())),
        }
        Ok(())
    }

    pub fn bytes(&self) -> impl Iterator<Item = (&Place, u8)> {
        let starts = [0].into_iter().chain(self.lines.iter().map(|(_, end)| *end));
        let lines = self.lines.iter().zip(starts);
        lines.flat_map(|((place, end), start)| self.bytes[start..*end].iter().map(move |&byte| (place, byte)))
    }
}
