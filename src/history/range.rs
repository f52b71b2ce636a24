//! Verifies each commit of a range from git's objects.

use super::repository::{Repository, Revision};
use crate::checks::{Problem, problems_of_records};
use crate::hosts::Job;
use crate::pipeline::{Build, Error, MARKER, Result, Stage};
use crate::source::Tree;
use serde::Serialize;

#[derive(Serialize)]
pub struct RangeReport {
    pub ok: bool,
    /// The oldest first.
    pub commits: Vec<CommitReport>,
}

#[derive(Serialize)]
pub struct CommitReport {
    pub commit: String,
    pub subject: String,
    pub state: CommitState,
    /// Why the sources do not build.
    pub error: Option<String>,
    pub problems: Vec<Problem>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum CommitState {
    Verified,
    /// Its images or checksums are not what its sources build.
    Stale,
    DoesNotBuild,
    NoProject,
}

impl CommitReport {
    pub fn is_faulty(&self) -> bool {
        matches!(self.state, CommitState::Stale | CommitState::DoesNotBuild)
    }
}

/// Verifies each commit of a range. `range` is `A..B`, `A...B` or one revision.
pub fn verify_range(repository: &Repository, range: &str, job: &Job) -> Result<RangeReport> {
    // Each end is looked up first, for its clearer error.
    let alone = match repository.range(range)? {
        Some(_) => None,
        None => Some(format!("{}^!", repository.require(range)?.commit)),
    };
    let options = ["--reverse", "--topo-order", "--encoding=UTF-8", "--format=%H %s"];
    let range = ["--end-of-options", alone.as_deref().unwrap_or(range), "--"];
    let listed = repository.git.output(&[&["rev-list"], &options[..], &range].concat())?;

    let mut builder = Builder { job, last: None };
    let mut commits = Vec::new();
    for (commit, subject) in
        listed.lines().filter(|line| !line.starts_with("commit ")).filter_map(|line| line.split_once(' '))
    {
        let revision = repository.at(commit.into())?;
        let (state, error, mut problems) = builder.check(&revision)?;
        for diff in problems.iter_mut().filter_map(|problem| problem.diff.as_mut()) {
            diff.drop_listings();
        }
        commits.push(CommitReport { commit: commit.into(), subject: subject.into(), state, error, problems });
    }
    Ok(RangeReport { ok: !commits.iter().any(CommitReport::is_faulty), commits })
}

/// Builds one commit after another. Many a commit leaves the sources alone, so the last build is kept.
struct Builder<'a> {
    job: &'a Job<'a>,
    last: Option<Build<'a>>,
}

impl<'a> Builder<'a> {
    fn check(&mut self, revision: &Revision) -> Result<(CommitState, Option<String>, Vec<Problem>)> {
        if revision.read(MARKER)?.is_none() {
            return Ok((CommitState::NoProject, None, Vec::new()));
        }
        match self.build(revision) {
            Ok(build) => {
                let problems = problems_of_records(revision, build)?;
                Ok((
                    if problems.is_empty() { CommitState::Verified } else { CommitState::Stale },
                    None,
                    problems,
                ))
            }
            // A clone that lacks a file says nothing about the commit.
            Err(Error::Diagnostic(error)) if revision.lacks_content() => Err(error.into()),
            Err(error) => Ok((CommitState::DoesNotBuild, Some(error.to_string()), Vec::new())),
        }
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
