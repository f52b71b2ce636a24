//! Has git do a stopped step again, on a stand-in that applies with no conflict and gives the settled tree.

use super::commit::Commit;
use super::message::without_conflicts;
use super::saved_stop::SavedStop;
use super::state::{
    AMEND, DONE, GitState, MERGE_HEAD, MESSAGE, Operation, REWRITTEN, SERIES, TODO, as_bytes, as_text,
};
use super::todo::{TodoLine, with_pause};
use crate::history::git::{bytes_of, output_of};
use crate::pipeline::{Result, in_file};
use std::io::Write;
use std::process::Command;
use std::{env, fs};

/// Only a git that is told of this place sees the replacements in it.
const REPLACEMENTS: &str = "refs/forthstrap-replace/";
/// The commit that `git rebase --continue` or `--skip` would record as rewritten.
const STOPPED_AT: &str = "rebase-merge/stopped-sha";
/// The commits that are rewritten as the one that a chain of squashes is still making.
const REWRITTEN_PENDING: &str = "rebase-merge/rewritten-pending";
/// The chain of squashes so far, and the message that it has made.
const SQUASHES: &str = "rebase-merge/current-fixups";
const JOINED_MESSAGE: &str = "rebase-merge/message-squash";
/// The files in which a rebase notes the commit that it applies.
const NOTED_IN: [&str; 6] = [TODO, DONE, STOPPED_AT, REWRITTEN, REWRITTEN_PENDING, SQUASHES];

pub struct Redo<'a> {
    pub state: &'a GitState,
    /// What the step is to commit, which is staged.
    pub tree: &'a str,
}

