//! The merge, rebase, cherry-pick or revert that git is in the middle of, as the files in its folder tell.

use crate::history::git::{Git, output_of};
use crate::pipeline::{Result, in_file};
use std::fs;
use std::path::PathBuf;

/// A rebase has one of these while it lasts.
const REBASE: &str = "rebase-merge";
const PATCHES: &str = "rebase-apply";
const AMEND: &str = "rebase-merge/amend";
const TODO: &str = "rebase-merge/git-rebase-todo";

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
}

/// The line of a rebase's list at which it has stopped.
#[derive(PartialEq)]
pub enum TodoStep {
    /// One that makes a commit, which is still to be made.
    Pick,
    /// The same, for `squash` and `fixup`, where git itself puts the messages together.
    Squash,
    /// An `edit`, whose commit is still to be made, and after which the user wants a stop.
    Edit,
    /// One that needs the user's editor.
    Reword,
    /// The check that this tool puts after each commit.
    OurCheck,
    /// A `break`, an `exec`, or an `edit` whose commit is made.
    Pause,
}

pub struct GitState {
    pub git: Git,
    /// That of this work tree, where there are several.
    folder: PathBuf,
}

impl GitState {
    pub fn new(git: Git) -> Result<Self> {
        Ok(Self { folder: git.line(&["rev-parse", "--absolute-git-dir"])?.into(), git })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    fn has(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap_or_default()).into()
    }

    fn has_reference(&self, name: &str) -> bool {
        self.git.output(&["rev-parse", "--quiet", "--verify", name]).is_ok()
    }

    /// The innermost: a user may start a merge or a cherry-pick while a rebase pauses.
    pub fn operation(&self) -> Option<Operation> {
        let is_rebasing = self.has(REBASE);
        let first_of_sequence = self.text("sequencer/todo");
        if self.has(PATCHES) {
            return Some(if self.has("rebase-apply/applying") {
                Operation::Patches
            } else {
                Operation::RebaseByPatches
            });
        }
        if is_rebasing && self.step() != TodoStep::Pause {
            Some(Operation::Rebase)
        } else if self.has("MERGE_HEAD") {
            Some(Operation::Merge)
        } else if self.has_reference("REVERT_HEAD") || first_of_sequence.starts_with("revert") {
            Some(Operation::Revert)
        } else if self.has_reference("CHERRY_PICK_HEAD") || !first_of_sequence.is_empty() {
            Some(Operation::CherryPick)
        } else {
            is_rebasing.then_some(Operation::Rebase)
        }
    }

    pub fn last_line(&self) -> String {
        self.text("rebase-merge/done").lines().last().unwrap_or_default().into()
    }

    pub fn step(&self) -> TodoStep {
        let line = self.last_line();
        match line.split_whitespace().next().unwrap_or_default() {
            _ if is_our_check(&line) => TodoStep::OurCheck,
            // git notes the commit that the user may amend.
            "e" | "edit" if self.has(AMEND) => TodoStep::Pause,
            "e" | "edit" => TodoStep::Edit,
            "b" | "break" | "x" | "exec" => TodoStep::Pause,
            _ if needs_editor(&line) => TodoStep::Reword,
            _ if is_squash(&line) => TodoStep::Squash,
            _ => TodoStep::Pick,
        }
    }

    /// The commit that is being applied, if git says which.
    pub fn applied(&self) -> Option<String> {
        let names = ["CHERRY_PICK_HEAD", "REVERT_HEAD", "MERGE_HEAD"];
        let of_rebase = (self.has(REBASE) && self.step() != TodoStep::Pause || self.has(PATCHES))
            .then_some("REBASE_HEAD");
        of_rebase.into_iter().chain(names).find(|name| self.has_reference(name)).map(String::from)
    }

    /// The commit on which a series of picks began.
    pub fn start(&self) -> Option<String> {
        if self.operation() == Some(Operation::Patches) {
            return self.git.line(&["rev-parse", "--quiet", "--verify", "ORIG_HEAD"]).ok();
        }
        let starts = ["sequencer/head", "rebase-merge/onto", "rebase-apply/onto"].map(|name| self.text(name));
        starts.iter().map(|start| start.trim()).find(|start| !start.is_empty()).map(String::from)
    }

    /// The subject of the patch that `git am` is applying, which has no commit to name it by.
    pub fn patch_subject(&self) -> Option<String> {
        if !self.has("rebase-apply/applying") {
            return None;
        }
        self.text("rebase-apply/final-commit").lines().next().map(String::from)
    }

