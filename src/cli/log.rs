use super::markdown::{self, Column, code, prose};
use super::output::{SUCCESS, warn};
use super::render::{self, Format, YELLOW, paint};
use crate::history::{LogEntry, Repository, history};
use crate::hosts::Job;
use crate::image::{Change, ImageDiff, printable};
use crate::pipeline::{Error, Project, Result, STAGE1, STAGE2};
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;

/// A row names no more words than this.
const NAMED: usize = 8;

#[derive(clap::Args)]
pub struct Args {
    /// A range such as main..topic, or a word whose history and changes to show, or both
    #[arg(allow_hyphen_values = true, value_name = "RANGE|WORD", num_args = 1)]
    first: Option<String>,
    /// The word, after a range or a revision
    #[arg(allow_hyphen_values = true)]
    word: Option<String>,
    /// Stop after this many commits
    #[arg(short = 'n', long, value_name = "N")]
    max_count: Option<usize>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// Parts `-n1` and `-C.` from their values. A word may start with a hyphen, so they would be taken for words.
pub fn detach_values(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut detached = Vec::<OsString>::new();
    let mut is_log = false;
    for argument in arguments {
        is_log =
            argument != "--" && (is_log || argument == "log" && !detached.iter().any(|each| each == "--"));
        let parts = argument.to_str().and_then(|text| text.split_at_checked(2));
        match parts.map(|(option, value)| (option, value.trim_start_matches('='))) {
            Some((option @ "-n", value)) if is_log && value.parse::<usize>().is_ok() => {
                detached.extend([option.into(), value.into()])
            }
            Some((option @ "-C", value)) if is_log && Path::new(value).is_dir() => {
                detached.extend([option.into(), value.into()])
            }
            _ => detached.push(argument),
        }
    }
    detached
}

pub fn run(args: &Args, project: &Project, job: &Job) -> Result<u8> {
    let repository = Repository::open(project.root())?;
    if repository.is_shallow {
        warn("this is a shallow clone, so the history is cut short. Run `git fetch --unshallow`");
    }
    let (range, word) = range_and_word(args, &repository)?;
    let all = || history(&repository, range, project, job);
    let typed = word.unwrap_or_default();
    let word = word.map(|word| spelling(all, word));
    let narrowed = all()?.filter_map(|entry| entry.map(|entry| narrow(entry, word.as_deref())).transpose());
    let mut entries = narrowed.take(args.max_count.unwrap_or(usize::MAX)).peekable();
    if let (Some(word), None) = (&word, entries.peek()) {
        let cause = match range {
            Some(range) => format!("no commit of {range} changes a word named {word}"),
            None => format!("no commit has a word named {word} in its images"),
        };
        return Err(match repository.range(typed) {
            Err(not_a_range) => Error::with_hint(cause, format!("nor is it a range: {not_a_range}")),
            Ok(_) => Error::new(cause),
        });
    }

    let out = &mut anstream::stdout().lock();
    match args.format {
        Format::Json => write!(out, "{{\"commits\": [")?,
        Format::Markdown => write!(
            out,
            "{}",
            markdown::heading(&["commit", "date", "bytes", "words", "subject"].map(Column::Text))
        )?,
        Format::Text => {}
    }
    for (index, entry) in entries.enumerate() {
        match args.format {
            Format::Json => write!(
                out,
                "{}\n{}",
                if index > 0 { "," } else { "" },
                serde_json::to_string(&entry?).map_err(io::Error::from)?
            )?,
            format => row(out, &entry?, format)?,
        }
    }
    if args.format == Format::Json {
        writeln!(out, "\n]}}")?;
    }
    Ok(SUCCESS)
}

/// A single argument is a range if git knows its ends. Dots alone are a word.
fn range_and_word<'a>(args: &'a Args, repository: &Repository) -> Result<(Option<&'a str>, Option<&'a str>)> {
    let Some(first) = args.first.as_deref() else { return Ok((None, None)) };
    if args.word.is_some() {
        if repository.range(first)?.is_none() {
            repository.require(first)?;
        }
        return Ok((Some(first), args.word.as_deref()));
    }
    let is_range = first.contains(|c| c != '.') && matches!(repository.range(first), Ok(Some(_)));
    Ok(if is_range { (Some(first), None) } else { (None, Some(first)) })
}

/// A name as the images have it. Most kernels keep their names in lower case.
fn spelling<I: Iterator<Item = Result<LogEntry>>>(history: impl Fn() -> Result<I>, name: &str) -> String {
    let has_it = |entry: LogEntry| narrow(entry, Some(name)).is_some();
    let is_exact = name.contains(|c: char| c.is_ascii_uppercase())
        && history().is_ok_and(|entries| entries.flatten().any(has_it));
    if is_exact { name.into() } else { name.to_ascii_lowercase() }
}

/// Keeps one word's changes, or all changes without their listings.
fn narrow(mut entry: LogEntry, word: Option<&str>) -> Option<LogEntry> {
    let Some(word) = word else {
        for image in &mut entry.images {
            image.drop_listings();
        }
        return Some(entry);
    };
    for image in &mut entry.images {
        image.outside.clear();
        for changes in [&mut image.added, &mut image.removed, &mut image.changed] {
            changes.retain(|change| change.name == word || change.label == word);
        }
    }
    entry.images.retain(|image| image.changes().next().is_some());
    (!entry.images.is_empty()).then_some(entry)
}

fn row(out: &mut dyn Write, entry: &LogEntry, format: Format) -> io::Result<()> {
    let has_stage2 = entry.images.iter().any(|image| image.name == STAGE2);
    let images = entry.images.iter().filter(|image| !(has_stage2 && image.name == STAGE1));
    let size = |image: &ImageDiff| {
        format!(
            "{} {} ({:+})",
            image.name.rsplit('/').next().unwrap_or_default(),
            image.new_size,
            image.delta
        )
    };
    let sizes = images.map(size).collect::<Vec<_>>().join(", ");

    // The system holds the kernel, so most changes come up once for each image.
    let mut seen = std::collections::HashSet::new();
    let mut changes = Vec::new();
    for (what, change) in entry.images.iter().flat_map(ImageDiff::changes) {
        if seen.insert((what, &change.label)) {
            changes.push((what, change));
        }
    }
    let name = |&(what, change): &(&str, &Change)| {
        let sign = match what {
            "added" => '+',
            "removed" => '-',
            _ => '~',
        };
        format!(
            "{sign}{}",
            if format == Format::Markdown { code(&change.label) } else { change.label.clone() }
        )
    };
    let mut words: Vec<String> = changes.iter().take(NAMED).map(name).collect();
    if changes.len() > NAMED {
        words.push(format!("and {} more", changes.len() - NAMED));
    }
    let words = if words.is_empty() { "words only moved".into() } else { words.join(" ") };

    let commit = render::short_hash(&entry.commit);
    let subject = printable(entry.subject.as_bytes());
    if format == Format::Markdown {
        return write!(out, "{}", markdown::row(&[commit, &entry.date, &sizes, &words, &prose(&subject)]));
    }
    writeln!(out, "{}  {}  {sizes}  {words}  {subject}", paint(YELLOW, commit), entry.date)?;
    for (_, change) in changes {
        render::hunks(out, &change.diff)?;
    }
    Ok(())
}
