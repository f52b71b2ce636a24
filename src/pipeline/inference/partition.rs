//! Divides an image into definitions: at each name that a line wrote into it, and else as the source is laid out.

use crate::hosts::ByteSources;
use crate::image::{Byte, Naming, Outline};
use crate::source::{Lexer, Stream, WordClass};
use std::collections::HashMap;
use std::ops::Range;

/// A kernel that cuts its names short keeps at least this many characters.
const LEAST_KEPT: usize = 3;

pub struct Partition<'a> {
    stream: &'a Stream,
    /// In the order of their addresses.
    pub outlines: Vec<Outline>,
    pub kinds: Vec<Byte>,
}

/// Bytes of the image that are copies of one line's characters.
struct CopiedText {
    bytes: Range<usize>,
    line: usize,
    /// Those of its first character and its last, in the line.
    columns: [usize; 2],
}

impl<'a> Partition<'a> {
    /// Starts a definition at each name from `start` on. Without `before_name`, a header starts where its line starts
    /// to lay bytes.
    pub fn by_names(
        byte_sources: &ByteSources,
        stream: &'a Stream,
        start: usize,
        before_name: Option<usize>,
    ) -> Self {
        let mut partition =
            Self { stream, outlines: Vec::new(), kinds: vec![Byte::Data; byte_sources.lines.len()] };
        let mut floor = start;
        let mut last: Option<(usize, usize)> = None;
        for run in runs(byte_sources, stream, start) {
            let name = name_in(stream.line_text(run.line), &run);
            if name.is_some() || run.bytes.len() > 1 {
                partition.kinds[run.bytes.clone()].fill(Byte::Text);
            }
            let Some(name) = name else { continue };
            let is_of_line = |at: &usize| byte_sources.lines[*at] == Some(run.line);
            let of_line = || (floor..run.bytes.start).rev().take_while(is_of_line).count();
            let as_on_this_line = last.filter(|(line, _)| *line == run.line).map(|(_, before)| before);
            let before = before_name.or(as_on_this_line).unwrap_or_else(of_line).min(run.bytes.start - floor);
            last = Some((run.line, before));
            floor = run.bytes.end;
            let naming = Naming::Header { bytes: run.bytes.clone(), name: name.into() };
            partition.outlines.push(Outline {
                start: run.bytes.start - before,
                entry: floor,
                naming,
                source: Vec::new(),
                tokens: HashMap::new(),
            });
        }
        partition
    }

    /// Adds the definitions that have no header. Each starts at a label on an unindented line, or else at a paragraph.
    pub fn add_unnamed(&mut self, byte_sources: &ByteSources) {
        let named = std::mem::take(&mut self.outlines);
        let mut named = named.into_iter().peekable();
        let mut previous = None;
        for (address, &line) in byte_sources.lines.iter().enumerate() {
            let is_in_header = self.outlines.last().is_some_and(|last| address <= last.entry);
            if let Some(outline) = named.next_if(|outline| outline.start == address) {
                self.outlines.push(outline);
            } else if let Some(line) = line.filter(|&line| Some(line) > previous && !is_in_header)
                && let Some(naming) = self.naming_at(byte_sources, address, previous, line)
            {
                self.outlines.push(Outline {
                    start: address,
                    entry: address,
                    naming,
                    source: Vec::new(),
                    tokens: HashMap::new(),
                });
            }
            previous = previous.max(line);
        }
    }

    /// Returns the name of a definition with no header, if one starts at `address`.
    /// `line` lays its first byte at `address`, and `previous` laid the one before.
    fn naming_at(
        &self,
        byte_sources: &ByteSources,
        address: usize,
        previous: Option<usize>,
        line: usize,
    ) -> Option<Naming> {
        let since = previous.map_or(0, |previous| previous + 1);
        let head = (since..=line).rfind(|&index| self.is_unindented(index));
        let names = &byte_sources.names[byte_sources.names.partition_point(|name| name.line < since)..];
        let near =
            || names.iter().take_while(|name| name.line <= line).filter(|name| self.is_unindented(name.line));
        let is_in_paragraph = |from: usize| !(from..line).any(|index| self.ends_paragraph(index));
        let label =
            near().filter(|name| usize::from(name.value) == address && is_in_paragraph(name.line)).last();
        if let Some(label) = label.or_else(|| near().find(|name| Some(name.line) == head)) {
            return Some(Naming::Label(label.name.clone()));
        }
        let is_new_paragraph = previous.is_none_or(|previous| head.is_some() && !is_in_paragraph(previous));
        let place = self.stream.place(head.filter(|&head| is_in_paragraph(head)).unwrap_or(line));
        is_new_paragraph.then(|| Naming::Place { file: place.file.to_string(), line: place.line })
    }

