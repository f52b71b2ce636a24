//! What `verify A..B` prints.

use super::markdown::{code, prose, table};
use super::output::Report;
use super::render::{GREEN, RED, YELLOW, paint, short_hash};
use super::test::failures;
use crate::history::{CommitReport, CommitState, RangeReport};
use crate::image::printable;
use std::io::{self, Write};

/// A commit names no more of its failed tests than this.
const NAMED_FAILURES: usize = 5;
const REMEDY: &str = "`git rebase --rebase-merges --empty=drop --exec 'bootstrap resolve --amend' BASE || bootstrap resolve` rebuilds each commit after BASE";

impl Report for RangeReport {
    fn is_ok(&self) -> bool {
        self.ok
    }

    fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        for commit in self.commits.iter().filter(|commit| commit.is_faulty()) {
            let hash = paint(YELLOW, short_hash(&commit.commit));
            writeln!(
                out,
                "{hash}  {}  {}",
                paint(RED, verdict(commit)),
                printable(commit.subject.as_bytes())
            )?;
            for reason in reasons(commit) {
                writeln!(out, "  {reason}")?;
            }
        }
        let result = if self.ok { paint(GREEN, "ok:") } else { paint(RED, "failed:") };
        writeln!(out, "{result} {}", totals(self))?;
        if count(self, CommitState::Stale) > 0 {
            writeln!(out, "to fix: {REMEDY}")?;
        }
        Ok(())
    }

    fn markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "## Commits\n\n{}.", totals(self))?;
        let row = |commit: &CommitReport| {
            let subject = prose(&printable(commit.subject.as_bytes()));
            vec![
                code(short_hash(&commit.commit)),
                subject,
                verdict(commit).into(),
                prose(&reasons(commit).join("; ")),
            ]
        };
        let faulty = self.commits.iter().filter(|commit| commit.is_faulty());
        table(out, &["commit", "subject", "state", "why"], faulty.map(row).collect())?;
        if count(self, CommitState::Stale) > 0 {
            writeln!(out, "\nTo fix: {REMEDY}.")?;
        }
        Ok(())
    }
}

fn verdict(commit: &CommitReport) -> &'static str {
    match commit.state {
        CommitState::Stale => "stale",
        CommitState::TestsFail => "fails its tests",
        _ => "does not build",
    }
}

fn reasons(commit: &CommitReport) -> Vec<String> {
    let of_build = commit.error.iter().flat_map(|error| error.lines());
    let lines = of_build.chain(commit.problems.iter().map(|problem| problem.message.as_str()));
    let mut lines: Vec<String> = lines.map(String::from).collect();
    let mut failed = commit.tests.iter().flat_map(failures);
    let named = failed.by_ref().take(NAMED_FAILURES);
    lines.extend(
        named.map(|(file, failure)| format!("{}: {} on the {}", failure.place, failure.message, file.image)),
    );
    if let more @ 1.. = failed.count() {
        lines.push(format!("and {more} more, which `bootstrap test` shows at that commit"));
    }
    lines.iter().map(|line| printable(line.trim().as_bytes())).collect()
}

fn count(report: &RangeReport, state: CommitState) -> usize {
    report.commits.iter().filter(|commit| commit.state == state).count()
}

fn totals(report: &RangeReport) -> String {
    if report.commits.is_empty() {
        return "the range has no commit; in A..B the older revision comes first".into();
    }
    let mut totals =
        format!("{} of {} commits verify", count(report, CommitState::Verified), report.commits.len());
    for (state, what) in [
        (CommitState::Stale, "stale"),
        (CommitState::DoesNotBuild, "not building"),
        (CommitState::TestsFail, "failing tests"),
        (CommitState::NoProject, "without the project"),
    ] {
        if let some @ 1.. = count(report, state) {
            totals += &format!(", {some} {what}");
        }
    }
    if report.runs_tests {
        let tested = report.commits.iter().filter(|commit| commit.tests.is_some()).count();
        totals += &format!("; the tests of {tested} were run");
    }
    totals
}
