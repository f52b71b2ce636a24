//! Finishes a merge, rebase, cherry-pick, revert or `am` that has stopped on what a build writes.
//!
//! The rule is that each commit is the one that git would have made had the images not conflicted, with its images
//! rebuilt. Messages, authors, dates, signatures, notes and hooks follow many settings of git, so nothing here makes a
//! commit of its own. There are three ways past a step:
//!
//! - Only the images conflict. `git … --continue` would not do, since it commits as if by hand: it strips comments, and
//!   runs other hooks. So `redo` has git do the step again, on a stand-in that applies cleanly and gives the right tree.
//! - git would have stopped anyway, as for a conflict in a source, or it applies patches, for which the two ways are
//!   one. The images are staged, and git continues.
//! - The step applied cleanly, but its images are stale. `mend` replaces the tree of git's commit. A rebase pauses after
//!   each commit for this, so that the user's `exec`, `edit` and `update-ref` see the commit that stays.

mod commit;
mod mend;
mod message;
mod records;
mod redo;
mod saved_stop;
mod state;
mod todo;

use super::Repository;
use super::git::Git;
use crate::hosts::Job;
use crate::image::printable;
use crate::pipeline::{Error, RECORDS, Result, in_file};
use mend::{Mended, Mender};
use records::{Index, Rebuilder};
use redo::Redo;
use state::{DONE, GitState, MERGE_HEAD, MESSAGE, Operation, REBASE, SERIES, SERIES_TODO, TODO, as_bytes};
use std::collections::BTreeSet;
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::{Path, PathBuf};
use todo::TodoLine;

pub enum Resolution {
    /// All is done that the user asked git for, up to any stop of their own.
    Finished(String),
    /// The user must settle something first. git is as it was at that stop.
    Blocked(String),
}

/// What has become of a commit, with its short hash and subject.
pub enum Event {
    Rebuilt(String),
    /// It has nothing left to change once the images are rebuilt.
    Dropped(String),
    /// It does not build, or git kept it as it was and it is stale.
    LeftFaulty(String),
}

pub struct Resolver<'a> {
    state: GitState,
    rebuilder: Rebuilder<'a>,
    tell: &'a dyn Fn(Event),
}

/// Either the end of the work, or else what git said when it next stopped or finished.
type Flow = ControlFlow<Resolution, Result<()>>;

const EDITOR_IS_NEXT: &str =
    "the next step of the rebase opens your editor: `bootstrap resolve --edit` goes on";
const EMPTY_BUT_NEEDED: &str = "nothing is left of it once the images are rebuilt, but the todo list edits it or squashes into it\n\
    keep it with `git commit --allow-empty -C REBASE_HEAD`, or first make any squash after it a pick with `git rebase --edit-todo`, and then drop it with `git rebase --skip`";

impl<'a> Resolver<'a> {
    pub fn new(may_edit: bool, job: &'a Job, tell: &'a dyn Fn(Event)) -> Result<Self> {
        let top = PathBuf::from(Git::new(Path::new(".")).line(&["rev-parse", "--show-toplevel"])?);
        let rebuilder = Rebuilder { repository: Repository::open(&top)?, job };
        Ok(Self { state: GitState::new(Git::new(&top), may_edit)?, rebuilder, tell })
    }

    pub fn resolve(&self) -> Result<Resolution> {
        let resolution = self.pass_all_stops();
        let has_failed = !matches!(resolution, Ok(Resolution::Finished(_)));
        // Ctrl-C ends whichever git is running, and what fails then is not the cause.
        if has_failed
            && self.state.is_interrupted()
            && let Some(operation) = self.state.operation()
        {
            return Ok(self.blocked(operation, "interrupted"));
        }
        resolution
    }

