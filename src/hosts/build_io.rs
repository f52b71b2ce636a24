//! All that a build can reach: its input, a console that is kept for errors, and block 0.

use super::{Built, HostError, no_image};
use crate::image::{Image, printable};
use crate::source::Place;
use crate::vm::Io;

/// Room for the largest image in hex, which is how it leaves the LC-3.
const KEPT_OUTPUT: usize = 1 << 18;
/// Of a longer last line only the end is shown.
const MAX_MESSAGE: usize = 300;

/// A transfer counts as one instruction however large it is, so the step limit cannot bound them.
const MAX_TRANSFERS: u32 = 1000;

#[derive(Default)]
pub struct BuildIo<'a> {
    input: &'a [u8],
    pub bytes_read: usize,
    /// The machine stops once, with `Paused`, before it reads the byte at this offset.
    pub pause_at: Option<usize>,
    pub output: Vec<u8>,
    pub image: Option<Vec<u8>>,
    message_start: usize,
    transfers: u32,
    /// How often the end of the input may still be read, if there is a limit.
    pub reads_at_end: Option<u64>,
}

#[derive(Debug, thiserror::Error)]
pub enum Interruption {
    #[error("paused")]
    Paused,
    #[error("more than {MAX_TRANSFERS} block transfers: look for an endless loop")]
    TooManyTransfers,
    #[error("the kernel kept reading after the end of its sources: the last of them must halt it")]
    OutOfInput,
}

impl<'a> BuildIo<'a> {
    pub fn new(input: &'a [u8]) -> Self {
        Self { input, ..Self::default() }
    }

    /// What was printed before now is no part of a reason for failing.
    pub fn start_message(&mut self) {
        self.message_start = self.output.len();
    }

    /// Takes away the last line printed, which is where a failing host gives its reason.
    pub fn take_message(&mut self) -> Option<String> {
        let start = self.message_start.min(self.output.len());
        let tail = self.output[start..].trim_ascii_end();
        let start = start + tail.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        last_line(&self.output.split_off(start))
    }

    /// Takes away this line's output if it is no text, and returns its size. A broken kernel may print its memory.
    pub fn take_garbage(&mut self) -> Option<usize> {
        let start = self.message_start.min(self.output.len());
        let is_garbage = self.output[start..].contains(&0) || self.output.len() >= KEPT_OUTPUT;
        if !is_garbage {
            return None;
        }
        let size = self.output.len() - start;
        self.output.truncate(start);
        Some(size)
    }

    fn count_transfer(&mut self) -> Result<(), Interruption> {
        self.transfers += 1;
        if self.transfers > MAX_TRANSFERS { Err(Interruption::TooManyTransfers) } else { Ok(()) }
    }

    pub fn finish(self, end: Place, steps: u64) -> Result<Built, HostError> {
        let Some(image) = self.image else {
            return Err(HostError::stopped(no_image("host").at(&end), self.output));
        };
        Ok(Built { image: Image::new(image)?, steps: Some(steps), printed: self.output })
    }
}

pub fn last_line(output: &[u8]) -> Option<String> {
    let line = output.trim_ascii().rsplit(|&byte| byte == b'\n').next().filter(|line| !line.is_empty())?;
    Some(printable(&line[line.len().saturating_sub(MAX_MESSAGE)..]))
}

impl Io for BuildIo<'_> {
    type Error = Interruption;

    fn input(&mut self) -> Result<Option<u8>, Interruption> {
        if self.pause_at == Some(self.bytes_read) {
            self.pause_at = None;
            return Err(Interruption::Paused);
        }
        let byte = self.input.get(self.bytes_read).copied();
        if let (None, Some(left)) = (byte, &mut self.reads_at_end) {
            *left = left.checked_sub(1).ok_or(Interruption::OutOfInput)?;
        }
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
