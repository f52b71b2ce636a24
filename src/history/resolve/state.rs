//! The merge, rebase, cherry-pick or revert that git is in the middle of, as the files in its folder tell.

use super::todo::{TodoLine, without_pause};
use crate::disk::write_atomically;
use crate::history::git::{Git, output_of};
use crate::pipeline::{Result, in_file};
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub const REBASE: &str = "rebase-merge";
pub const TODO: &str = "rebase-merge/git-rebase-todo";
pub const DONE: &str = "rebase-merge/done";
/// Names the commit that `git rebase --continue` would amend.
pub const AMEND: &str = "rebase-merge/amend";
/// Each commit of a rebase with the one that it has become, for the notes and the `post-rewrite` hook.
pub const REWRITTEN: &str = "rebase-merge/rewritten-list";
/// The folder of a series of cherry-picks or reverts, and its list, whose first line is the step in progress.
pub const SERIES: &str = "sequencer";
pub const SERIES_TODO: &str = "sequencer/todo";
/// The message of the commit that git is about to make.
pub const MESSAGE: &str = "MERGE_MSG";
pub const MERGE_HEAD: &str = "MERGE_HEAD";

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Merge,
    CherryPick,
    Revert,
    Rebase,
    /// `git rebase --apply`, and `git am`, which it is built on.
    RebaseByPatches,
    Patches,
}

impl Operation {
    pub fn command(self) -> &'static str {
        match self {
            Self::Merge => "merge",
            Self::CherryPick => "cherry-pick",
            Self::Revert => "revert",
            Self::Rebase | Self::RebaseByPatches => "rebase",
            Self::Patches => "am",
        }
    }

    pub fn is_by_patches(self) -> bool {
        matches!(self, Self::Patches | Self::RebaseByPatches)
    }

    /// Returns the reference by which git names the commit that it is applying.
    pub fn reference(self) -> &'static str {
        match self {
            Self::Merge => MERGE_HEAD,
            Self::CherryPick => "CHERRY_PICK_HEAD",
            Self::Revert => "REVERT_HEAD",
            Self::Rebase | Self::RebaseByPatches | Self::Patches => "REBASE_HEAD",
        }
    }
}

pub struct GitState {
    pub git: Git,
    /// Whether git may open the user's editor.
    pub may_edit: bool,
    /// That of this work tree, where there are several.
    folder: PathBuf,
    interrupted: Arc<AtomicBool>,
}

