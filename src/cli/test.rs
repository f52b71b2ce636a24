use super::building;
use super::output::{Report, conclude};
use super::render::{Format, GREEN, RED, code, paint, prose};
use crate::checks::{Failure, FileResult, TestReport, test};
use crate::hosts::Job;
use crate::pipeline::{Attempt, Error, Project, Result, Step};
use std::io::{self, Write};

/// A table in Markdown has no more rows than this.
const MAX_ROWS: usize = 100;

#[derive(clap::Args)]
pub struct Args {
    /// A file or folder of tests/forth/, such as core or string [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(args: &Args, job: &Job) -> Result<u8> {
    let project = Project::find()?;
    let attempt = Attempt::run(&project, job, Step::System, None)?;
    building::report(&attempt)?;
    if let Some(mismatch) = attempt.mismatch() {
        return Err(Error::Refused(format!("there is no system to test: {}", mismatch.trim_end())));
    }
    let report = test(&project, &attempt.build, &args.names, job)?;
    conclude(&report, args.format)
}

fn failures(report: &TestReport) -> impl Iterator<Item = (&FileResult, &Failure)> {
    report.files.iter().flat_map(|file| file.failures.iter().map(move |failure| (file, failure)))
}

fn totals(report: &TestReport) -> String {
    let tests: usize = report.files.iter().map(|file| file.tests).sum();
    format!("{tests} tests in {} runs, {} failed", report.files.len(), failures(report).count())
}

impl Report for TestReport {
    fn is_ok(&self) -> bool {
        self.ok
    }

    fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        for (file, failure) in failures(self) {
            let place = crate::image::printable(format!("{}:{}", failure.file, failure.line).as_bytes());
            writeln!(out, "{place}: {} on the {}", paint(RED, &failure.message), file.image)?;
            for (name, values) in [("expected", &failure.expected), ("actual", &failure.actual)] {
                if let Some(values) = values {
                    writeln!(out, "  {name:<8}  {}", if values.is_empty() { "(nothing)" } else { values })?;
                }
            }
        }
        writeln!(
            out,
            "{} {}",
            if self.ok { paint(GREEN, "ok:") } else { paint(RED, "failed:") },
            totals(self)
        )
    }

    fn markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "## Tests {}\n\n{}.", if self.ok { "passed" } else { "failed" }, totals(self))?;
        if !self.ok {
            writeln!(
                out,
                "\n| where | on the | what | expected | actual |\n| --- | --- | --- | --- | --- |"
            )?;
        }
        let values = |values: &Option<String>| {
            values.as_deref().filter(|text| !text.is_empty()).map(code).unwrap_or_default()
        };
        for (file, failure) in failures(self).take(MAX_ROWS) {
            let place = code(&format!("{}:{}", failure.file, failure.line));
            let what = prose(&failure.message);
            writeln!(
                out,
                "| {place} | {} | {what} | {} | {} |",
                file.image,
                values(&failure.expected),
                values(&failure.actual)
            )?;
        }
        if failures(self).count() > MAX_ROWS {
            writeln!(out, "\nThese are the first {MAX_ROWS}: `bootstrap test` shows them all.")?;
        }
        Ok(())
    }
}