impl Redo<'_> {
    /// Returns git's complaint if it stops again. If that is at this same step, or for Ctrl-C, all is as it was.
    pub fn run(&self, operation: Operation) -> Result<()> {
        let state = self.state;
        let stop = SavedStop::take(state);
        let head = state.lookup("HEAD");
        let outcome = match operation {
            Operation::Rebase => self.rebase_step(),
            Operation::Merge => self.merge(),
            _ => self.pick(operation),
        };
        let has_stopped_anew = || {
            let has_conflicts =
                state.git.output(&["ls-files", "--unmerged"]).is_ok_and(|list| !list.is_empty());
            has_conflicts || operation == Operation::Rebase && state.is_at_our_pause()
        };
        let is_cut_short = state.is_interrupted() && state.operation().is_some();
        if outcome.is_err() && (is_cut_short || state.lookup("HEAD") == head) && !has_stopped_anew() {
            stop.restore(state, self.tree)?;
        }
        outcome
    }

    /// Stores a commit like this one, whose change leads from `HEAD` to the settled tree. Its parent is not `HEAD`
    /// itself, or git would move to it and make no commit.
    fn stand_in(&self, like: Commit) -> Result<String> {
        let git = &self.state.git;
        let head = Commit::read(git, "HEAD")?;
        let parent = Commit {
            tree: head.tree,
            parents: Vec::new(),
            message: "Before a stand-in\n".into(),
            ..like.clone()
        };
        Commit { tree: self.tree.into(), parents: vec![parent.store(git)?], ..like }.store(git)
    }

    fn rebase_step(&self) -> Result<()> {
        let state = self.state;
        let line = state.last_line();
        let spelling = TodoLine(&line).commit();
        if TodoLine(&line).is_merge() {
            // git notes a merge as rewritten even when it stops.
            for file in [REWRITTEN, REWRITTEN_PENDING] {
                let is_other = |noted: &&str| !noted.starts_with(spelling);
                state.edit(file, |text| text.split_inclusive('\n').filter(is_other).collect())?;
            }
            return self.with_merged_commits_replaced(self.repeating(&line)?);
        }
        let original = state.git.line(&["rev-parse", "--verify", spelling])?;
        let stand_in = self.stand_in(Commit::read(&state.git, &original)?)?;
        let mut line = line.replacen(spelling, &stand_in, 1);
        if TodoLine(&line).is_squash() {
            // With this file, `--skip` would undo the squash itself. Some versions of git put a commit's headers in the message then.
            _ = fs::remove_file(state.path(AMEND));
            if self.has_head_lost_comments()? {
                // The message of HEAD has lost the comments that part it. So the joined one stays, and a fixup adds nothing.
                line = format!("fixup {stand_in}");
            } else {
                self.undo_squash()?;
            }
        }
        let outcome = output_of(&mut self.repeating(&line)?, b"");
        // The notes and the `post-rewrite` hook are to know of the original.
        for file in NOTED_IN {
            state.edit(file, |text| text.replace(&stand_in, &original))?;
        }
        if state.lookup("REBASE_HEAD") == Some(stand_in) {
            state.git.plumb(&["update-ref", "--no-deref", "REBASE_HEAD", &original], b"")?;
        }
        outcome.map(drop)
    }

    /// Whether `HEAD` lacks the heading that git gives a message while it joins it, as after the user's own `commit --amend`.
    fn has_head_lost_comments(&self) -> Result<bool> {
        let state = self.state;
        let is_midway = state.text(SQUASHES).lines().count() > 1;
        let (joined, own) = (state.text(JOINED_MESSAGE), Commit::read(&state.git, "HEAD")?.message);
        Ok(state.setting("commit.cleanup").as_deref() == Some("strip")
            || is_midway && joined.split(' ').next() != own.split(' ').next())
    }

    /// Takes the stopped squash out of the message that git is joining. `HEAD` has the message as it was before.
    fn undo_squash(&self) -> Result<()> {
        let state = self.state;
        let squashes = state.text(SQUASHES);
        let Some((earlier, _)) = squashes.trim_end().rsplit_once('\n') else {
            _ = fs::remove_file(state.path(SQUASHES));
            // A conflict in the squash before leaves a joined message behind. git then writes no message for a `fixup -C`,
            // and cleans that up as a squash's. It must find the same files again.
            if fs::remove_file(state.path("rebase-merge/message-fixup")).is_ok() {
                _ = fs::remove_file(state.path(JOINED_MESSAGE));
            }
            return Ok(());
        };
        state.write(SQUASHES, earlier)?;
        state.write(JOINED_MESSAGE, &Commit::read(&state.git, "HEAD")?.message)
    }

    /// Puts a line at the head of the todo list, and returns the command that undoes the stopped step and goes on.
    fn repeating(&self, line: &str) -> Result<Command> {
        let state = self.state;
        state.edit(TODO, |todo| with_pause(&format!("{line}\n{todo}"), true))?;
        state.edit(DONE, |done| {
            done.trim_end().rsplit_once('\n').map_or(String::new(), |(earlier, _)| format!("{earlier}\n"))
        })?;
        _ = fs::remove_file(state.path(STOPPED_AT));
        Ok(state.committing(&["rebase", "--skip"]))
    }

    fn merge(&self) -> Result<()> {
        let state = self.state;
        let saved = state.text(MESSAGE);
        // git ends the message with one more line feed when it stops.
        let own = without_conflicts(&saved);
        let mut message = tempfile::NamedTempFile::new()?;
        message.write_all(&as_bytes(own.strip_suffix('\n').unwrap_or(own)))?;
        let mut merge = state.committing(&["merge", "--no-ff", "--no-log", "--no-edit", "--file"]);
        // The first try has seen to these.
        merge.arg(message.path()).args(["--no-autostash", "--no-verify-signatures"]);
        merge.args(state.text(MERGE_HEAD).lines());
        self.unstage()?;
        self.with_merged_commits_replaced(merge)
    }

    /// Runs a merge. It must record its true parents, so git is shown their stand-ins as replacements.
    fn with_merged_commits_replaced(&self, mut merge: Command) -> Result<()> {
        let GitState { git, .. } = self.state;
        let head = git.line(&["rev-parse", "HEAD"])?;
        let [mut creations, mut deletions] = [String::new(), String::new()];
        for merged in self.state.text(MERGE_HEAD).lines() {
            let merged = git.line(&["rev-parse", &format!("{merged}^{{commit}}")])?;
            let mut stand_in = Commit { tree: self.tree.into(), ..Commit::read(git, &merged)? };
            stand_in.parents.push(head.clone());
            creations += &format!("update {REPLACEMENTS}{merged} {}\n", stand_in.store(git)?);
            deletions += &format!("delete {REPLACEMENTS}{merged}\n");
        }
        git.plumb(&["update-ref", "--stdin"], creations.as_bytes())?;
        fs::remove_file(self.state.path(MERGE_HEAD)).map_err(in_file(MERGE_HEAD))?;
        // As `git -c` passes it on. The command has its arguments already.
        let settings = env::var("GIT_CONFIG_PARAMETERS").unwrap_or_default() + " 'core.useReplaceRefs=true'";
        merge.env("GIT_CONFIG_PARAMETERS", settings.trim_start()).env_remove("GIT_NO_REPLACE_OBJECTS");
        let outcome = output_of(merge.env("GIT_REPLACE_REF_BASE", REPLACEMENTS), b"");
        git.plumb(&["update-ref", "--stdin"], deletions.as_bytes())?;
        outcome.map(drop)
    }

    /// Does a cherry-pick or a revert as the pick of a stand-in, which has the message that git has composed.
    /// git keeps no other record of options such as `-x`, and a message would name the stand-in.
    fn pick(&self, operation: Operation) -> Result<()> {
        let state = self.state;
        let encoding = state.setting("i18n.commitEncoding").unwrap_or("UTF-8".into());
        let message = without_conflicts(&state.text(MESSAGE)).to_string();
        let (author, has_trailer) = if operation == Operation::Revert {
            (self.text_of(&["var", "GIT_AUTHOR_IDENT"])?, false)
        } else {
            let encoding = format!("--encoding={encoding}");
            let log = ["log", "-1", "--no-show-signature", "--date=raw", &encoding, operation.reference()];
            let picked = |format: &str| self.text_of(&[&log[..], &[format, "--"]].concat());
            (picked("--format=%an <%ae> %ad")?, picked("--format=%B")? != message.trim_ascii())
        };
        let headers = [("author", &author), ("committer", &author), ("encoding", &encoding)];
        let headers = headers.map(|(name, value)| (name.into(), value.clone())).into();
        let stand_in = self.stand_in(Commit { headers, message, ..Commit::of_tree(self.tree) })?;

        let mut pick =
            state.committing(&["cherry-pick", "--keep-redundant-commits", "--allow-empty-message"]);
        pick.args(state.series_option("gpg-sign").iter().map(|key| format!("-S{key}")));
        let edits_by_default = operation == Operation::Revert && state.may_edit && state.has(SERIES);
        if state.series_option("edit").first().map_or(edits_by_default, |edit| edit == "true") {
            pick.arg("--edit");
        } else if (has_trailer || state.has_series_flag("signoff"))
            && state.setting("commit.cleanup").is_none()
        {
            // As `-x` and `--signoff` imply.
            pick.arg("--cleanup=whitespace");
        }
        pick.args(state.series_option("default-msg-cleanup").iter().map(|mode| format!("--cleanup={mode}")));
        self.unstage()?;
        state.git.plumb(&["update-ref", "--no-deref", "-d", operation.reference()], b"")?;
        output_of(pick.arg(stand_in).env("GIT_REFLOG_ACTION", operation.command()), b"")?;
        if state.has(SERIES) { state.go_on(&[operation.command(), "--continue"]) } else { Ok(()) }
    }

    fn text_of(&self, arguments: &[&str]) -> Result<String> {
        Ok(as_text(bytes_of(&mut self.state.git.command(arguments), b"")?.trim_ascii()))
    }

    /// Takes the step back out of the index and the work tree. git refuses if that would lose an edit.
    fn unstage(&self) -> Result<()> {
        self.state.git.refresh_index();
        self.state.git.plumb(&["read-tree", "-m", "-u", self.tree, "HEAD"], b"").map(drop)
    }
}
