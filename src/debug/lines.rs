//! The source line of each address of a running Forth, and the text around a line.

use crate::source::{Place, SourceLine, SourceMap};
use std::cell::LazyCell;
use std::ops::Range;
use std::sync::Arc;

/// Returns the lines of a file, by its name.
type Texts = Box<dyn Fn(&str) -> Vec<String>>;

/// A program that defines and forgets without end keeps only this many.
const MAX_SEGMENTS: usize = 50_000;

/// The sources of what is being debugged. Both are asked only at need.
pub struct DebugSources {
    /// The lines of the image that was booted.
    pub image_map: Box<dyn FnOnce() -> SourceMap>,
    /// The texts that go by a file name. Each `-e` has the same one.
    pub texts: Texts,
    /// Whether the image's files may be named without their folder, which would else be a program's.
    pub is_image_alone: bool,
}

/// The growth of the dictionary during one line.
struct Segment {
    time: u64,
    addresses: Range<usize>,
    line: Arc<SourceLine>,
}

pub struct Lines {
    image_map: LazyCell<SourceMap, Box<dyn FnOnce() -> SourceMap>>,
    texts: Texts,
    image_end: usize,
    is_image_alone: bool,
    /// The last one is still open, and takes every address from its start on.
    segments: Vec<Segment>,
}

impl Lines {
    pub fn new(debug_sources: DebugSources, image_end: usize) -> Self {
        Self {
            image_map: LazyCell::new(debug_sources.image_map),
            texts: debug_sources.texts,
            image_end,
            is_image_alone: debug_sources.is_image_alone,
            segments: Vec::new(),
        }
    }

    /// Notes that the program takes a new line, with the dictionary ending at `here`.
    pub fn start_line(&mut self, time: u64, here: usize, line: Option<&Arc<SourceLine>>) {
        if let Some(open) = self.segments.last_mut() {
            open.addresses.end = open.addresses.end.min(here);
        }
        self.segments.pop_if(|last| last.addresses.is_empty());
        if self.segments.len() == MAX_SEGMENTS {
            self.segments.drain(..MAX_SEGMENTS / 2);
        }
        if let Some(line) = line {
            self.segments.push(Segment { time, addresses: here..usize::MAX, line: Arc::clone(line) });
        }
    }

    pub fn drop_future(&mut self, time: u64) {
        self.segments.retain(|segment| segment.time <= time);
    }

    pub fn line_at(&self, address: usize, time: u64) -> Option<&Arc<SourceLine>> {
        if address < self.image_end {
            return self.image_map.line_at(address);
        }
        let mut past = self.segments.iter().rev().filter(|segment| segment.time <= time);
        past.find(|segment| segment.addresses.contains(&address)).map(|segment| &segment.line)
    }

    /// The addresses that the lines of a place have laid, and that later lines have not laid again.
    pub fn addresses_of(&self, place: &Place, time: u64, here: usize) -> Vec<usize> {
        let is_there = |line: &Arc<SourceLine>| is_same(&line.place, place);
        let segments = self.segments.iter().filter(|segment| segment.time <= time && is_there(&segment.line));
        let grown = segments.flat_map(|segment| segment.addresses.start..segment.addresses.end.min(here));
        let booted =
            0..if self.is_image_alone || place.file.contains("stage0/") { self.image_end } else { 0 };
        booted.chain(grown).filter(|&address| self.line_at(address, time).is_some_and(is_there)).collect()
    }

    /// The lines of a file. `known` chooses among several texts of that name.
    pub fn text_of(&self, file: &str, known: Option<&SourceLine>) -> Option<Vec<String>> {
        let fits = |text: &String| {
            known.is_none_or(|line| {
                text.lines().nth((line.place.line as usize).wrapping_sub(1)) == Some(&line.text)
            })
        };
        Some((self.texts)(file).into_iter().find(fits)?.lines().map(String::from).collect())
    }
}

/// Whether a place is the one that the user named. A file may be named without its folders.
pub fn is_same(actual: &Place, named: &Place) -> bool {
    let [actual_file, named_file] =
        [actual, named].map(|place| std::path::Path::new(place.file.trim_start_matches("./")));
    actual.line == named.line && (actual_file.ends_with(named_file) || named_file.ends_with(actual_file))
}
