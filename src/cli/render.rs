//! The output formats, and an image diff in each of them.

use super::markdown::Column::{Number, Text};
use super::markdown::{self, code, prose};
use crate::image::{Change, ImageDiff, printable};
use crate::source::Place;
use anstyle::{AnsiColor, Style};
use std::fmt::Display;
use std::io::{self, Write};

pub const RED: Style = AnsiColor::Red.on_default();
pub const GREEN: Style = AnsiColor::Green.on_default();
pub const YELLOW: Style = AnsiColor::Yellow.on_default();
const CYAN: Style = AnsiColor::Cyan.on_default();
pub const BOLD: Style = Style::new().bold();

/// GitHub refuses a comment of more than 65,536 characters, and a project has up to three images.
const MARKDOWN_BUDGET: usize = 20_000;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    Markdown,
}

pub fn paint(style: Style, text: impl Display) -> String {
    format!("{style}{text}{style:#}")
}

/// Returns a place as text that is safe to print.
pub fn shown(place: &Place) -> String {
    printable(place.to_string().as_bytes())
}

pub fn short_hash(commit: &str) -> &str {
    const DIGITS: usize = 10;
    commit.get(..DIGITS).unwrap_or(commit)
}

pub fn json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}

/// Writes each diff, but only once where the two kernels changed in the same way.
pub fn diffs<'a>(
    out: &mut dyn Write,
    diffs: impl IntoIterator<Item = &'a ImageDiff>,
    format: Format,
) -> io::Result<()> {
    let mut previous: Option<&ImageDiff> = None;
    for diff in diffs {
        let twin = previous
            .filter(|previous| **previous == ImageDiff { name: previous.name.clone(), ..diff.clone() });
        let state = twin.map(|twin| format!("changed as {} did", twin.name));
        match (if diff.identical { Some("identical".into()) } else { state }, format) {
            (Some(state), Format::Markdown) => writeln!(out, "{}: {}\n", code(&diff.name), prose(&state))?,
            (Some(state), _) => writeln!(out, "{}: {state}", paint(BOLD, &diff.name))?,
            (None, Format::Markdown) => markdown(out, diff)?,
            (None, _) => text(out, diff)?,
        }
        previous = Some(diff);
    }
    Ok(())
}

fn sizes(old: usize, new: usize, delta: isize) -> String {
    format!("{old} -> {new} bytes ({delta:+})")
}

fn totals(diff: &ImageDiff) -> String {
    let sum = |changes: &[Change]| changes.iter().map(|change| change.delta).sum::<isize>();
    let added = diff.added.len();
    let removed = diff.removed.len();
    let changed = diff.changed.len();
    format!(
        "{added} added, {removed} removed, {changed} changed, {} moved; bytes: {:+} added, {:+} removed, {:+} changed, {:+} outside words = {:+}",
        diff.moved,
        sum(&diff.added),
        sum(&diff.removed),
        sum(&diff.changed),
        sum(&diff.outside),
        diff.delta
    )
}

fn place(change: &Change) -> Option<String> {
    Some(format!("{}:{}", printable(change.file.as_ref()?.as_bytes()), change.line?))
}

fn rehashed(diff: &ImageDiff) -> Option<String> {
    let count = diff.rehashed;
    let words = if count == 1 { "other word was" } else { "other words were" };
    (count > 0)
        .then(|| format!("{count} {words} only rehashed: the hash or the word list changed the bucket"))
}

fn largest_first(diff: &ImageDiff) -> Vec<(&'static str, &Change)> {
    let mut changes: Vec<_> = diff.changes().collect();
    changes.sort_by_key(|(_, change)| std::cmp::Reverse(change.delta.abs()));
    changes
}

fn text(out: &mut dyn Write, diff: &ImageDiff) -> io::Result<()> {
    writeln!(out, "{}: {}", paint(BOLD, &diff.name), sizes(diff.old_size, diff.new_size, diff.delta))?;
    if let Some(why) = &diff.fallback {
        writeln!(out, "  {why}")?;
    }
    for (what, change) in largest_first(diff) {
        let sizes = sizes(change.old_size, change.new_size, change.delta);
        let place = place(change).map(|place| format!("  {place}")).unwrap_or_default();
        writeln!(out, "  {what:<8}{}  {sizes}{place}", paint(BOLD, &change.label))?;
        hunks(out, &change.diff)?;
    }
    if let Some(note) = rehashed(diff) {
        writeln!(out, "  {note}")?;
    }
    writeln!(out, "  {}", totals(diff))
}

pub fn hunks(out: &mut dyn Write, lines: &[String]) -> io::Result<()> {
    for line in lines {
        let style = match line.chars().next() {
            Some('+') => GREEN,
            Some('-') => RED,
            Some('@') => CYAN,
            _ => Style::new(),
        };
        writeln!(out, "    {}", paint(style, line))?;
    }
    Ok(())
}

fn markdown(out: &mut dyn Write, diff: &ImageDiff) -> io::Result<()> {
    writeln!(out, "### {}: {}\n", code(&diff.name), sizes(diff.old_size, diff.new_size, diff.delta))?;
    writeln!(out, "{}\n", totals(diff))?;
    for note in diff.fallback.iter().chain(&rehashed(diff)) {
        writeln!(out, "Note: {}.\n", prose(note))?;
    }
    let changes = largest_first(diff);
    let row = |(what, change): &(&str, &Change)| {
        markdown::row(&[
            code(&change.label),
            what.to_string(),
            change.old_size.to_string(),
            change.new_size.to_string(),
            format!("{:+}", change.delta),
            place(change).as_deref().map(code).unwrap_or_default(),
        ])
    };
    let listing = |(what, change): &(&str, &Change)| {
        let label = code(&change.label).replace("\\|", "|");
        format!("{label} {what}:\n\n{}\n", markdown::fenced("diff", &change.diff.join("\n")))
    };
    let mut budget = MARKDOWN_BUDGET;
    if !changes.is_empty() {
        let columns = [
            Text("word"),
            Text("change"),
            Number("before"),
            Number("after"),
            Number("bytes"),
            Text("source"),
        ];
        write!(out, "{}", markdown::heading(&columns))?;
        within_budget(out, changes.iter().map(row), &mut budget, "rows")?;
        writeln!(out)?;
    }
    within_budget(
        out,
        changes.iter().filter(|(_, change)| !change.diff.is_empty()).map(listing),
        &mut budget,
        "listings",
    )
}

fn within_budget(
    out: &mut dyn Write,
    parts: impl Iterator<Item = String>,
    budget: &mut usize,
    what: &str,
) -> io::Result<()> {
    let mut left_out = 0;
    for part in parts {
        match budget.checked_sub(part.len()) {
            Some(rest) => {
                *budget = rest;
                out.write_all(part.as_bytes())?;
            }
            None => left_out += 1,
        }
    }
    if left_out > 0 {
        writeln!(
            out,
            "\n{left_out} more {what} would not fit in a comment: `bootstrap diff` shows them all.\n"
        )?;
    }
    Ok(())
}
