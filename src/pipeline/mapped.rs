//! Builds images again under watch, to learn the source line of each byte. A plain build pays nothing for this.

use super::stages::{Sources, Step};
use crate::hosts::booted::{self, Watch};
use crate::hosts::{Job, Stores, reader};
use crate::image::{Dictionary, ImageDiff, Word};
use crate::source::{SourceMap, Tree};

#[derive(Default)]
pub struct Mapped {
    /// Each is empty if it did not build.
    pub kernel: Vec<u8>,
    pub system: Vec<u8>,
    /// The line that laid each byte. The system starts with the kernel, so this serves both.
    pub laid: SourceMap,
    /// The line that last changed each byte of the kernel, such as an `is`.
    pub changed: SourceMap,
}

impl Mapped {
    /// The map covers as much as was built.
    pub fn build(sources: &Sources, job: &Job) -> Self {
        let mut stores = Stores::default();
        let Ok(kernel) = reader::build(&sources.reader, job, Some(&mut stores)) else {
            return Self::default();
        };
        let [laid, changed] = stores.maps(&sources.reader, kernel.image.len());
        Self { kernel: kernel.image, system: Vec::new(), laid, changed }
    }

    pub fn with_system(mut self, sources: &Sources, job: &Job) -> Self {
        let mut map = SourceMap::default();
        let system =
            booted::build(&self.kernel, &sources.system, job, Watch { profile: None, map: Some(&mut map) });
        self.system = system.map(|system| system.image).unwrap_or_default();
        self.laid.continue_with(&map, self.kernel.len());
        self
    }

    /// The lines of as much of a machine's memory as is what the sources build, word by word.
    pub fn of_booted(tree: &dyn Tree, memory: &[u8]) -> SourceMap {
        let job = Job::default();
        let Ok(sources) = Sources::load(tree, Step::System) else { return SourceMap::default() };
        let mapped = Self::build(&sources, &job).with_system(&sources, &job);
        let [ours, booted] =
            [mapped.newest(), memory].map(|image| Dictionary::read(image).unwrap_or_default());
        let is_same = |(one, other): &(&Word, &Word)| {
            (&one.label, one.start, one.end) == (&other.label, other.start, other.end)
        };
        let end =
            ours.words.iter().zip(&booted.words).take_while(is_same).last().map_or(0, |(word, _)| word.end);
        let mut map = mapped.laid;
        map.continue_with(&SourceMap::default(), end);
        map
    }

    fn newest(&self) -> &[u8] {
        if self.system.is_empty() { &self.kernel } else { &self.system }
    }

    pub fn has(&self, image: &[u8]) -> bool {
        !image.is_empty() && (image == self.kernel || image == self.system)
    }

    /// Gives each word of a diff its place. `removed` says whether this is the diff's old side.
    pub fn locate(&self, diff: &mut ImageDiff, removed: bool) {
        let dictionary = Dictionary::read(self.newest()).unwrap_or_default();
        let changes = if removed {
            diff.removed.iter_mut().chain(&mut [])
        } else {
            diff.added.iter_mut().chain(&mut diff.changed[..])
        };
        for change in changes {
            let word = dictionary.words.iter().find(|word| word.label == change.label);
            if let Some(line) = word.and_then(|word| self.laid.line_at(word.start)) {
                change.file = Some(line.place.file.to_string());
                change.line = Some(line.place.line);
            }
        }
    }
}
