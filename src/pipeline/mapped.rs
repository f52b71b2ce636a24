//! An image with its words, and the source line that laid each of its bytes.

use crate::hosts::booted::{self, Watch};
use crate::hosts::{HostError, Job, Stores, reader, source_map};
use crate::image::{Change, Dictionary, Image, Word};
use crate::source::{Diagnostic, SourceMap, Stream};
use crate::vm::MEMORY_SIZE;

#[derive(Clone)]
pub struct MappedImage {
    pub image: Image,
    pub dictionary: Dictionary,
    /// The line that laid each byte.
    pub lines: SourceMap,
    /// The line that last changed each byte of the kernel, such as one with an `is`.
    pub changes: SourceMap,
    /// The error that stopped the build of a system. The image then holds the words that were finished.
    pub stopped: Option<Diagnostic>,
}

impl MappedImage {
    /// Has the reader build the kernel, and notes its line at each store. Returns `None` if that fails.
    pub(super) fn of_kernel(stream: &Stream, job: &Job) -> Option<Self> {
        let mut stores = Stores::default();
        let image = reader::build(stream, job, Some(&mut stores)).ok()?.image;
        let byte_sources = stores.byte_sources(&image);
        let [lines, changes] =
            [byte_sources.lines, byte_sources.changes].map(|lines| source_map(&lines, stream));
        Some(Self { dictionary: Dictionary::read_or_bare(&image), image, lines, changes, stopped: None })
    }

    /// Has the kernel build the system, and gives each line what the dictionary grew by. Returns `None` if that is cancelled.
    pub(super) fn of_system(kernel: &Self, stream: &Stream, job: &Job) -> Option<Self> {
        let mut grown = SourceMap::default();
        let mut memories = Vec::new();
        let watch = Watch { map: Some(&mut grown), memories: Some(&mut memories), ..Watch::default() };
        let (image, stopped) = match booted::build(&kernel.image, stream, job, watch) {
            Ok(system) => (system.image, None),
            Err(HostError::Stopped { error, crash, .. }) => {
                let last = crash.map(|crash| crash.machine.memory.to_vec());
                let finished = finished_words(last.into_iter().chain(memories), &kernel.dictionary);
                (finished.unwrap_or_else(|| kernel.image.clone()), Some(*error))
            }
            Err(_) => return None,
        };
        let mut lines = kernel.lines.clone();
        lines.continue_with(&grown, kernel.image.len());
        Some(Self {
            dictionary: Dictionary::read_or_bare(&image),
            image,
            lines,
            changes: kernel.changes.clone(),
            stopped,
        })
    }

    /// Returns the words if they were inferred from the build, and so cannot be read from the image.
    pub fn inferred(&self) -> Option<&Dictionary> {
        self.dictionary.layout.inferred().is_some().then_some(&self.dictionary)
    }

    /// Returns the lines of as many words as another image has in the same places.
    pub fn lines_shared_with(&self, image: &Image) -> SourceMap {
        let other = Dictionary::read_or_bare(image);
        let is_same = |(one, other): &(&Word, &Word)| {
            (&one.label, one.start, one.end) == (&other.label, other.start, other.end)
        };
        let shared = self.dictionary.words.iter().zip(&other.words).take_while(is_same);
        let mut lines = self.lines.clone();
        lines.continue_with(&SourceMap::default(), shared.last().map_or(0, |(word, _)| word.end));
        lines
    }

    /// Gives each changed word of a diff the place where these sources define it.
    pub fn locate(&self, changes: &mut [Change]) {
        for change in changes {
            let word = self.dictionary.words.iter().find(|word| word.label == change.label);
            if let Some(line) = word.and_then(|word| self.lines.line_at(word.start)) {
                change.file = Some(line.place.file.to_string());
                change.line = Some(line.place.line);
            }
        }
    }
}

/// Returns the image with the most finished words that some moment of a failed build of the system gives.
/// The mistake may have spoilt the dictionary long before it stopped the build.
fn finished_words(memories: impl Iterator<Item = Vec<u8>>, kernel: &Dictionary) -> Option<Image> {
    // Scaffolding is built in the upper half of memory.
    let parts = memories
        .map(|memory| Dictionary::finished_part(&memory))
        .filter(|part| part.len() <= MEMORY_SIZE / 2);
    let listable = parts.filter_map(|part| Some((Dictionary::listable(&part).ok()?, part)));
    let (system, part) = listable.max_by_key(|(dictionary, _)| dictionary.words.len())?;
    let last = kernel.words.len().checked_sub(1)?;
    let holds_kernel = system.words.get(last)?.xt == kernel.words[last].xt;
    if holds_kernel { Image::new(part).ok() } else { None }
}
