//! Markdown in which users' text stays text: code spans, prose, fences and tables.

use std::io::{self, Write};

/// A table of findings has no more rows than this, so that it fits in a comment on GitHub.
const MAX_ROWS: usize = 100;

/// The heading of a column, which also says how it is aligned.
pub enum Column<'a> {
    Text(&'a str),
    Number(&'a str),
}

/// A code span that holds any text, also in a table.
pub fn code(text: &str) -> String {
    let ticks = "`".repeat(longest_tick_run(text) + 1);
    let pad = if text.contains('`') { " " } else { "" };
    format!("{ticks}{pad}{}{pad}{ticks}", text.replace('|', "\\|"))
}

/// Returns running text in which no character has a meaning to Markdown.
pub fn prose(text: &str) -> String {
    let escape = |c: char| if "\\`*_[]<>|&~#$@".contains(c) { format!("\\{c}") } else { c.into() };
    text.chars().map(escape).collect()
}

/// Returns a fenced block that can hold any text.
pub fn fenced(language: &str, text: &str) -> String {
    let fence = "`".repeat(longest_tick_run(text).max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}\n")
}

fn longest_tick_run(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

/// Returns the two lines that start a table.
pub fn heading(columns: &[Column]) -> String {
    let (titles, rules): (Vec<&str>, Vec<&str>) = columns
        .iter()
        .map(|column| match *column {
            Column::Text(title) => (title, "---"),
            Column::Number(title) => (title, "---:"),
        })
        .unzip();
    row(&titles) + &row(&rules)
}

/// Returns one line of a table. The cells are Markdown already.
pub fn row<Cell: std::borrow::Borrow<str>>(cells: &[Cell]) -> String {
    format!("| {} |\n", cells.join(" | "))
}

/// Writes a blank line and a table of findings, or nothing if there are no rows.
pub fn table(out: &mut dyn Write, titles: &[&str], rows: Vec<Vec<String>>) -> io::Result<()> {
    if rows.is_empty() {
        return Ok(());
    }
    let columns: Vec<Column> = titles.iter().copied().map(Column::Text).collect();
    write!(out, "\n{}", heading(&columns))?;
    for cells in rows.iter().take(MAX_ROWS) {
        write!(out, "{}", row(cells))?;
    }
    if rows.len() > MAX_ROWS {
        writeln!(out, "\nThese are the first {MAX_ROWS}: the text format has them all.")?;
    }
    Ok(())
}
