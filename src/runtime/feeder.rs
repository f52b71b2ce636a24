//! Hands out a run's scripts: whole to a program that takes host services, and as console input to any other.

use super::files::{Mark, OpenFile};
use super::{Console, RunError, Script};
use crate::source::Place;
use std::io;
use std::sync::Arc;

pub struct Feeder {
    scripts: Vec<Script>,
    file: Option<OpenFile>,
    taken: usize,
    /// The bytes of the file's line that are still to come, with its line feed.
    pub(super) left_of_line: usize,
}

/// The script that is being fed, and how far.
#[derive(Clone)]
pub(super) struct FeederMark {
    taken: usize,
    file: Option<Mark>,
}

impl Feeder {
    pub fn new(scripts: Vec<Script>) -> Self {
        Self { scripts, file: None, taken: 0, left_of_line: 0 }
    }

    pub(super) fn place(&self) -> Option<&Place> {
        self.file.as_ref().map(|file| &file.mark.line.place)
    }

    pub(super) fn has_taken_all(&self) -> bool {
        self.taken == self.scripts.len()
    }

    /// Returns `None` after the last script, and `Some(None)` for standard input.
    pub(super) fn next_script(&mut self) -> io::Result<Option<Option<OpenFile>>> {
        let script = self.scripts.get(self.taken);
        self.taken += usize::from(script.is_some());
        script.map(Script::open).transpose()
    }

    /// Files come as clean lines, and standard input byte for byte.
    pub fn next(&mut self, console: &mut Console) -> Result<Option<u8>, RunError> {
        loop {
            if let Some(file) = &mut self.file {
                if self.left_of_line > 0 {
                    let text = file.mark.line.text.as_bytes();
                    self.left_of_line -= 1;
                    return Ok(Some(*text.get(text.len() - self.left_of_line).unwrap_or(&b'\n')));
                }
                if file.next_line().map_err(|error| file.mark.line.place.error(error))? {
                    self.left_of_line = file.mark.line.text.len() + 1;
                    console.line = Some(Arc::clone(&file.mark.line));
                    continue;
                }
            }
            if let Some(Script::StandardInput) = self.scripts.get(self.taken) {
                self.file = None;
                console.line = None;
                if let Some(byte) = console.byte()? {
                    return Ok(Some(byte));
                }
            }
            let Some(file) = self.next_script()? else { return Ok(None) };
            self.file = file;
        }
    }

    pub(super) fn mark(&self) -> FeederMark {
        FeederMark { taken: self.taken, file: self.file.as_ref().map(|file| file.mark.clone()) }
    }

    pub(super) fn return_to(&mut self, mark: &FeederMark) {
        self.taken = mark.taken;
        self.file = mark.file.as_ref().and_then(|file| OpenFile::reopen(file).ok());
    }
}
