//! The line editor, with its history, and what it can tell of text that is pasted.

use super::completion::{Completing, Completions};
use crate::disk::{make_private_folder, user_folder};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{
    Behavior, Cmd, CompletionType, ConditionalEventHandler, Config, Editor, Event, EventContext,
};
use rustyline::{EventHandler, KeyCode, KeyEvent, Modifiers, RepeatCount};
use std::io;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Nobody types two keys this close together.
const BURST: Duration = Duration::from_millis(8);

pub(super) struct LineEditor {
    editor: Editor<Completing, FileHistory>,
    history: Option<PathBuf>,
    keys: Arc<Mutex<Keys>>,
}

#[derive(Default)]
struct Keys {
    last: Option<Instant>,
    /// Whether the last key came hard on the one before, as those of a paste do.
    is_burst: bool,
    completions: Arc<Completions>,
}

/// Decides what Tab does. A terminal may paste without saying so, and a Tab in such text is a blank.
struct TabHandler(Arc<Mutex<Keys>>);

impl ConditionalEventHandler for TabHandler {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        let mut keys = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        keys.is_burst = keys.last.is_some_and(|last| last.elapsed() < BURST);
        keys.last = Some(Instant::now());
        let before = &context.line()[..context.pos()];
        let is_tab = event.get(0) == Some(&KeyEvent(KeyCode::Tab, Modifiers::NONE));
        let is_blank = before.trim().is_empty() || keys.is_burst && !keys.completions.is_unfinished(before);
        (is_tab && is_blank).then(|| Cmd::Insert(1, " ".into()))
    }
}

impl LineEditor {
    /// Opens the line editor. `history` names the file of past lines, in the user's state folder.
    pub fn open(history: &str) -> io::Result<Self> {
        let history = user_folder("XDG_STATE_HOME", ".local/state").map(|folder| folder.join(history));
        Self::with_history(history)
    }

    fn with_history(history: Option<PathBuf>) -> io::Result<Self> {
        let config = Config::builder().behavior(Behavior::PreferTerm).completion_type(CompletionType::List);
        let mut editor = Editor::with_config(config.build()).map_err(io::Error::other)?;
        let keys = Arc::default();
        editor.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(TabHandler(Arc::clone(&keys)))));
        if let Some(file) = &history {
            _ = editor.load_history(file);
        }
        Ok(Self { editor, history, keys })
    }

    /// Returns `None` for Ctrl-D. A line of source or a command goes into the history, and one of data does not.
    pub fn line(&mut self, prompt: &str, completions: Option<Completions>) -> io::Result<Option<String>> {
        let is_data = completions.is_none();
        let completions = Arc::new(completions.unwrap_or_default());
        self.editor.set_helper(Some(Completing(Arc::clone(&completions))));
        self.keys.lock().unwrap_or_else(PoisonError::into_inner).completions = completions;
        match self.editor.readline(prompt) {
            Ok(line) => {
                if !is_data {
                    _ = self.editor.add_history_entry(&line);
                }
                Ok(Some(line))
            }
            Err(ReadlineError::Eof) => Ok(None),
            Err(ReadlineError::Interrupted) => Err(io::ErrorKind::Interrupted.into()),
            Err(error) => Err(io::Error::other(error)),
        }
    }

    /// Whether the editor may have read more of a paste than the last line.
    pub fn may_hold_more(&self) -> bool {
        self.keys.lock().unwrap_or_else(PoisonError::into_inner).is_burst
    }

    /// Drops what it has read ahead, which only a new editor does.
    pub fn forget_read_ahead(&mut self) -> io::Result<()> {
        let mut fresh = Self::with_history(None)?;
        std::mem::swap(fresh.editor.history_mut(), self.editor.history_mut());
        fresh.history = self.history.take();
        *self = fresh;
        Ok(())
    }
}

impl Drop for LineEditor {
    fn drop(&mut self) {
        if let Some(file) = &self.history {
            if let Some(folder) = file.parent() {
                _ = make_private_folder(folder);
            }
            _ = self.editor.append_history(file);
        }
    }
}
