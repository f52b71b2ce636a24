//! A program's standard input and output, whether or not they are a terminal.

use super::terminal::{INTERRUPTED, Terminal, stdin_is_ready};
use crate::source::{Encoding, LineError, MAX_LINE, read_line};
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, BufWriter, IsTerminal, Read, Write};
use std::time::{Duration, Instant};

pub struct Console {
    input: BufReader<Box<dyn Read>>,
    is_stdin: bool,
    encoding: Encoding,
    /// Opened at the first need, so that a script which reads nothing leaves the terminal alone.
    terminal: Option<Terminal>,
    /// The rest of several lines that were pasted at once.
    pasted: VecDeque<String>,
    output: BufWriter<Box<dyn Write>>,
    pub(super) is_terminal: bool,
    /// Whether the last byte of output ended a line.
    pub(super) at_margin: bool,
    /// Lines of source and of data alike, so that a place names the right one.
    pub(super) lines_read: u32,
}

impl Console {
    pub fn standard() -> Self {
        Self {
            is_stdin: true,
            is_terminal: io::stdin().is_terminal(),
            ..Self::reading(Box::new(io::stdin()))
        }
    }

    /// A console whose input is not standard input.
    pub fn reading(input: Box<dyn Read>) -> Self {
        Self {
            input: BufReader::new(input),
            is_stdin: false,
            encoding: Encoding::Unknown,
            terminal: None,
            pasted: VecDeque::new(),
            output: BufWriter::new(Box::new(io::stdout())),
            is_terminal: false,
            at_margin: true,
            lines_read: 0,
        }
    }

    pub fn write(&mut self, byte: u8) -> io::Result<()> {
        self.at_margin = byte == b'\n';
        self.output.write_all(&[byte])
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    /// Tells whether the output is in the middle of a line, which the caller will now end.
    pub fn take_open_line(&mut self) -> bool {
        !std::mem::replace(&mut self.at_margin, true)
    }

    pub(super) fn write_to_stderr(&mut self, to_stderr: bool) -> io::Result<()> {
        self.flush()?;
        *self.output.get_mut() = if to_stderr { Box::new(io::stderr()) } else { Box::new(io::stdout()) };
        Ok(())
    }

    /// The next byte as the input gives it, which on a terminal is after Enter.
    pub fn byte(&mut self) -> io::Result<Option<u8>> {
        self.flush_before_waiting()?;
        let byte = self.input.fill_buf()?.first().copied();
        self.input.consume(usize::from(byte.is_some()));
        Ok(byte)
    }

    pub(super) fn key(&mut self) -> io::Result<Option<u8>> {
        match self.terminal()? {
            Some(terminal) => terminal.key(),
            None => self.byte(),
        }
    }

    pub(super) fn has_key(&mut self) -> io::Result<bool> {
        if let Some(terminal) = self.terminal()? {
            return terminal.has_key();
        }
        let would_wait = self.is_stdin && self.input.buffer().is_empty() && !stdin_is_ready(0)?;
        Ok(!would_wait && !self.input.fill_buf()?.is_empty())
    }

    /// A line of source. `names` is asked for completions only on a terminal.
    pub(super) fn source_line(
        &mut self,
        names: impl FnOnce() -> Vec<String>,
    ) -> Result<Option<String>, LineError> {
        let line = self.next_line(names);
        self.lines_read += u32::from(!matches!(line, Ok(None)));
        line
    }

    fn next_line(&mut self, names: impl FnOnce() -> Vec<String>) -> Result<Option<String>, LineError> {
        if self.pasted.is_empty() {
            if self.is_terminal && self.take_open_line() {
                self.output.write_all(b"\n")?;
            }
            let Some(terminal) = self.terminal()? else {
                self.flush_before_waiting()?;
                return read_line(&mut self.input, &mut self.encoding);
            };
            let text = terminal.edit_line("> ", names())?;
            self.pasted.extend(text.iter().flat_map(|text| text.split('\n')).map(String::from));
        }
        match self.pasted.pop_front() {
            Some(line) if line.len() > MAX_LINE => Err(LineError::TooLong),
            line => Ok(line),
        }
    }

    /// A line of data, for `accept`.
    pub(super) fn data_line(&mut self) -> Result<Option<Vec<u8>>, LineError> {
        self.lines_read += 1;
        match self.terminal()? {
            Some(terminal) => Ok(terminal.plain_line()?),
            None => Ok(self.next_line(Vec::new)?.map(String::into_bytes)),
        }
    }

    pub(super) fn sleep(&mut self, duration: Duration) -> io::Result<()> {
        self.flush()?;
        let end = Instant::now() + duration;
        while let Some(left) = end.checked_duration_since(Instant::now()) {
            if self.take_interrupt() {
                return Err(INTERRUPTED.into());
            }
            std::thread::sleep(left.min(Duration::from_millis(50)));
        }
        Ok(())
    }

    pub(super) fn take_interrupt(&self) -> bool {
        self.terminal.as_ref().is_some_and(Terminal::take_interrupt)
    }

    fn flush_before_waiting(&mut self) -> io::Result<()> {
        if self.input.buffer().is_empty() { self.flush() } else { Ok(()) }
    }

    fn terminal(&mut self) -> io::Result<Option<&mut Terminal>> {
        if self.is_terminal {
            self.flush()?;
            if self.terminal.is_none() {
                self.terminal = Some(Terminal::open("history")?);
            }
        }
        Ok(self.terminal.as_mut())
    }
}
