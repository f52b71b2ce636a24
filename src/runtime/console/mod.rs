//! A program's standard input and output, whether or not they are a terminal.

mod blocking;
mod completion;
mod editor;
mod input;
mod terminal;
mod transcript;

pub use completion::Completions;
pub use terminal::{INTERRUPTED, Terminal};
pub use transcript::{Transcript, TranscriptEntry, WARNING_NOTE};

use super::files::read_raw_line;
use crate::source::{Encoding, LineError, MAX_LINE, SourceLine, read_line};
use blocking::Blocking;
use input::Input;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufWriter, IsTerminal, Read, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};
use terminal::stdin_is_ready;

const GREETING: &str = concat!(
    "forthstrap ",
    env!("CARGO_PKG_VERSION"),
    ": help lists topics, help WORD explains a word, Tab completes, bye leaves\n"
);
/// How often a wait looks for Ctrl-C.
const NAP: Duration = Duration::from_millis(50);

pub struct Console {
    pub(super) input: Input,
    is_stdin: bool,
    pub(super) encoding: Encoding,
    /// Opened at the first need, so that a script which reads nothing leaves the terminal alone.
    terminal: Option<Terminal>,
    has_greeted: bool,
    /// The rest of several lines that were pasted at once.
    pasted: VecDeque<String>,
    output: BufWriter<Box<dyn Write>>,
    pub(super) is_on_stderr: bool,
    /// Takes the output instead, if there is one.
    transcript: Option<Transcript>,
    /// The line that the program is interpreting.
    pub(super) line: Option<Arc<SourceLine>>,
    pub(super) is_terminal: bool,
    /// The start of what has been printed since the last line feed.
    open_line: Vec<u8>,
    /// Lines of source and of data alike, so that a place names the right one.
    pub(super) lines_read: u32,
    /// Whether the program has used the console since this was last cleared.
    pub(super) is_in_use: bool,
}

impl Console {
    pub fn standard() -> Self {
        Self {
            is_stdin: true,
            is_terminal: io::stdin().is_terminal(),
            ..Self::reading(Box::new(Blocking(io::stdin())))
        }
    }

    /// A console whose input is not standard input.
    pub fn reading(input: Box<dyn Read>) -> Self {
        Self {
            input: Input::new(input),
            is_stdin: false,
            encoding: Encoding::Unknown,
            terminal: None,
            has_greeted: false,
            pasted: VecDeque::new(),
            output: BufWriter::new(Box::new(Blocking(io::stdout()))),
            is_on_stderr: false,
            transcript: None,
            line: None,
            is_terminal: false,
            open_line: Vec::new(),
            lines_read: 0,
            is_in_use: false,
        }
    }

    /// A console with this input, whose output is kept and not shown.
    pub fn recorded(input: Vec<u8>) -> Self {
        Self { transcript: Some(Transcript::default()), ..Self::reading(Box::new(io::Cursor::new(input))) }
    }

    pub fn take_transcript(&mut self) -> Transcript {
        self.transcript.take().unwrap_or_default()
    }

    pub fn write(&mut self, byte: u8) -> io::Result<()> {
        match byte {
            b'\n' => self.open_line.clear(),
            _ if self.open_line.len() < MAX_LINE => self.open_line.push(byte),
            _ => {}
        }
        match &mut self.transcript {
            Some(transcript) => transcript.push(byte, self.line.as_ref().map(|line| &line.place)),
            None => self.output.write_all(&[byte]),
        }
    }

    /// Keeps a note of the test harness, if the output is being kept.
    pub(super) fn note(&mut self, letter: u8, bytes: Vec<u8>) -> io::Result<()> {
        match &mut self.transcript {
            Some(transcript) => transcript.note(letter, bytes, self.line.as_ref().map(|line| &line.place)),
            None => Ok(()),
        }
    }

