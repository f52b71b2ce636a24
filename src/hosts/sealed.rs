//! All that a build can reach: its input, a console that is kept for errors, and block 0.

use super::Built;
use crate::image::printable;
use crate::source::{Place, SourceError};
use crate::vm::Io;

/// Room for the largest image in hex, which is how it leaves the LC-3.
const KEPT_OUTPUT: usize = 1 << 18;

/// A transfer counts as one instruction however large it is, so the step limit cannot bound them.
const MAX_TRANSFERS: u32 = 1000;

pub struct Sealed<'a> {
    input: &'a [u8],
    pub bytes_read: usize,
    /// The machine stops once, with `Paused`, before it reads the byte at this offset.
    pub pause_at: Option<usize>,
    pub output: Vec<u8>,
    pub image: Option<Vec<u8>>,
    transfers: u32,
}

#[derive(Debug, thiserror::Error)]
pub enum Interruption {
    #[error("paused")]
    Paused,
    #[error("more than {MAX_TRANSFERS} block transfers: look for an endless loop")]
    TooManyTransfers,
}

impl<'a> Sealed<'a> {
    pub fn new(input: &'a [u8]) -> Self {
        Self { input, bytes_read: 0, pause_at: None, output: Vec::new(), image: None, transfers: 0 }
    }

    /// The last line printed, which is where a failing host gives its reason.
    pub fn message(&self) -> String {
        last_line(&self.output).unwrap_or_else(|| "aborted".into())
    }

    fn count_transfer(&mut self) -> Result<(), Interruption> {
        self.transfers += 1;
        if self.transfers > MAX_TRANSFERS { Err(Interruption::TooManyTransfers) } else { Ok(()) }
    }

    pub fn finish(self, end: Place, steps: u64) -> Result<Built, SourceError> {
        let image = self.image.ok_or_else(|| end.error("the host stopped without writing an image"))?;
        Ok(Built { image, steps: Some(steps) })
    }
}

pub fn last_line(output: &[u8]) -> Option<String> {
    let line = output.trim_ascii().rsplit(|&byte| byte == b'\n').next().filter(|line| !line.is_empty())?;
    Some(printable(&line[line.len().saturating_sub(300)..]))
}

impl Io for Sealed<'_> {
    type Error = Interruption;

    fn input(&mut self) -> Result<Option<u8>, Interruption> {
        if self.pause_at.take_if(|offset| *offset == self.bytes_read).is_some() {
            return Err(Interruption::Paused);
        }
        let byte = self.input.get(self.bytes_read).copied();
        self.bytes_read += usize::from(byte.is_some());
        Ok(byte)
    }

    fn output(&mut self, byte: u8) -> Result<(), Interruption> {
        if self.output.len() == 2 * KEPT_OUTPUT {
            self.output.drain(..KEPT_OUTPUT);
        }
        self.output.push(byte);
        Ok(())
    }

    fn read_block(&mut self, _: u16, _: [&mut [u8]; 2]) -> Result<(), Interruption> {
        self.count_transfer()
    }

    fn write_block(&mut self, block: u16, from: [&[u8]; 2]) -> Result<(), Interruption> {
        self.count_transfer()?;
        if block == 0 {
            self.image = Some(from.concat());
        }
        Ok(())
    }
}
