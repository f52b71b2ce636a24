//! A command in a real pseudo-terminal.

use super::Folder;
use rexpect::session::{Options, PtySession, spawn_with_options};

pub struct Terminal(pub PtySession);

impl Terminal {
    /// Runs a command, and then tells whether the terminal's modes are as they were.
    pub fn open(folder: &Folder, command: &str) -> Self {
        let mut shell = folder.command("sh");
        let script = format!(
            "trap : INT; old=$(stty -g); {command}; echo status $?; [ $old = $(stty -g) ] && echo restored"
        );
        shell.args(["-c", &script]).env("TERM", "xterm");
        Self(spawn_with_options(shell, Options::new().timeout_ms(Some(60_000))).unwrap())
    }

    pub fn keys(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(text).unwrap();
        self
    }

    /// Waits until the line editor is reading, and types.
    #[track_caller]
    pub fn types(&mut self, keys: &str) -> &mut Self {
        self.sees("\x1b[?2004h").keys(keys)
    }
}
