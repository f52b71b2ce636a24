use super::check::Subject;
use super::markdown::{code, table};
use super::output::{Report, conclude, warn};
use super::render::{Format, shown};
use crate::checks::{References, Unused, Use};
use crate::hosts::Job;
use crate::image::printable_line;
use crate::pipeline::{Project, Result};
use std::io::{self, Write};
use std::path::Path;

#[derive(clap::Args)]
pub struct Args {
    /// The word to look for; leave it out with --unused
    #[arg(required_unless_present = "unused", allow_hyphen_values = true)]
    word: Option<String>,
    #[command(flatten)]
    subject: Subject,
    /// List the words that nothing uses, with their sizes
    #[arg(long)]
    unused: bool,
    /// With --unused, list a project's public words too
    #[arg(long, requires = "unused")]
    public: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Listing {
    Uses(Vec<Use>),
    Unused(Vec<Unused>),
}

pub fn run(args: &Args, arguments: &clap::ArgMatches, project: Option<&Project>, job: &Job) -> Result<u8> {
    let first_file =
        if args.unused { arguments.index_of("word").zip(args.word.as_deref().map(Path::new)) } else { None };
    let subject = args.subject.load(first_file, arguments, project, job)?;
    if let Some((end, why)) = subject.early_end.as_ref().zip(subject.reason_for_early_end()) {
        let hints: String = end.hints().iter().map(|hint| format!("\n  {hint}")).collect();
        warn(format!("only what was read before this counts: {why}{hints}"));
    }
    let references = References::new(&subject);
    let listing = match &args.word {
        Some(word) if !args.unused => Listing::Uses(references.uses_of(word)?),
        _ if args.public => Listing::Unused(references.unused_even_if_public()),
        _ => Listing::Unused(references.unused()),
    };
    conclude(&listing, args.format)
}

impl Listing {
    fn rows(&self) -> Vec<[String; 3]> {
        match self {
            Self::Uses(uses) => {
                let has_namesakes =
                    uses.iter().any(|each| each.word != uses[0].word || each.word.contains('#'));
                let caller = |each: &Use| {
                    let caller = each.caller.as_deref().unwrap_or("(outside any word)");
                    if has_namesakes { format!("{caller} uses {}", each.word) } else { caller.into() }
                };
                uses.iter()
                    .map(|each| [shown(&each.place), caller(each), printable_line(&each.source)])
                    .collect()
            }
            Self::Unused(words) => words
                .iter()
                .map(|each| [shown(&each.place), each.word.clone(), format!("{} bytes", each.bytes)])
                .collect(),
        }
    }

    fn totals(&self) -> String {
        match self {
            Self::Uses(uses) => format!("uses: {}", uses.len()),
            Self::Unused(words) => {
                format!(
                    "unused words: {}, of {} bytes",
                    words.len(),
                    words.iter().map(|word| word.bytes).sum::<usize>()
                )
            }
        }
    }
}

impl Report for Listing {
    fn is_ok(&self) -> bool {
        true
    }

    fn text(&self, out: &mut dyn Write) -> io::Result<()> {
        for [place, word, detail] in self.rows() {
            writeln!(out, "{place}: {word}  {detail}")?;
        }
        writeln!(out, "{}", self.totals())
    }

    fn markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.totals())?;
        let detail = if matches!(self, Self::Uses(_)) { "source" } else { "size" };
        table(
            out,
            &["where", "word", detail],
            self.rows().iter().map(|row| row.iter().map(|cell| code(cell)).collect()).collect(),
        )
    }
}
