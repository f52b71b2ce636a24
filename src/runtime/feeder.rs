//! Gives a run's scripts as console input, for a program that takes no host services.

use super::files::OpenFile;
use super::{Console, RunError, Script};
use crate::source::Place;
use std::collections::VecDeque;

pub struct Feeder {
    pub(super) scripts: VecDeque<Script>,
    file: Option<OpenFile>,
    line: VecDeque<u8>,
}

impl Feeder {
    pub fn new(scripts: Vec<Script>) -> Self {
        Self { scripts: scripts.into(), file: None, line: VecDeque::new() }
    }

    pub(super) fn place(&self) -> Option<&Place> {
        self.file.as_ref().map(|file| &file.place)
    }

    /// Files come as clean lines, and standard input byte for byte.
    pub fn next(&mut self, console: &mut Console) -> Result<Option<u8>, RunError> {
        while self.line.is_empty() {
            if let Some(file) = &mut self.file
                && file.next_line().map_err(|error| file.place.error(error))?
            {
                self.line.extend(file.line.bytes().chain([b'\n']));
                break;
            }
            if let Some(Script::StandardInput) = self.scripts.front() {
                self.file = None;
                if let Some(byte) = console.byte()? {
                    return Ok(Some(byte));
                }
            }
            let Some(script) = self.scripts.pop_front() else { break };
            self.file = script.open()?;
        }
        Ok(self.line.pop_front())
    }
}