    fn pass_all_stops(&self) -> Result<Resolution> {
        let state = &self.state;
        let Some(operation) = state.operation().filter(|&operation| !self.is_at_users_stop(operation)) else {
            return self.settle_conflicts_alone();
        };
        // A rebase goes back to its branch only when every commit is made.
        if operation == Operation::Rebase && state.git.line(&["symbolic-ref", "--quiet", "HEAD"]).is_ok() {
            let why = "the rebase was cut short after it had moved the branch: `git rebase --quit` ends it, and keeps the commits";
            return Ok(Resolution::Blocked(why.into()));
        }
        if state.has_series_flag("no-commit") {
            return self.stage_series(operation);
        }
        let mut mender = Mender::new(state, &self.rebuilder, operation);
        loop {
            let position = self.position();
            let flow = self.pass_stop(operation, &mut mender);
            state.drop_pause()?;
            let outcome = match flow? {
                Break(resolution) => return Ok(resolution),
                Continue(outcome) => outcome,
            };
            if self.is_at_users_stop(operation) {
                return self.hand_over(outcome, &mut mender);
            }
            let is_over = state.operation() != Some(operation);
            match outcome {
                Ok(()) if is_over => return self.conclude(operation, &mut mender),
                Ok(()) => {
                    return Ok(Resolution::Finished(
                        "git has stopped before the commit, as it is set to".into(),
                    ));
                }
                Err(error) if is_over => return Ok(Resolution::Blocked(error.to_string())),
                Err(error) if state.is_interrupted() => return Err(error),
                Err(_) if self.position() != position && self.can_pass(operation)? => {}
                Err(error) => {
                    let remedy = self.prepare_remedy(operation, &mut mender)?;
                    return Ok(self.blocked(operation, &format!("{error}\n{remedy}")));
                }
            }
        }
    }