    pub(super) fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        for &byte in bytes {
            self.write(byte)?;
        }
        Ok(())
    }

    /// Prints to standard error, wherever the program's output is going.
    pub(super) fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        let was_on_stderr = self.is_on_stderr;
        let open_line = self.open_line.clone();
        self.write_to_stderr(true)?;
        self.write_all(bytes)?;
        self.open_line = open_line;
        self.write_to_stderr(was_on_stderr)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    pub(super) fn is_at_margin(&self) -> bool {
        self.open_line.is_empty()
    }

    /// Tells whether the output is in the middle of a line, which the caller will now end.
    pub fn take_open_line(&mut self) -> bool {
        !std::mem::take(&mut self.open_line).is_empty()
    }

    pub(super) fn write_to_stderr(&mut self, to_stderr: bool) -> io::Result<()> {
        self.flush()?;
        *self.output.get_mut() =
            if to_stderr { Box::new(Blocking(io::stderr())) } else { Box::new(Blocking(io::stdout())) };
        self.is_on_stderr = to_stderr;
        Ok(())
    }

    /// The next byte as the input gives it, which on a terminal is after Enter.
    pub fn byte(&mut self) -> io::Result<Option<u8>> {
        self.flush_before_waiting()?;
        let byte = self.input.fill_buf()?.first().copied();
        self.input.consume(usize::from(byte.is_some()));
        Ok(byte)
    }

    /// Returns standard input as a file.
    pub(super) fn raw_input(&mut self) -> io::Result<&mut Input> {
        self.flush_before_waiting()?;
        Ok(&mut self.input)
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
        let would_wait = self.is_stdin && self.input.waiting().is_empty() && !stdin_is_ready(0)?;
        Ok(!would_wait && !self.input.fill_buf()?.is_empty())
    }

    /// A line of source. `names` is asked for completions only on a terminal.
    pub(super) fn source_line(
        &mut self,
        names: impl FnOnce() -> Vec<String>,
    ) -> Result<Option<String>, LineError> {
        let line = self.next_source_line(names);
        self.lines_read = self.lines_read.saturating_add(u32::from(!matches!(line, Ok(None))));
        line
    }

    fn next_source_line(&mut self, names: impl FnOnce() -> Vec<String>) -> Result<Option<String>, LineError> {
        if self.pasted.is_empty() {
            if self.is_terminal && self.take_open_line() {
                self.output.write_all(b"\n")?;
            }
            if self.is_terminal && !self.has_greeted {
                self.has_greeted = true;
                self.write_error(GREETING.as_bytes())?;
            }
            let Some(terminal) = self.terminal()? else {
                self.flush_before_waiting()?;
                return read_line(&mut self.input, &mut self.encoding);
            };
            let completions = Completions {
                words: names(),
                takes_a_file: &["include", "require"],
                ..Completions::default()
            };
            if let Some(text) = terminal.edit_line("> ", completions)? {
                self.pasted.extend(text.split('\n').map(String::from));
            }
        }
        match self.pasted.pop_front() {
            Some(line) if line.len() > MAX_LINE => Err(LineError::TooLong),
            line => Ok(line),
        }
    }

    /// A line of data as plain bytes. Those beyond `room` are dropped.
    pub(super) fn data_line(&mut self, room: usize) -> io::Result<Option<Vec<u8>>> {
        self.lines_read = self.lines_read.saturating_add(1);
        if let Some(line) = self.pasted.pop_front() {
            return Ok(Some(line.into()));
        }
        let prompt = String::from_utf8_lossy(&self.open_line).into_owned();
        if let Some(terminal) = self.terminal()? {
            let line = terminal.data_line(&prompt);
            self.open_line.clear();
            return line;
        }
        self.flush_before_waiting()?;
        let line = read_raw_line(&mut self.input, room + 1)?;
        let mut is_cut = line.as_ref().is_some_and(|line| line.len() > room);
        while is_cut {
            is_cut = read_raw_line(&mut self.input, MAX_LINE)?.is_some_and(|rest| rest.len() == MAX_LINE);
        }
        Ok(line)
    }

    /// What follows an error in a paste counts on what failed.
    pub(super) fn discard_pasted(&mut self) -> io::Result<()> {
        self.pasted.clear();
        if let Some(terminal) = &mut self.terminal {
            terminal.discard_pasted()?;
        }
        Ok(())
    }

    pub(super) fn sleep(&mut self, duration: Duration) -> io::Result<()> {
        self.flush()?;
        let end = Instant::now() + duration;
        while let Some(left) = end.checked_duration_since(Instant::now()) {
            if self.take_interrupt() {
                return Err(INTERRUPTED.into());
            }
            std::thread::sleep(left.min(NAP));
        }
        Ok(())
    }

    pub(super) fn take_interrupt(&self) -> bool {
        self.terminal.as_ref().is_some_and(Terminal::take_interrupt)
    }

    fn flush_before_waiting(&mut self) -> io::Result<()> {
        if self.input.waiting().is_empty() { self.flush() } else { Ok(()) }
    }

    fn terminal(&mut self) -> io::Result<Option<&mut Terminal>> {
        self.is_in_use = true;
        if self.is_terminal {
            self.flush()?;
            if self.terminal.is_none() {
                self.terminal = Some(Terminal::open("history")?);
            }
        }
        Ok(self.terminal.as_mut())
    }
}
