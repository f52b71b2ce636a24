//! Standard input, or what stands in for it.

use std::io::{self, BufRead, Read};

const CHUNK: usize = 8 << 10;

pub(in crate::runtime) struct Input {
    source: Box<dyn Read>,
    buffer: Vec<u8>,
    /// How many bytes have been dropped from the front of the buffer, and how many have been taken in all.
    dropped: u64,
    pub position: u64,
    /// Bytes from this position on are kept, so that the debugger can go back to them.
    pub kept_from: u64,
}

impl Input {
    pub fn new(source: Box<dyn Read>) -> Self {
        Self { source, buffer: Vec::new(), dropped: 0, position: 0, kept_from: u64::MAX }
    }

    /// What can be taken without waiting.
    pub fn waiting(&self) -> &[u8] {
        self.buffer.get((self.position - self.dropped) as usize..).unwrap_or_default()
    }
}

impl BufRead for Input {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.waiting().is_empty() {
            let keep = self.position.min(self.kept_from).max(self.dropped);
            self.buffer.drain(..(keep - self.dropped) as usize);
            self.dropped = keep;
            let mut chunk = [0; CHUNK];
            let count = self.source.read(&mut chunk)?;
            self.buffer.extend(&chunk[..count]);
        }
        Ok(self.waiting())
    }

    fn consume(&mut self, count: usize) {
        self.position += count as u64;
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
