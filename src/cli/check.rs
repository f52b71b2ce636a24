use super::markdown::{code, prose, table};
use super::output::{Report, conclude};
use super::render::{BOLD, Format, GREEN, RED, YELLOW, paint, shown};
use super::run::in_order;
use crate::checks::{Finding, LoadedCode, StackReport, check_stacks};
use crate::hosts::Job;
use crate::image::printable_line;
use crate::pipeline::{Build, Error, Project, Result, Stage};
use crate::runtime::Script;
use clap::ArgMatches;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    subject: Subject,
    /// Also list the words whose effect could not be worked out, each with the reason
    #[arg(long)]
    undecided: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// What to look at, for `check` and `refs` alike.
#[derive(clap::Args)]
pub struct Subject {
    /// A program or a built-in library, which is loaded in a sandbox [default: the project's kernel and system]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Forth code, which is loaded in its place among the files
    #[arg(short = 'e', long = "evaluate", value_name = "CODE", allow_hyphen_values = true)]
    code: Vec<OsString>,
}

#[derive(serde::Serialize)]
struct Shown {
    #[serde(flatten)]
    report: StackReport,
    #[serde(skip)]
    lists_undecided: bool,
}

pub fn run(args: &Args, arguments: &ArgMatches, project: Option<&Project>, job: &Job) -> Result<u8> {
    let report = check_stacks(&args.subject.load(None, arguments, project, job)?);
    conclude(&Shown { report, lists_undecided: args.undecided }, args.format)
}

impl Subject {
    /// `first` is one more file, with its position on the command line.
    pub fn load(
        &self,
        first: Option<(usize, &Path)>,
        arguments: &ArgMatches,
        project: Option<&Project>,
        job: &Job,
    ) -> Result<LoadedCode> {
        let positions = arguments.indices_of("files").into_iter().flatten();
        let files = first.into_iter().chain(positions.zip(self.files.iter().map(PathBuf::as_path)));
        let scripts = in_order(files.collect(), &self.code, arguments)?;
        if scripts.iter().any(|script| matches!(script, Script::StandardInput)) {
            return Err(Error::with_hint(
                "a program in a sandbox has no standard input",
                "name a file, or use -e",
            ));
        }
        if !scripts.is_empty() {
            return LoadedCode::of_scripts(scripts, project, job);
        }
        LoadedCode::of_build(&Build::new(&project.ok_or_else(Project::missing)?.tree, Stage::System, job)?)
    }
}

fn place(finding: &Finding) -> String {
    format!("{}:{}", shown(&finding.place), finding.column)
}

pub fn write_finding(out: &mut dyn Write, finding: &Finding) -> io::Result<()> {
    let number = finding.place.line.to_string();
    let margin = " ".repeat(number.len());
    let before: String = finding.source.chars().take(finding.column - 1).collect();
    let indent = " ".repeat(printable_line(&before).chars().count());
    writeln!(out, "{}: {} {}", place(finding), paint(RED, "error:"), paint(BOLD, &finding.message))?;
    writeln!(out, " {number} | {}", printable_line(&finding.source))?;
    writeln!(out, " {margin} | {indent}{}", paint(RED, "^".repeat(finding.length)))?;
    for note in &finding.notes {
        writeln!(out, " {margin} = {note}")?;
    }
    writeln!(out)
}

impl Shown {
    fn totals(&self) -> String {
        let StackReport { findings, colon_words, code_words, .. } = &self.report;
        let plural = if findings.len() == 1 { "" } else { "s" };
        let tallies = [(colon_words, "colon"), (code_words, "code")]
            .into_iter()
            .filter(|(tally, kind)| tally.total > 0 || *kind == "colon");
        let decided: Vec<String> = tallies
            .map(|(tally, kind)| format!("{} of {} {kind} words", tally.decided, tally.total))
            .collect();
        format!("{} finding{plural}; {} decided", findings.len(), decided.join(" and "))
    }

    /// Each with its place and reason.
    fn undecided(&self) -> impl Iterator<Item = [String; 3]> {
        let words = if self.lists_undecided { &self.report.words[..] } else { &[] };
        words.iter().filter_map(|word| Some([shown(&word.place), word.word.clone(), word.undecided.clone()?]))
    }

    fn stopped(&self) -> Option<String> {
        let hints: String = self.report.hints.iter().map(|hint| format!("\n  {hint}")).collect();
        self.report
            .stopped
            .as_ref()
            .map(|why| format!("only what was compiled before this is checked: {why}{hints}"))
    }
}

impl Report for Shown {
    fn is_ok(&self) -> bool {
        self.report.ok
    }

    fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        for finding in &self.report.findings {
            write_finding(out, finding)?;
        }
        for [place, word, reason] in self.undecided() {
            writeln!(out, "{place}: {word} is undecided: {reason}")?;
        }
        if let Some(stopped) = self.stopped() {
            writeln!(out, "{} {stopped}", paint(YELLOW, "stopped:"))?;
        }
        let verdict = if self.report.ok { paint(GREEN, "ok:") } else { paint(RED, "failed:") };
        writeln!(out, "{verdict} {}", self.totals())
    }

    fn markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "## Stack effects\n\n{}.", self.totals())?;
        if let Some(stopped) = self.stopped() {
            writeln!(out, "\nStopped: {}", prose(&stopped))?;
        }
        let row = |finding: &Finding| {
            let what = format!("{}: {}", finding.message, finding.notes.join("; "));
            vec![code(&place(finding)), prose(&what), code(printable_line(&finding.source).trim())]
        };
        table(out, &["where", "what", "source"], self.report.findings.iter().map(row).collect())?;
        let rows =
            self.undecided().map(|[place, word, reason]| vec![code(&place), code(&word), prose(&reason)]);
        table(out, &["where", "undecided", "why"], rows.collect())
    }
}
