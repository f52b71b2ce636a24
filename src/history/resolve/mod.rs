//! Finishes a merge, rebase, cherry-pick or revert that has stopped on what a build writes.

mod operation;
mod records;

use super::Repository;
use super::git::{Git, output_of};
use super::range::verify_range;
use crate::hosts::Job;
use crate::image::printable;
use crate::pipeline::{Error, Result};
use operation::{CHECK_ARGUMENTS, GitState, Operation, TodoStep};
use records::Index;
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::{Path, PathBuf};

pub enum Resolution {
    /// All is done that the user asked git for, up to any stop of their own.
    Finished(String),
    /// The user must settle something first. git is as it was at that stop.
    Blocked(String),
}

/// What has become of a commit, with its short hash and subject.
pub enum Event {
    Rebuilt(String),
    /// It changed nothing but what a build writes.
    Dropped(String),
    /// git made it before it first stopped.
    LeftStale(String),
}

pub struct Resolver<'a> {
    state: GitState,
    top: PathBuf,
    /// Where the user is, if that is in a project.
    project: Option<&'a Path>,
    job: &'a Job<'a>,
    tell: &'a dyn Fn(Event),
}

impl<'a> Resolver<'a> {
    pub fn new(project: Option<&'a Path>, job: &'a Job, tell: &'a dyn Fn(Event)) -> Result<Self> {
        let top = PathBuf::from(Git::new(Path::new(".")).line(&["rev-parse", "--show-toplevel"])?);
        Ok(Self { state: GitState::new(Git::new(&top))?, top, project, job, tell })
    }

    pub fn resolve(&self) -> Result<Resolution> {
        let Some(operation) = self.state.operation() else { return self.settle_conflicts_alone() };
        if operation == Operation::Rebase && self.state.step() == TodoStep::Pause {
            return self.settle_conflicts_alone();
        }
        let start = self.state.start();
        let ending = self.finish(operation)?;
        let Resolution::Finished(text) = &ending else { return Ok(ending) };
        if self.state.operation().is_some() {
            return Ok(ending);
        }
        if Index::read(&self.state, &self.top)?.has_conflicts() {
            return self.settle_autostash(text);
        }
        match start {
            Some(start) => self.mend_series(operation, &start, ending),
            None => Ok(ending),
        }
    }

    /// Settles a conflict with the edits that git had stashed.
    /// git puts the user's edits back last of all, and counts a conflict there as no failure.
    fn settle_autostash(&self, finished: &str) -> Result<Resolution> {
        let stash = "git has kept them in the stash too, so run `git stash drop` when all is well";
        let obstacle = self.obstacle(&Index::read(&self.state, &self.top)?, Operation::Merge)?;
        Ok(
            match obstacle
                .map_or_else(|| self.settle_conflicts_alone(), |why| Ok(Resolution::Blocked(why)))?
            {
                Resolution::Finished(_) => Resolution::Finished(format!(
                    "{finished}, and your edits are back, rebuilt and staged. {stash}"
                )),
                Resolution::Blocked(why) => {
                    Resolution::Blocked(format!("{finished}, but in putting your edits back {why}\n{stash}"))
                }
            },
        )
    }

    fn finish(&self, operation: Operation) -> Result<Resolution> {
        loop {
            let flow = self.pass_stop(operation);
            self.state.remove_checks()?;
            if let Break(ending) = flow? {
                return Ok(ending);
            }
        }
    }

    /// Settles the stop that git is at, and lets it run to the next.
    fn pass_stop(&self, operation: Operation) -> Result<ControlFlow<Resolution>> {
        let index = Index::read(&self.state, &self.top)?;
        let step = if operation == Operation::Rebase { self.state.step() } else { TodoStep::Pick };
        let applied = if step == TodoStep::OurCheck { None } else { self.state.applied() };
        let commit = match self.state.patch_subject() {
            Some(subject) => format!("the patch {}", printable(subject.as_bytes())),
            None => self.describe(applied.as_deref().unwrap_or("HEAD")),
        };
        let blocked = |why: String| {
            let abort = format!("`git {} --abort` goes back", operation.command());
            Ok(Break(Resolution::Blocked(format!(
                "stopped at {commit}: {why}\nthen run `bootstrap resolve` again; or {abort}"
            ))))
        };
        if let Some(why) = self.obstacle(&index, operation)? {
            return blocked(why);
        }
        let since = if step == TodoStep::OurCheck { "HEAD^" } else { "HEAD" };
        let builds = match index.build_changed(since, self.job)? {
            Ok(builds) => builds,
            Err(cause) => {
                return blocked(format!("it does not build: {cause}\nput that right, and `git add` the fix"));
            }
        };
        let had_conflicts = index.has_conflicts();
        index.stage(&builds)?;

        let is_empty = index.is_same_as_head() && operation != Operation::Merge && !self.is_merging();
        let committed = match step {
            TodoStep::OurCheck if !is_empty => self.amend(),
            TodoStep::Edit if !is_empty => self.commit().and_then(|()| self.state.offer_to_amend()),
            TodoStep::Squash if !is_empty && self.state.is_plain_fixup() => self.amend(),
            TodoStep::Pick if !is_empty && self.would_lose_lines(operation) => self.commit(),
            _ => Ok(()),
        };
        if let Err(error) = committed {
            return blocked(error.to_string());
        }
        let position = self.state.position();
        let outcome = match step {
            TodoStep::Edit | TodoStep::Reword => Ok(()),
            _ => self.go_on(operation, is_empty && applied.is_some()),
        };
        if let Err(error) = &outcome
            && self.state.position() == position
            && !Index::read(&self.state, &self.top)?.has_conflicts()
        {
            return blocked(error.to_string());
        }
        if is_empty && had_conflicts {
            (self.tell)(Event::Dropped(commit.clone()));
        } else if !is_empty {
            (self.tell)(Event::Rebuilt(commit.clone()));
        }
        Ok(self.after_going_on(operation, &step, outcome))
    }

