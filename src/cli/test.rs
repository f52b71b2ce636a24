use super::building;
use super::destination::OutputPath;
use super::markdown::{code, prose, table};
use super::output::{Report, conclude, warn};
use super::render::{BOLD, Format, GREEN, RED, paint, shown};
use crate::checks::{Coverage, Failure, FileResult, TestReport, TestSuite, Visits, test};
use crate::hosts::Job;
use crate::image::{printable, printable_line};
use crate::pipeline::{Build, Diagnosis, Error, Project, Result, Stage};
use std::io::{self, Write};

#[derive(clap::Args)]
pub struct Args {
    /// A file or folder of tests/forth/, such as core or string [default: all]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Also list the words and lines of the kernel and the system that no test executed
    #[arg(long)]
    coverage: bool,
    /// Write the coverage to this file, for editors and CI
    #[arg(long, value_name = "FILE")]
    lcov: Option<OutputPath>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(args: &Args, project: Option<&Project>, job: &Job) -> Result<u8> {
    let project = project.ok_or_else(|| without_project(args))?;
    let lcov = args.lcov.as_ref().map(|path| path.file([], Some(project))).transpose()?;
    let build = build_for_tests(project, job, Stage::System)?;
    let mut visits = (args.coverage || args.lcov.is_some()).then(Visits::default);
    let mut report = test(&TestSuite::of(project)?, &build, &args.names, visits.as_mut())?;
    for warning in &report.warnings {
        warn(warning);
    }
    if let Some(visits) = visits {
        let coverage = Coverage::new(&visits, build.mapped()?)
            .map_err(|why| Error::new(format!("coverage cannot be measured: {why}")))?;
        if let Some(lcov) = lcov {
            lcov.write(coverage.lcov().as_bytes())?;
        }
        report.coverage = args.coverage.then_some(coverage);
    }
    conclude(&report, args.format)
}

/// Returns the error of `test` outside a project, where a name is most likely that of a program.
fn without_project(args: &Args) -> Error {
    let Some(file) = args.names.first() else { return Project::missing() };
    let file = shlex::try_quote(file).unwrap_or_default();
    Error::with_hint(
        "`test` runs the tests of a kernel's project, and there is no project here",
        format!("To run the tests of a program, use `bootstrap run tester.fs {file}`"),
    )
}

/// Builds today's sources in memory, as far as `last`. A kernel that cannot rebuild itself yet will do.
pub fn build_for_tests<'a>(project: &Project, job: &Job<'a>, last: Stage) -> Result<Build<'a>> {
    let build = Build::new(&project.tree, last, job)?;
    let diagnosis = Diagnosis { project, build: &build };
    building::report_growing(&diagnosis)?;
    match diagnosis.mismatch() {
        Some(mismatch) => Err(Error::new(format!("there is nothing to test: {}", mismatch.message()))),
        None => Ok(build),
    }
}

pub fn failures(report: &TestReport) -> impl Iterator<Item = (&FileResult, &Failure)> {
    report.files.iter().flat_map(|file| file.failures.iter().map(move |failure| (file, failure)))
}

fn totals(report: &TestReport) -> String {
    let tests: usize = report.files.iter().map(|file| file.tests).sum();
    let skipped: usize = report.files.iter().map(|file| file.skipped).sum();
    let totals = format!("{tests} tests in {} runs, {} failed", report.files.len(), failures(report).count());
    if skipped > 0 { format!("{totals}, {skipped} skipped") } else { totals }
}

impl Report for TestReport {
    fn is_ok(&self) -> bool {
        self.ok
    }

    fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        for (file, failure) in failures(self) {
            let place = shown(&failure.place);
            writeln!(out, "{place}: {} on the {}", paint(RED, &failure.message), file.image)?;
            if let Some(source) = &failure.source {
                writeln!(out, "    {}", printable_line(source.trim()))?;
            }
            for (name, text) in
                [("expected", &failure.expected), ("actual", &failure.actual), ("to debug", &failure.debug)]
            {
                if let Some(text) = text {
                    writeln!(
                        out,
                        "  {name:<8}  {}",
                        if text.is_empty() { "(nothing)".into() } else { printable(text.as_bytes()) }
                    )?;
                }
            }
        }
        if let Some(coverage) = &self.coverage {
            for (place, what) in misses(coverage) {
                writeln!(out, "{place}: {what}")?;
            }
            writeln!(out, "{} {}", paint(BOLD, "coverage:"), shares(coverage))?;
        }
        let verdict = if self.ok { paint(GREEN, "ok:") } else { paint(RED, "failed:") };
        writeln!(out, "{verdict} {}", totals(self))
    }

    fn markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "## Tests {}\n\n{}.", if self.ok { "passed" } else { "failed" }, prose(&totals(self)))?;
        let headings = ["where", "on the", "what", "expected", "actual", "source", "to debug"];
        table(out, &headings, failures(self).map(failure_row).collect())?;
        if let Some(coverage) = &self.coverage {
            writeln!(out, "\n## Coverage\n\nThe tests executed {}.", shares(coverage))?;
            let rows = misses(coverage).into_iter().map(|(place, what)| vec![code(&place), prose(&what)]);
            table(out, &["where", "what"], rows.collect())?;
        }
        Ok(())
    }
}

fn failure_row((file, failure): (&FileResult, &Failure)) -> Vec<String> {
    let mut row = vec![code(&shown(&failure.place)), file.image.into(), prose(&failure.message)];
    let source = failure.source.as_ref().map(|source| printable_line(source.trim()));
    for text in [&failure.expected, &failure.actual, &source, &failure.debug] {
        let text = text.as_deref().filter(|text| !text.is_empty());
        row.push(text.map(|text| code(&printable(text.as_bytes()))).unwrap_or_default());
    }
    row
}

/// Each with its place, in the order of the sources.
fn misses(coverage: &Coverage) -> Vec<(String, String)> {
    let words = coverage.missed_words.iter().map(|word| (&word.place, format!("{} never ran", word.name)));
    let lines = coverage.missed_lines.iter().map(|line| {
        (&line.place, format!("this line of {} never ran: {}", line.word, printable_line(&line.source)))
    });
    let mut misses: Vec<_> = words.chain(lines).collect();
    misses.sort();
    misses.into_iter().map(|(place, what)| (shown(place), what)).collect()
}

fn shares(coverage: &Coverage) -> String {
    let shares = [(&coverage.words, "words"), (&coverage.lines, "lines")].map(|(share, what)| {
        // Rounded down, so that only all is 100%.
        let tenths = share.executed * 1000 / share.total.max(1);
        format!("{} of {} {what} ({}.{}%)", share.executed, share.total, tenths / 10, tenths % 10)
    });
    shares.join(" and ")
}