    fn is_unindented(&self, line: usize) -> bool {
        self.stream.line_text(line).starts_with(|c: char| !c.is_whitespace() && c != '\\')
    }

    fn ends_paragraph(&self, line: usize) -> bool {
        self.stream.line_text(line).trim().is_empty()
            || self.stream.place(line).file != self.stream.place(line + 1).file
    }

    /// Gives each header to the line that has its name, and makes a definition of what lies before the first.
    pub fn settle_headers(&mut self, byte_sources: &mut ByteSources, start: usize) {
        for outline in &self.outlines {
            let origin = byte_sources.origins[outline.start..outline.entry].iter().flatten().next();
            byte_sources.lines[outline.start..outline.entry]
                .fill(origin.map(|&offset| line_of(self.stream, offset)));
        }
        if self.outlines.first().map_or(self.kinds.len(), |first| first.start) > start {
            let naming = Naming::Label("(between kernel and system)".into());
            self.outlines.insert(
                0,
                Outline { start, entry: start, naming, source: Vec::new(), tokens: HashMap::new() },
            );
        }
    }

    /// The bytes of each definition after its header.
    pub fn bodies(&self) -> Vec<Range<usize>> {
        let ends = self.outlines.iter().skip(1).map(|next| next.start).chain([self.kinds.len()]);
        self.outlines.iter().zip(ends).map(|(outline, end)| outline.entry.min(end)..end).collect()
    }

    /// Gives each definition its source.
    pub fn finish(mut self, byte_sources: &ByteSources) -> (Vec<Outline>, Vec<Byte>) {
        let constants: HashMap<&str, usize> =
            byte_sources.names.iter().map(|name| (&*name.name, name.line)).collect();
        let bodies = self.bodies();
        for (outline, body) in self.outlines.iter_mut().zip(bodies) {
            let mut lines: Vec<usize> =
                byte_sources.lines[outline.start..body.end].iter().flatten().copied().collect();
            lines.dedup();
            // The lexer does not know this kernel's defining words, so what it makes of one line must not spoil the next.
            let tokens = |line: usize| Lexer::default().tokens(self.stream.line_text(line));
            let names =
                |line: usize| tokens(line).filter(|token| !token.is_comment()).map(|token| token.text);
            let own: Vec<&str> = lines.into_iter().flat_map(names).collect();
            let of_constants = own
                .iter()
                .filter_map(|name| constants.get(&*name.to_lowercase()))
                .flat_map(|&line| names(line));
            outline.source = own.iter().copied().chain(of_constants).map(String::from).collect();
        }
        (self.outlines, self.kinds)
    }
}

fn line_of(stream: &Stream, offset: usize) -> usize {
    stream.lines().partition_point(|line| line.start <= offset).saturating_sub(1)
}

fn runs(byte_sources: &ByteSources, stream: &Stream, start: usize) -> Vec<CopiedText> {
    let mut runs: Vec<CopiedText> = Vec::new();
    for (address, origin) in byte_sources.origins.iter().enumerate().skip(start) {
        let Some(offset) = *origin else { continue };
        let line = line_of(stream, offset);
        let column = offset - stream.lines()[line].start;
        match runs.last_mut() {
            Some(run) if run.bytes.end == address && run.line == line && run.columns[1] + 1 == column => {
                run.bytes.end += 1;
                run.columns[1] = column;
            }
            _ => runs.push(CopiedText { bytes: address..address + 1, line, columns: [column; 2] }),
        }
    }
    runs
}

/// The name that a run is, or is the start of where a kernel cuts its names short. A string or a character is none.
fn name_in<'t>(line: &'t str, run: &CopiedText) -> Option<&'t [u8]> {
    let [first, last] = run.columns;
    let (before, rest) = line.split_at_checked(first)?;
    let previous = WordClass::of(before.split_whitespace().next_back().unwrap_or_default());
    let is_quoted = previous.takes_string() || previous.takes_character();
    let starts_word = before.ends_with(char::is_whitespace) && !rest.starts_with(char::is_whitespace);
    // A name may hold spaces if it was copied whole.
    let end = line
        .as_bytes()
        .iter()
        .skip(last)
        .position(u8::is_ascii_whitespace)
        .map_or(line.len(), |more| last + more);
    let is_enough = end == last + 1 || run.bytes.len() >= LEAST_KEPT && !line[..end].ends_with('"');
    (starts_word && !is_quoted && end > last && is_enough).then(|| &line.as_bytes()[first..end])
}