    /// Whether the step only adds its changes to the last commit, whose message is finished.
    pub fn is_plain_fixup(&self) -> bool {
        let is_plain =
            |line: &str| matches!(command_of(line), ("f" | "fixup", next) if !next.starts_with('-'));
        is_plain(&self.last_line()) && self.text("rebase-merge/current-fixups").lines().all(is_plain)
    }

    /// Leaves the rebase as git does at an `edit` with no conflict, so that going on amends the last commit.
    pub fn offer_to_amend(&self) -> Result<()> {
        let head = self.git.line(&["rev-parse", "HEAD"])? + "\n";
        crate::disk::write_atomically(&self.path(AMEND), head.as_bytes()).map_err(in_file(AMEND))
    }

    /// Changes whenever git gets any further.
    pub fn position(&self) -> [String; 4] {
        let head = self.git.line(&["rev-parse", "HEAD"]).unwrap_or_default();
        let left = self.text(TODO).lines().filter(|line| !is_our_check(line)).count().to_string();
        [head, left, self.text("sequencer/todo"), self.text("rebase-apply/next")]
    }

    /// The message of the commit that is about to be made, without git's list of conflicts.
    pub fn message(&self, comment: &str) -> String {
        let message = self.text("MERGE_MSG");
        let hints = [format!("\n{comment} ------------------------ >8"), format!("\n{comment} Conflicts:\n")];
        let end = hints.iter().filter_map(|hint| message.rfind(hint)).min();
        message[..end.unwrap_or(message.len())].into()
    }

    /// Lets git go on, with no editor. Returns its complaint if it stops again.
    pub fn go_on(&self, arguments: &[&str]) -> Result<String> {
        output_of(self.git.command(arguments).env("GIT_EDITOR", ":").env("GIT_SEQUENCE_EDITOR", ":"), b"")
    }

    /// Has the rebase check each commit that it goes on to make, and pause before a step that needs an editor.
    /// A commit that applies cleanly may be stale too.
    pub fn add_checks(&self, check: &str) -> Result<()> {
        let todo = self.text(TODO);
        let mut lines = Vec::new();
        let mut is_unchecked = true;
        for line in todo.lines() {
            let is_step = line.starts_with(|c: char| c.is_ascii_lowercase());
            if is_step && is_unchecked && !is_squash(line) {
                lines.push(format!("exec {check}"));
                is_unchecked = false;
            }
            if is_step && needs_editor(line) {
                lines.push(PAUSE_FOR_EDITOR.into());
            }
            is_unchecked |= makes_commit(line);
            lines.push(line.into());
        }
        if is_unchecked {
            lines.push(format!("exec {check}"));
        }
        self.write_todo(lines.iter().map(String::as_str))
    }

    pub fn remove_checks(&self) -> Result<()> {
        let todo = self.text(TODO);
        let is_ours = |line: &&str| is_our_check(line) || *line == PAUSE_FOR_EDITOR;
        if !todo.lines().any(|line| is_ours(&line)) {
            return Ok(());
        }
        self.write_todo(todo.lines().filter(|line| !is_ours(line)))
    }

    pub fn is_paused_for_editor(&self) -> bool {
        self.last_line() == PAUSE_FOR_EDITOR
    }

    fn write_todo<'a>(&self, lines: impl Iterator<Item = &'a str>) -> Result<()> {
        let text: String = lines.map(|line| format!("{line}\n")).collect();
        crate::disk::write_atomically(&self.path(TODO), text.as_bytes()).map_err(in_file(TODO))
    }
}

/// Ends the command of each check that this tool adds.
pub const CHECK_ARGUMENTS: &str = "resolve --amend # added by bootstrap resolve";
/// A `break` can have no comment by which to know it again.
const PAUSE_FOR_EDITOR: &str =
    "exec false # bootstrap resolve pauses here, since the next step opens your editor";

fn is_our_check(line: &str) -> bool {
    line.ends_with(CHECK_ARGUMENTS)
}

fn command_of(line: &str) -> (&str, &str) {
    let mut words = line.split_whitespace();
    (words.next().unwrap_or_default(), words.next().unwrap_or_default())
}

fn is_squash(line: &str) -> bool {
    matches!(command_of(line).0, "s" | "squash" | "f" | "fixup")
}

fn needs_editor(line: &str) -> bool {
    matches!(command_of(line), ("r" | "reword", _) | ("f" | "fixup" | "m" | "merge", "-c"))
}

fn makes_commit(line: &str) -> bool {
    is_squash(line)
        || matches!(command_of(line).0, "p" | "pick" | "r" | "reword" | "e" | "edit" | "m" | "merge")
}