    fn obstacle(&self, index: &Index, operation: Operation) -> Result<Option<String>> {
        let names = |paths: &[&str]| printable(paths.join(", ").as_bytes());
        let conflicts = index.other_conflicts();
        if !conflicts.is_empty() {
            return Ok(Some(format!(
                "there is a conflict in {}\nsettle it, and `git add` the result",
                names(&conflicts)
            )));
        }
        let is_patch = matches!(operation, Operation::Patches | Operation::RebaseByPatches);
        if is_patch && !index.has_conflicts() && index.is_same_as_head() {
            return Ok(Some("the patch did not apply\napply it, as `git am --3way` may".into()));
        }
        let unstaged = index.unstaged()?;
        let unstaged: Vec<&str> = unstaged.iter().map(String::as_str).collect();
        let needs_clean_tree = matches!(operation, Operation::Rebase | Operation::RebaseByPatches);
        Ok((needs_clean_tree && !unstaged.is_empty()).then(|| {
            format!(
                "{} has edits that are not part of the commit\n`git add` them, or put them aside",
                names(&unstaged)
            )
        }))
    }

    fn is_merging(&self) -> bool {
        self.state.path("MERGE_HEAD").exists()
    }

    fn go_on(&self, operation: Operation, is_empty: bool) -> Result<()> {
        if operation == Operation::Rebase {
            self.state.add_checks(&self.check_command()?)?;
        }
        // What is committed already leaves nothing to go on with, unless it is a part of a series.
        if self.state.operation() != Some(operation) {
            return Ok(());
        }
        let skips = is_empty && operation != Operation::Rebase;
        self.state.go_on(&[operation.command(), if skips { "--skip" } else { "--continue" }])?;
        Ok(())
    }

    fn after_going_on(
        &self,
        operation: Operation,
        step: &TodoStep,
        outcome: Result<()>,
    ) -> ControlFlow<Resolution> {
        let onward = "`git rebase --continue || bootstrap resolve` goes on";
        let finished = |text: String| Break(Resolution::Finished(text));
        if self.state.operation() != Some(operation) {
            return match outcome {
                Ok(()) => finished(format!("the {} is finished", operation.command())),
                Err(error) => Break(Resolution::Blocked(error.to_string())),
            };
        }
        if *step == TodoStep::Reword || self.state.is_paused_for_editor() {
            return finished(format!("the next step of the rebase opens your editor: {onward}"));
        }
        let is_paused = operation == Operation::Rebase && self.state.step() == TodoStep::Pause;
        let line = printable(self.state.last_line().as_bytes());
        match outcome {
            Ok(()) if is_paused || *step == TodoStep::Edit => {
                finished(format!("the rebase has stopped at your `{line}`: {onward}"))
            }
            Err(error) if is_paused => {
                Break(Resolution::Blocked(format!("stopped at your `{line}`: {error}")))
            }
            _ => Continue(()),
        }
    }

    /// Whether git would drop lines of the message, because they start as its comments do.
    fn would_lose_lines(&self, operation: Operation) -> bool {
        let comment = self.comment_start();
        let is_patch = matches!(operation, Operation::Patches | Operation::RebaseByPatches);
        !is_patch && self.state.message(&comment).lines().any(|line| line.starts_with(&comment))
    }

    fn comment_start(&self) -> String {
        let configured = self.state.git.line(&["config", "core.commentChar"]).ok();
        configured.filter(|start| start != "auto").unwrap_or_else(|| "#".into())
    }

    fn commit(&self) -> Result<()> {
        let mut commit = self.state.git.command(&["commit", "--cleanup=whitespace", "--file=-"]);
        if self.state.applied().as_deref() == Some("REBASE_HEAD") {
            let author = self.state.git.list(&[
                "log",
                "-1",
                "-z",
                "--format=%an%x00%ae%x00%aI",
                "REBASE_HEAD",
                "--",
            ])?;
            commit.envs(["GIT_AUTHOR_NAME", "GIT_AUTHOR_EMAIL", "GIT_AUTHOR_DATE"].into_iter().zip(author));
        }
        output_of(&mut commit, self.state.message(&self.comment_start()).as_bytes())?;
        Ok(())
    }

