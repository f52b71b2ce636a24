//! A terminal on standard input: edited lines, single keys, Ctrl-C, and putting it back as it was.

use crate::disk::user_folder;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::stdio::stdin;
use rustix::termios::{LocalModes, OptionalActions, SpecialCodeIndex, Termios, tcgetattr, tcsetattr};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, CompletionType, Config, Context, Editor, Helper};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub struct Terminal {
    original: Termios,
    takes_keys: bool,
    interrupted: Arc<AtomicBool>,
    editor: Editor<Names, FileHistory>,
    history: Option<PathBuf>,
}

/// Ctrl-C comes back from any method as an error of this kind.
pub const INTERRUPTED: io::ErrorKind = io::ErrorKind::Interrupted;

impl Terminal {
    /// `history` names the file of past lines, in the user's state folder.
    pub fn open(history: &str) -> io::Result<Self> {
        let original = tcgetattr(stdin())?;
        let interrupted = Arc::new(AtomicBool::new(false));
        signal_hook::flag::register(SIGINT, Arc::clone(&interrupted))?;
        restore_when_killed(original.clone())?;

        let config = Config::builder().behavior(Behavior::PreferTerm).completion_type(CompletionType::List);
        let mut editor = Editor::with_config(config.build()).map_err(io::Error::other)?;
        editor.set_helper(Some(Names::default()));
        let history = user_folder("XDG_STATE_HOME", ".local/state").map(|folder| folder.join(history));
        if let Some(file) = &history {
            _ = editor.load_history(file);
        }
        Ok(Self { original, takes_keys: false, interrupted, editor, history })
    }

    pub fn take_interrupt(&self) -> bool {
        self.interrupted.swap(false, Ordering::Relaxed)
    }

    /// Gives `None` for Ctrl-D.
    pub fn edit_line(&mut self, prompt: &str, names: Vec<String>) -> io::Result<Option<String>> {
        self.take_lines()?;
        self.editor.set_helper(Some(Names(names)));
        match self.editor.readline(prompt) {
            Ok(line) => {
                _ = self.editor.add_history_entry(&line);
                Ok(Some(line))
            }
            Err(ReadlineError::Eof) => Ok(None),
            Err(ReadlineError::Interrupted) => Err(INTERRUPTED.into()),
            Err(error) => Err(io::Error::other(error)),
        }
    }

    /// Reads a line with the terminal's own editing, which keeps a prompt that the program printed.
    pub fn plain_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        self.take_lines()?;
        let mut line = Vec::new();
        loop {
            match self.byte()? {
                None if line.is_empty() => return Ok(None),
                None | Some(b'\n') => return Ok(Some(line)),
                Some(byte) => line.push(byte),
            }
        }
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
        while !stdin_is_ready(50)? {
            if self.take_interrupt() {
                return Err(INTERRUPTED.into());
            }
        }
        let mut byte = [0];
        Ok((rustix::io::read(stdin(), &mut byte)? == 1).then_some(byte[0]))
    }

    /// The mode lasts until a line is wanted, so that `key?` sees keys pressed between polls.
    fn take_keys(&mut self) -> io::Result<()> {
        if !std::mem::replace(&mut self.takes_keys, true) {
            let mut mode = self.original.clone();
            mode.local_modes.remove(LocalModes::ICANON | LocalModes::ECHO);
            mode.special_codes[SpecialCodeIndex::VMIN] = 1;
            mode.special_codes[SpecialCodeIndex::VTIME] = 0;
            tcsetattr(stdin(), OptionalActions::Now, &mode)?;
        }
        Ok(())
    }

    fn take_lines(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.takes_keys) {
            tcsetattr(stdin(), OptionalActions::Now, &self.original)?;
        }
        Ok(())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.take_lines();
        if let Some(file) = &self.history {
            _ = file.parent().map(std::fs::create_dir_all);
            _ = self.editor.append_history(file);
        }
    }
}

pub fn stdin_is_ready(milliseconds: i64) -> io::Result<bool> {
    let timeout = Timespec { tv_sec: 0, tv_nsec: milliseconds * 1_000_000 };
    match poll(&mut [PollFd::from_borrowed_fd(stdin(), PollFlags::IN)], Some(&timeout)) {
        Err(rustix::io::Errno::INTR) => Ok(false),
        ready => Ok(ready? > 0),
    }
}

fn restore_when_killed(original: Termios) -> io::Result<()> {
    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGQUIT])?;
    std::thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            _ = tcsetattr(stdin(), OptionalActions::Now, &original);
            _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// Completes the name before the cursor.
#[derive(Default)]
struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = line[..cursor].rsplit([' ', '\t']).next().unwrap_or_default();
        let prefix = typed.to_ascii_lowercase();
        let mut names: Vec<String> =
            self.0.iter().filter(|name| name.starts_with(&prefix)).cloned().collect();
        names.sort();
        names.dedup();
        Ok((cursor - typed.len(), names))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Names {}
impl rustyline::validate::Validator for Names {}
impl Helper for Names {}