    /// Returns what the user can do about a step that git refuses. A commit that they are to amend is mended first.
    fn prepare_remedy(&self, operation: Operation, mender: &mut Mender) -> Result<&'static str> {
        let state = &self.state;
        let line = if operation == Operation::Rebase { state.last_line() } else { String::new() };
        let index = Index::read(state)?;
        let staged = Some(index.tree()?);
        if TodoLine(&line).is_reword() && !index.has_conflicts() && staged == state.lookup("HEAD^{tree}") {
            self.mend_and_stage(mender, None)?;
            return Ok(
                "the commit is made with its old message, and git will not ask again: reword it with `git commit --amend`",
            );
        }
        if TodoLine(&line).is_squash() && staged == state.lookup("HEAD~^{tree}") {
            return Ok(
                "this undoes the commit that it is squashed into: keep that as an empty commit with `git commit --amend --allow-empty`, and drop it in a later rebase",
            );
        }
        Ok("fix that, or the hook that refuses")
    }

    fn is_at_users_stop(&self, operation: Operation) -> bool {
        operation == Operation::Rebase && self.state.is_between_steps() && !self.state.is_at_our_pause()
    }

    /// Returns what changes whenever git gets any further.
    fn position(&self) -> (Option<String>, [String; 3]) {
        (
            self.state.lookup("HEAD"),
            [DONE, SERIES_TODO, "rebase-apply/next"].map(|name| self.state.text(name)),
        )
    }

    /// Whether git has stopped for a conflict, at our pause, or to ask about an empty commit.
    fn can_pass(&self, operation: Operation) -> Result<bool> {
        let index = Index::read(&self.state)?;
        Ok(index.has_conflicts()
            || operation == Operation::Rebase && self.state.is_at_our_pause()
            || self.state.has(MESSAGE) && self.is_empty_step(operation, &index.tree()?))
    }

    fn is_empty_step(&self, operation: Operation, tree: &str) -> bool {
        let is_squash = operation == Operation::Rebase && TodoLine(&self.state.last_line()).is_squash();
        !is_squash && !self.state.has(MERGE_HEAD) && self.state.lookup("HEAD^{tree}").as_deref() == Some(tree)
    }

    /// Settles the stop that git is at, and lets it run to the next.
    fn pass_stop(&self, operation: Operation, mender: &mut Mender) -> Result<Flow> {
        let state = &self.state;
        let index = Index::read(state)?;
        if let Some(why) = self.obstacle(&index, operation)? {
            return Ok(Break(self.blocked(operation, &why)));
        }
        if operation == Operation::Rebase && state.is_at_our_pause() {
            return self.pass_pause(&index, mender);
        }
        let step = self.describe_step(operation);
        let staged = index.tree()?;
        self.tell_of(&mender.mend_all(None)?);
        let todo = if operation == Operation::Rebase { state.text(TODO) } else { String::new() };
        let tree = match self.rebuilder.rebuild(&staged, Some("HEAD"))? {
            Ok(tree) => tree,
            // This commit does not last, and the squash may be what mends it.
            Err(_) if todo::starts_with_squash(&todo) => staged,
            Err(cause) => return Ok(Break(self.does_not_build(operation, &cause))),
        };
        index.stage(&tree)?;

        // A user who has committed by hand leaves no message.
        let is_pending = state.has(MESSAGE) || index.has_conflicts();
        let keeps_empty = state.has("rebase-merge/keep_redundant_commits")
            || state.has_series_flag("keep-redundant-commits");
        if is_pending && !keeps_empty && self.is_empty_step(operation, &tree) {
            // A squash would go into the commit before, and an `edit` would never stop.
            let is_edit = operation == Operation::Rebase && TodoLine(&state.last_line()).is_edit();
            if is_edit || todo::starts_with_squash(&todo) {
                index.unlist_records()?;
                return Ok(Break(self.blocked(operation, EMPTY_BUT_NEEDED)));
            }
            (self.tell)(Event::Dropped(step));
            return Ok(Continue(self.go_on(operation, "--skip")));
        }
        let rest = format!("{}\n{todo}", state.last_line());
        if operation == Operation::Rebase && !state.may_edit && todo::starts_with_editor(&rest) {
            index.unlist_records()?;
            return Ok(Break(Resolution::Finished(EDITOR_IS_NEXT.into())));
        }
        let position = self.position();
        let outcome = if is_pending && index.is_stopped_by_records_alone() && !operation.is_by_patches() {
            Redo { state, tree: &tree }.run(operation)
        } else {
            index.unlist_records()?;
            self.keep_unstarted_pick(operation)?;
            self.go_on(operation, "--continue")
        };
        if (index.has_conflicts_in_records() || index.is_stopped_by_records_alone())
            && self.position() != position
        {
            (self.tell)(Event::Rebuilt(step));
        }
        Ok(Continue(outcome))
    }

    /// Mends the commit that a rebase has just made, with any fix that the user has staged for it.
    fn pass_pause(&self, index: &Index, mender: &mut Mender) -> Result<Flow> {
        let mended = self.mend_and_stage(mender, Some(&index.tree()?))?;
        let head = self.state.lookup("HEAD");
        if let Some((_, cause)) = mended.broken.iter().find(|(commit, _)| Some(commit) == head.as_ref()) {
            return Ok(Break(self.does_not_build(Operation::Rebase, cause)));
        }
        if !self.state.may_edit && todo::starts_with_editor(&self.state.text(TODO)) {
            return Ok(Break(Resolution::Finished(EDITOR_IS_NEXT.into())));
        }
        Ok(Continue(self.go_on(Operation::Rebase, "--continue")))
    }

    /// `--continue` passes over the first pick of a series, even one that git could not start, as when a file was in its way.
    fn keep_unstarted_pick(&self, operation: Operation) -> Result<()> {
        let state = &self.state;
        let has_not_moved =
            state.lookup("HEAD").as_deref() == state.text("sequencer/abort-safety").lines().next();
        if has_not_moved && !state.has(MESSAGE) && state.lookup(operation.reference()).is_none() {
            state.edit(SERIES_TODO, |todo| format!("{}\n{todo}", todo.lines().next().unwrap_or_default()))?;
        }
        Ok(())
    }

    fn go_on(&self, operation: Operation, option: &str) -> Result<()> {
        if operation == Operation::Rebase {
            self.state.edit(TODO, |todo| todo::with_pause(todo, self.state.may_edit))?;
        }
        self.state.go_on(&[operation.command(), option])
    }

    /// Ends the work at an `edit`, a `break` or a failed `exec` of the user's.
    fn hand_over(&self, outcome: Result<()>, mender: &mut Mender) -> Result<Resolution> {
        let line = printable(&as_bytes(&self.state.last_line()));
        if let Err(error) = outcome {
            return Ok(Resolution::Blocked(format!("stopped at your `{line}`: {error}")));
        }
        self.mend_and_stage(mender, None)?;
        let onward = "`git rebase --continue || bootstrap resolve` goes on";
        Ok(Resolution::Finished(format!("the rebase has stopped at your `{line}`: {onward}")))
    }

    /// Looks over the commits of an operation that git has finished.
    fn conclude(&self, operation: Operation, mender: &mut Mender) -> Result<Resolution> {
        let finished = format!("the {} is finished", operation.command());
        if operation == Operation::Rebase {
            for commit in mender.faulty()? {
                (self.tell)(Event::LeftFaulty(self.describe(&commit)));
            }
        } else if let Some((commit, cause)) = self.mend_and_stage(mender, None)?.broken.first() {
            let (commit, undo) = (self.describe(commit), mender.way_back());
            return Ok(Resolution::Blocked(format!(
                "{finished}, but {commit} does not build: {cause}\nfix that commit, or go back with `{undo}`"
            )));
        }
        if !Index::read(&self.state)?.has_conflicts() {
            return Ok(Resolution::Finished(finished));
        }
        // git puts back the edits that it stashed last of all, and counts a conflict there as no failure.
        let stash = "git has kept them in the stash too, so run `git stash drop` when all is well";
        Ok(match self.stage_rebuilt()? {
            None => Resolution::Finished(format!(
                "{finished}, and your edits are back, rebuilt and staged. {stash}"
            )),
            Some(why) => {
                Resolution::Blocked(format!("{finished}, but in putting your edits back {why}\n{stash}"))
            }
        })
    }

    fn mend_and_stage(&self, mender: &mut Mender, head_tree: Option<&str>) -> Result<Mended> {
        let mended = mender.mend_all(head_tree)?;
        self.tell_of(&mended);
        let index = Index::read(&self.state)?;
        if !mended.replaced.is_empty() && !index.has_conflicts() {
            index.stage("HEAD")?;
        }
        Ok(mended)
    }

    /// Rebuilds the last commit, and replaces its tree if it is stale.
    pub fn amend_head(&self) -> Result<Resolution> {
        let state = &self.state;
        let head = self.rebuilder.repository.require("HEAD")?.commit;
        let index = Index::read(state)?;
        if index.has_conflicts() || Some(index.tree()?) != state.lookup("HEAD^{tree}") {
            return Err(Error::with_hint(
                "there are staged changes, which --amend would commit",
                "commit or unstage them",
            ));
        }
        let mended = Mender::new(state, &self.rebuilder, Operation::Merge).mend(&[head], None)?;
        if let Some((commit, cause)) = mended.broken.first() {
            return Ok(Resolution::Blocked(format!("{} does not build: {cause}", self.describe(commit))));
        }
        index.stage("HEAD")?;
        self.tell_of(&mended);
        Ok(Resolution::Finished(format!("{} verifies", self.describe("HEAD"))))
    }

    /// Rebuilds and stages the images, and commits nothing.
    /// `merge --squash`, `cherry-pick -n` and `stash pop` leave conflicts, but no commit to make.
    fn settle_conflicts_alone(&self) -> Result<Resolution> {
        if Index::read(&self.state)?.has_conflicts_in_records() {
            return Ok(self.stage_rebuilt()?.map_or_else(staged, Resolution::Blocked));
        }
        Err(Error::new(if self.state.has(REBASE) {
            "there is nothing to resolve: the rebase has stopped as you asked, and `git rebase --continue` goes on"
        } else {
            "there is nothing to resolve: no merge, rebase, cherry-pick or revert is in progress"
        }))
    }

    /// Applies the rest of a `cherry-pick -n` or a `revert -n`, which git's own `--continue` refuses to do.
    fn stage_series(&self, operation: Operation) -> Result<Resolution> {
        let state = &self.state;
        let mut arguments = vec![operation.command().to_string(), "--no-commit".into()];
        for name in ["mainline", "strategy", "strategy-option"] {
            arguments.extend(state.series_option(name).iter().map(|value| format!("--{name}={value}")));
        }
        for (name, flag) in [("signoff", "-s"), ("record-origin", "-x")] {
            arguments.extend(state.has_series_flag(name).then(|| flag.into()));
        }
        loop {
            if let Some(why) = self.stage_rebuilt()? {
                return Ok(self.blocked(operation, &why));
            }
            let list = state.text(SERIES_TODO);
            let rest = list.split_once('\n').unwrap_or_default().1;
            let Some(next) = rest.lines().next().map(TodoLine) else { break };
            let arguments: Vec<&str> = arguments.iter().map(String::as_str).chain([next.commit()]).collect();
            if let Err(error) = state.go_on(&arguments)
                && !Index::read(state)?.has_conflicts()
            {
                return Ok(self.blocked(operation, &format!("{error}\nfix that")));
            }
            state.write(SERIES_TODO, rest)?;
        }
        std::fs::remove_dir_all(state.path(SERIES)).map_err(in_file(SERIES))?;
        Ok(staged())
    }

    /// Stages the images of what is staged. Returns why not, if the user must settle something first.
    fn stage_rebuilt(&self) -> Result<Option<String>> {
        let index = Index::read(&self.state)?;
        if let Some(why) = self.obstacle(&index, Operation::Merge)? {
            return Ok(Some(why));
        }
        match self.rebuilder.rebuild(&index.tree()?, Some("HEAD"))? {
            Ok(tree) => index.stage(&tree).and_then(|()| index.unlist_records()).map(|()| None),
            Err(cause) => Ok(Some(format!("what is staged does not build: {cause}\n{FIX}"))),
        }
    }

    fn obstacle(&self, index: &Index, operation: Operation) -> Result<Option<String>> {
        let names = |paths: BTreeSet<String>| printable(Vec::from_iter(paths).join(", ").as_bytes());
        let conflicts = index.other_conflicts();
        if !conflicts.is_empty() {
            let is_built = |path: &String| RECORDS.iter().any(|name| Path::new(path).ends_with(name));
            let remedy = if conflicts.iter().all(is_built) {
                "settle it, and `git add` the result; if their project has moved, remove them with `git rm`"
            } else {
                "settle it, and `git add` the result"
            };
            return Ok(Some(format!("there is a conflict in {}\n{remedy}", names(conflicts))));
        }
        if operation.is_by_patches()
            && !index.has_conflicts()
            && self.is_empty_step(operation, &index.tree()?)
        {
            let skip = format!("`git {} --skip`", operation.command());
            return Ok(Some(format!(
                "nothing of the patch is staged\nstart again with `git am --3way`, or drop it with {skip}, or else apply it by hand"
            )));
        }
        if !matches!(operation, Operation::Rebase | Operation::RebaseByPatches) {
            return Ok(None);
        }
        let unstaged = index.unstaged()?;
        let remedy = "`git add` them, or put them aside";
        Ok((!unstaged.is_empty())
            .then(|| format!("{} has edits that are not part of the commit\n{remedy}", names(unstaged))))
    }

    fn does_not_build(&self, operation: Operation, cause: &str) -> Resolution {
        self.blocked(operation, &format!("it does not build: {cause}\n{FIX}"))
    }

    fn blocked(&self, operation: Operation, why: &str) -> Resolution {
        let (step, command) = (self.describe_step(operation), operation.command());
        Resolution::Blocked(format!(
            "stopped at {step}: {why}\nthen run `bootstrap resolve` again; or `git {command} --abort` goes back"
        ))
    }

    fn tell_of(&self, mended: &Mended) {
        for commit in &mended.stale {
            (self.tell)(Event::Rebuilt(self.describe(commit)));
        }
    }

    fn describe_step(&self, operation: Operation) -> String {
        let state = &self.state;
        if operation == Operation::Patches {
            let message = state.text("rebase-apply/final-commit");
            return format!("the patch {}", printable(&as_bytes(message.lines().next().unwrap_or_default())));
        }
        let of_series = || state.text(SERIES_TODO).lines().next().map(|line| TodoLine(line).commit().into());
        let applied = state.lookup(operation.reference()).or_else(of_series);
        let is_paused = operation == Operation::Rebase && state.is_at_our_pause();
        self.describe(if is_paused { "HEAD" } else { applied.as_deref().unwrap_or("HEAD") })
    }

    fn describe(&self, revision: &str) -> String {
        let options =
            ["log", "-1", "--no-show-signature", "--encoding=UTF-8", "--format=%h %s", revision, "--"];
        printable(self.state.git.line(&options).as_deref().unwrap_or(revision).as_bytes())
    }
}

const FIX: &str = "fix that, and `git add` the fix";

fn staged() -> Resolution {
    Resolution::Finished("the images are rebuilt and staged; the commit is yours to make".into())
}
