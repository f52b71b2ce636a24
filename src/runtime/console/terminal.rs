//! A terminal on standard input: edited lines, single keys, Ctrl-C, and putting it back as it was.

use super::completion::Completions;
use super::editor::LineEditor;
use crate::disk::wait_for_writes;
use nix::sys::select::{FdSet, select};
use nix::sys::time::{TimeVal, TimeValLike};
use rustix::stdio::stdin;
use rustix::termios::{
    LocalModes, OptionalActions, QueueSelector, SpecialCodeIndex, Termios, tcflush, tcgetattr, tcsetattr,
};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// How often a wait for a key looks for Ctrl-C.
const POLL_MILLISECONDS: i64 = 50;

pub struct Terminal {
    original: Termios,
    takes_keys: bool,
    interrupted: Arc<AtomicBool>,
    /// Set after `fg`, when the shell has left the terminal in a mode of its own.
    resumed: Arc<AtomicBool>,
    editor: LineEditor,
}

/// Ctrl-C comes back from any method as an error of this kind.
pub const INTERRUPTED: io::ErrorKind = io::ErrorKind::Interrupted;

impl Terminal {
    /// Takes over the terminal. `history` names the file of past lines, in the user's state folder.
    pub fn open(history: &str) -> io::Result<Self> {
        let original = tcgetattr(stdin())?;
        let interrupted = Arc::default();
        let resumed = Arc::default();
        signal_hook::flag::register(SIGINT, Arc::clone(&interrupted))?;
        signal_hook::flag::register(SIGCONT, Arc::clone(&resumed))?;
        restore_when_killed(original.clone())?;
        Ok(Self { original, takes_keys: false, interrupted, resumed, editor: LineEditor::open(history)? })
    }

    pub fn take_interrupt(&self) -> bool {
        self.interrupted.swap(false, Ordering::Relaxed)
    }

    /// Returns `None` for Ctrl-D.
    pub fn edit_line(&mut self, prompt: &str, completions: Completions) -> io::Result<Option<String>> {
        self.take_lines()?;
        self.editor.line(prompt, Some(completions))
    }

    /// Reads a line of data, after a prompt that the program has printed.
    pub fn data_line(&mut self, prompt: &str) -> io::Result<Option<Vec<u8>>> {
        self.take_lines()?;
        // The terminal's own editing leaves the screen alone, but cannot see what the editor has read ahead.
        if self.editor.may_hold_more() {
            return Ok(self.editor.line(prompt, None)?.map(String::into_bytes));
        }
        let mut line = Vec::new();
        loop {
            match self.byte()? {
                None if line.is_empty() => return Ok(None),
                None | Some(b'\n') => return Ok(Some(line)),
                Some(byte) => line.push(byte),
            }
        }
    }

    /// Drops the rest of a paste.
    pub fn discard_pasted(&mut self) -> io::Result<()> {
        if self.editor.may_hold_more() {
            tcflush(stdin(), QueueSelector::IFlush)?;
            self.editor.forget_read_ahead()?;
        }
        Ok(())
    }

    pub fn key(&mut self) -> io::Result<Option<u8>> {
        self.take_keys()?;
        self.byte()
    }

    pub fn has_key(&mut self) -> io::Result<bool> {
        self.take_keys()?;
        stdin_is_ready(0)
    }

    fn byte(&mut self) -> io::Result<Option<u8>> {
        while !stdin_is_ready(POLL_MILLISECONDS)? {
            if self.take_interrupt() {
                return Err(INTERRUPTED.into());
            }
            if self.takes_keys {
                self.take_keys()?;
            }
        }
        let mut byte = [0];
        Ok((rustix::io::read(stdin(), &mut byte)? == 1).then_some(byte[0]))
    }

    /// Puts the terminal in the mode for single keys.
    /// The mode lasts until a line is wanted, so that `key?` sees keys pressed between polls.
    fn take_keys(&mut self) -> io::Result<()> {
        let has_resumed = self.resumed.swap(false, Ordering::Relaxed);
        if !self.takes_keys || has_resumed {
            self.takes_keys = true;
            let mut mode = self.original.clone();
            mode.local_modes.remove(LocalModes::ICANON | LocalModes::ECHO);
            mode.special_codes[SpecialCodeIndex::VMIN] = 1;
            mode.special_codes[SpecialCodeIndex::VTIME] = 0;
            tcsetattr(stdin(), OptionalActions::Now, &mode)?;
        }
        Ok(())
    }

    fn take_lines(&mut self) -> io::Result<()> {
        if self.takes_keys {
            self.takes_keys = false;
            tcsetattr(stdin(), OptionalActions::Now, &self.original)?;
        }
        Ok(())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.take_lines();
    }
}

/// Whether input comes within a time. It uses `select`, since on macOS `poll` takes a terminal for no open file.
pub fn stdin_is_ready(milliseconds: i64) -> io::Result<bool> {
    let mut readable = FdSet::new();
    readable.insert(stdin());
    match select(None, &mut readable, None, None, &mut TimeVal::milliseconds(milliseconds)) {
        Err(nix::Error::EINTR) => Ok(false),
        ready => Ok(ready? > 0),
    }
}

fn restore_when_killed(original: Termios) -> io::Result<()> {
    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGQUIT])?;
    std::thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            let _no_more_writes = wait_for_writes();
            _ = tcsetattr(stdin(), OptionalActions::Now, &original);
            _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}