    fn amend(&self) -> Result<()> {
        self.state.git.output(&["commit", "--amend", "--no-edit", "--allow-empty", "--cleanup=verbatim"])?;
        Ok(())
    }

    /// Rebuilds the last commit, and amends it if it is stale.
    pub fn amend_head(&self) -> Result<Resolution> {
        let index = Index::read(&self.state, &self.top)?;
        let commit = self.describe("HEAD");
        if !index.is_same_as_head() {
            return Err(Error::with_hint(
                "there are staged changes, which --amend would commit",
                "commit or unstage them",
            ));
        }
        match index.build_changed("HEAD^", self.job)? {
            Ok(builds) => index.stage(&builds)?,
            Err(cause) => return Ok(Resolution::Blocked(format!("{commit} does not build: {cause}"))),
        }
        if !index.is_same_as_head() {
            self.amend()?;
            (self.tell)(Event::Rebuilt(commit));
        }
        Ok(Resolution::Finished(format!("{} verifies", self.describe("HEAD"))))
    }

    /// Rebuilds and stages the images, and commits nothing.
    /// `merge --squash`, `cherry-pick -n` and `stash pop` leave conflicts, but no commit to make.
    fn settle_conflicts_alone(&self) -> Result<Resolution> {
        let index = Index::read(&self.state, &self.top)?;
        if !index.has_conflicts_in_records() {
            return Err(Error::new(match self.state.operation() {
                Some(_) => {
                    "there is nothing to resolve: the rebase has stopped as you asked, and `git rebase --continue` goes on"
                }
                None => "there is nothing to resolve: no merge, rebase, cherry-pick or revert is in progress",
            }));
        }
        if let Some(why) = self.obstacle(&index, Operation::Merge)? {
            return Ok(Resolution::Blocked(why));
        }
        match index.build_changed("HEAD", self.job)? {
            Ok(builds) => index.stage(&builds)?,
            Err(cause) => return Ok(Resolution::Blocked(format!("what is staged does not build: {cause}"))),
        }
        Ok(Resolution::Finished("the images are rebuilt and staged; the commit is yours to make".into()))
    }

    /// Rebuilds the stale commits of a finished series.
    /// Only an ordinary rebase can check as it goes. The others' clean picks are mended by one afterwards.
    fn mend_series(&self, operation: Operation, start: &str, ending: Resolution) -> Result<Resolution> {
        let Some(project) = self.project.filter(|project| project.exists()) else {
            return Ok(ending);
        };
        let report = verify_range(&Repository::open(project)?, &format!("{start}..HEAD"), self.job)?;
        let faulty: Vec<_> = report.commits.iter().filter(|commit| commit.is_faulty()).collect();
        let Some(first) = faulty.first() else { return Ok(ending) };
        if operation == Operation::Rebase {
            for commit in faulty {
                (self.tell)(Event::LeftStale(self.describe(&commit.commit)));
            }
            return Ok(ending);
        }
        if let Some(broken) = faulty.iter().find(|commit| commit.error.is_some()) {
            return Ok(Resolution::Blocked(format!(
                "the {} is finished, but {} does not build: {}\nmend that commit, or go back with `git reset --keep {start}`",
                operation.command(),
                self.describe(&broken.commit),
                broken.error.as_deref().unwrap_or_default()
            )));
        }
        let parent = format!("{}^", first.commit);
        let rebase = [
            "rebase",
            "--autostash",
            "--no-autosquash",
            "--no-update-refs",
            "--empty=drop",
            "--exec",
            &self.check_command()?,
            &parent,
        ];
        // The user knows nothing of this rebase, so only what it mends is told.
        let quiet = Self { tell: &|_| {}, ..Self::new(self.project, self.job, self.tell)? };
        let mended = match self.state.go_on(&rebase) {
            Ok(_) => ending,
            Err(_) if self.state.operation().is_some() => match quiet.finish(Operation::Rebase)? {
                Resolution::Finished(_) => ending,
                blocked => return Ok(blocked),
            },
            Err(error) => {
                return Ok(Resolution::Blocked(format!(
                    "{} is stale, and {error}",
                    self.describe(&first.commit)
                )));
            }
        };
        for commit in faulty {
            (self.tell)(Event::Rebuilt(self.describe(&commit.commit)));
        }
        Ok(mended)
    }

    fn check_command(&self) -> Result<String> {
        let tool = std::env::current_exe()?;
        let tool = shlex::try_quote(&tool.to_string_lossy()).unwrap_or_default().into_owned();
        let limit = self.job.max_steps.map(|steps| format!(" --max-steps {steps}")).unwrap_or_default();
        Ok(format!("{tool}{limit} {CHECK_ARGUMENTS}"))
    }

    fn describe(&self, revision: &str) -> String {
        let line =
            self.state.git.line(&["log", "-1", "--no-show-signature", "--format=%h %s", revision, "--"]);
        printable(line.as_deref().unwrap_or(revision).as_bytes())
    }
}
