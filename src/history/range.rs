//! Verifies each commit of a range from git's objects.

use super::repository::{Repository, Revision, UNSHALLOW};
use crate::checks::{Problem, TEST_FOLDER, TestReport, TestSuite, problems_of_records, test};
use crate::hosts::Job;
use crate::pipeline::{Build, Error, MARKER, Result, Stage};
use crate::source::Tree;
use serde::Serialize;
use std::rc::Rc;

#[derive(Serialize)]
pub struct RangeReport {
    pub ok: bool,
    /// The oldest first.
    pub commits: Vec<CommitReport>,
    #[serde(skip)]
    pub runs_tests: bool,
}

#[derive(Serialize)]
pub struct CommitReport {
    pub commit: String,
    pub subject: String,
    pub state: CommitState,
    /// Why the sources do not build, or the tests cannot run.
    pub error: Option<String>,
    pub problems: Vec<Problem>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tests: Option<TestReport>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum CommitState {
    Verified,
    /// Its images or checksums are not what its sources build.
    Stale,
    DoesNotBuild,
    /// It verifies, but its tests fail or cannot run.
    TestsFail,
    NoProject,
}

impl CommitReport {
    pub fn is_faulty(&self) -> bool {
        matches!(self.state, CommitState::Stale | CommitState::DoesNotBuild | CommitState::TestsFail)
    }
}

/// Verifies each commit of a range, and runs its tests if asked. `range` is `A..B`, `A...B` or one revision.
pub fn verify_range(
    repository: &Repository,
    range: &str,
    runs_tests: bool,
    job: &Job,
) -> Result<RangeReport> {
    // Each end is looked up first, for its clearer error.
    let ends = repository.range(range)?;
    let range =
        if ends.is_some() { range.into() } else { format!("{}^!", repository.require(range)?.commit) };
    let options = ["--reverse", "--topo-order", "--encoding=UTF-8", "--format=%H%x00%s"];
    let listed = repository
        .git
        .output(&[&["rev-list"], &options[..], &["--end-of-options", &range, "--"]].concat())?;
    let listed: Vec<(&str, &str)> = listed.lines().filter_map(|line| line.split_once('\0')).collect();
    if repository.is_shallow
        && let Some([old, _]) = &ends
        && let Some(cut) =
            repository.first_cut(&Vec::from_iter(listed.iter().map(|(commit, _)| *commit)), old)?
    {
        return Err(Error::with_hint(
            format!("this shallow clone lacks the commits of {range} before {cut}"),
            UNSHALLOW,
        ));
    }

    let mut builder = Builder { job, runs_tests, last: None };
    let check = |(commit, subject): (&str, &str)| builder.check(repository.at(commit.into())?, subject);
    let commits: Vec<CommitReport> = listed.into_iter().map(check).collect::<Result<_>>()?;
    Ok(RangeReport { ok: !commits.iter().any(CommitReport::is_faulty), commits, runs_tests })
}

/// Builds one commit after another. Many a commit leaves the sources alone, so the last build is kept.
struct Builder<'a> {
    job: &'a Job<'a>,
    runs_tests: bool,
    last: Option<Build<'a>>,
}

impl<'a> Builder<'a> {
    fn check(&mut self, revision: Revision, subject: &str) -> Result<CommitReport> {
        let mut report = CommitReport {
            commit: revision.commit.clone(),
            subject: subject.into(),
            state: CommitState::NoProject,
            error: None,
            problems: Vec::new(),
            tests: None,
        };
        if revision.read(MARKER)?.is_none() {
            return Ok(report);
        }
        let runs_tests = self.runs_tests;
        let build = match self.build(&revision) {
            Ok(build) => build,
            // A clone that lacks a file says nothing about the commit.
            Err(error) if revision.lacks_content() => return Err(error),
            Err(error) => {
                return Ok(CommitReport {
                    state: CommitState::DoesNotBuild,
                    error: Some(error.to_string()),
                    ..report
                });
            }
        };
        report.problems = problems_of_records(&revision, build)?;
        for diff in report.problems.iter_mut().filter_map(|problem| problem.diff.as_mut()) {
            diff.drop_listings();
        }
        match runs_tests.then(|| test_revision(&revision, build)) {
            Some(Err(error)) if revision.lacks_content() => return Err(error),
            Some(Err(error)) => report.error = Some(error.to_string()),
            Some(Ok(tests)) => report.tests = tests,
            None => {}
        }
        report.state = if !report.problems.is_empty() {
            CommitState::Stale
        } else if report.error.is_some() || report.tests.as_ref().is_some_and(|tests| !tests.ok) {
            CommitState::TestsFail
        } else {
            CommitState::Verified
        };
        Ok(report)
    }

    fn build(&mut self, revision: &Revision) -> Result<&Build<'a>> {
        let new = Build::new(revision, Stage::System, self.job)?;
        let build = match self.last.take() {
            Some(last) if last.sources.is_same_text(&new.sources) => last,
            _ => new.succeeded()?,
        };
        Ok(self.last.insert(build))
    }
}

/// Runs a commit's own tests, or returns `None` if it has no folder of them.
fn test_revision(revision: &Revision, build: &Build) -> Result<Option<TestReport>> {
    let files = revision.files_under(TEST_FOLDER)?;
    if files == [TEST_FOLDER] {
        return Ok(None);
    }
    test(&TestSuite { tree: Rc::new(revision.clone()), files }, build, &[], None).map(Some)
}