impl GitState {
    pub fn new(git: Git, may_edit: bool) -> Result<Self> {
        // Ctrl-C ends git and its hooks, and this process stays to put the stop back.
        let interrupted = Arc::default();
        signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&interrupted))?;
        Ok(Self {
            folder: git.line(&["rev-parse", "--absolute-git-dir"])?.into(),
            git,
            may_edit,
            interrupted,
        })
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    /// Returns a file with each byte as one character, so that `write` puts back text of any encoding.
    pub fn text(&self, name: &str) -> String {
        as_text(&fs::read(self.path(name)).unwrap_or_default())
    }

    pub fn write(&self, name: &str, text: &str) -> Result<()> {
        write_atomically(&self.path(name), &as_bytes(text)).map_err(in_file(name))
    }

    /// Changes a file, if git has it.
    pub fn edit(&self, name: &str, change: impl FnOnce(&str) -> String) -> Result<()> {
        if self.has(name) { self.write(name, &change(&self.text(name))) } else { Ok(()) }
    }

    pub fn lookup(&self, revision: &str) -> Option<String> {
        self.git.line(&["rev-parse", "--quiet", "--verify", revision]).ok()
    }

    pub fn setting(&self, name: &str) -> Option<String> {
        self.git.line(&["config", "--get", name]).ok()
    }

    /// Returns the values of an option that a series of cherry-picks or reverts was started with.
    pub fn series_option(&self, name: &str) -> Vec<String> {
        let file = self.path("sequencer/opts");
        let key = format!("options.{name}");
        self.git
            .list(&["config", "--file", &file.to_string_lossy(), "-z", "--get-all", &key])
            .unwrap_or_default()
    }

    pub fn has_series_flag(&self, name: &str) -> bool {
        self.series_option(name) == ["true"]
    }

    /// The innermost: a user may start a merge or a cherry-pick while a rebase pauses.
    pub fn operation(&self) -> Option<Operation> {
        let series = self.text(SERIES_TODO);
        if self.has("rebase-apply/applying") {
            Some(Operation::Patches)
        } else if self.has("rebase-apply") {
            Some(Operation::RebaseByPatches)
        } else if self.has(REBASE) && !self.is_between_steps() {
            Some(Operation::Rebase)
        } else if self.has(MERGE_HEAD) {
            Some(Operation::Merge)
        } else if self.lookup("REVERT_HEAD").is_some() || series.starts_with("revert") {
            Some(Operation::Revert)
        } else if self.lookup("CHERRY_PICK_HEAD").is_some() || !series.is_empty() {
            Some(Operation::CherryPick)
        } else {
            self.has(REBASE).then_some(Operation::Rebase)
        }
    }

    /// Returns the line of the todo list at which a rebase has stopped.
    pub fn last_line(&self) -> String {
        self.text(DONE).lines().last().unwrap_or_default().into()
    }

    /// Whether a rebase is at a `break`, an `exec`, or an `edit` whose commit is made.
    pub fn is_between_steps(&self) -> bool {
        let line = self.last_line();
        TodoLine(&line).is_break_or_exec() || TodoLine(&line).is_edit() && self.has(AMEND)
    }

    pub fn is_at_our_pause(&self) -> bool {
        TodoLine(&self.last_line()).is_pause()
    }

    /// Takes our pause out of the todo list. Where failed commands are rescheduled, an old git has also noted the step
    /// before the pause as done once more.
    pub fn drop_pause(&self) -> Result<()> {
        let is_pause = |line: &str| TodoLine(line).is_pause();
        let done = self.text(DONE);
        let lines: Vec<&str> = done.lines().collect();
        if let [.., step, pause, again] = lines[..]
            && step == again
            && is_pause(pause)
            && self.text(TODO).lines().next().is_some_and(is_pause)
        {
            self.write(DONE, &(lines[..lines.len() - 1].join("\n") + "\n"))?;
        }
        self.edit(TODO, without_pause)
    }

    /// Returns the commit on which an operation of several steps began.
    pub fn start(&self, operation: Operation) -> Option<String> {
        let file = match operation {
            Operation::Merge => return None,
            Operation::Patches => return self.lookup("ORIG_HEAD"),
            Operation::CherryPick | Operation::Revert => "sequencer/head",
            Operation::Rebase => "rebase-merge/onto",
            Operation::RebaseByPatches => "rebase-apply/onto",
        };
        self.text(file).lines().next().map(String::from)
    }

    /// Returns the option with which the operation signs, which names the key if the user did.
    pub fn signing_option(&self) -> String {
        let of_rebase = self.text("rebase-merge/gpg_sign_opt") + &self.text("rebase-apply/gpg_sign_opt");
        match of_rebase.lines().next() {
            Some(option) => String::from_utf8_lossy(&as_bytes(option)).into(),
            None => format!("-S{}", self.series_option("gpg-sign").concat()),
        }
    }

    /// Returns a command that may make commits, for which git needs the terminal or else no editor.
    pub fn committing(&self, arguments: &[&str]) -> Command {
        let mut command = self.git.command(arguments);
        if self.may_edit {
            command.stdin(Stdio::inherit()).stdout(Stdio::inherit());
        } else {
            command.env("GIT_EDITOR", ":");
        }
        command
    }

    /// Lets git go on. Returns its complaint if it stops again.
    pub fn go_on(&self, arguments: &[&str]) -> Result<()> {
        output_of(&mut self.committing(arguments), b"").map(drop)
    }
}

/// Reads bytes as Latin-1, which loses none of them.
pub fn as_text(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

pub fn as_bytes(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}
