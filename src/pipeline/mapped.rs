//! Builds images again under watch, to learn the source line of each byte. A plain build pays nothing for this.

use super::learning::Lesson;
use super::stages::{Sources, Step};
use crate::hosts::booted::{self, Watch};
use crate::hosts::{HostError, Job, Stores, reader, source_map};
use crate::image::{Dictionary, Image, ImageDiff, Word};
use crate::source::{Diagnostic, SourceMap, Tree};
use crate::vm::MEMORY_SIZE;

pub struct Mapped {
    pub kernel: Image,
    pub system: Option<Image>,
    /// The line that laid each byte. The system starts with the kernel, so this serves both.
    pub laid: SourceMap,
    /// The line that last changed each byte of the kernel, such as an `is`.
    pub changed: SourceMap,
    /// Why a system did not build, and the words of it that were finished.
    pub stop: Option<(Diagnostic, Vec<u8>)>,
    /// Of the kernel and then the system, if the kernel does not describe itself.
    lessons: Vec<Lesson>,
}

impl Mapped {
    /// Returns `None` if the kernel does not build.
    pub fn build(sources: &Sources, job: &Job) -> Option<Self> {
        let mut stores = Stores::default();
        let kernel = reader::build(&sources.reader, job, Some(&mut stores)).ok()?;
        let laying = stores.laying(&kernel.image);
        let [laid, changed] = [laying.lines, laying.changes].map(|lines| source_map(&lines, &sources.reader));
        let lesson = Dictionary::listable(&kernel.image).is_err().then(|| Lesson::of_kernel(sources, job));
        let lessons = lesson.flatten().into_iter().collect();
        Some(Self { kernel: kernel.image, system: None, laid, changed, stop: None, lessons })
    }

    /// With the system, if the sources have one.
    pub fn whole(sources: &Sources, job: &Job) -> Option<Self> {
        let mut mapped = Self::build(sources, job)?;
        if sources.last == Step::System {
            mapped.add_system(sources, job);
        }
        Some(mapped)
    }

    fn add_system(&mut self, sources: &Sources, job: &Job) {
        if let Some(kernel) = self.lessons.first() {
            if let Some(system) = kernel.of_system(sources, job) {
                self.system = Some(system.image.clone());
                self.laid = system.map.clone();
                self.lessons.push(system);
            }
            return;
        }
        let mut map = SourceMap::default();
        let mut earlier = Vec::new();
        let watch = Watch { map: Some(&mut map), memories: Some(&mut earlier), ..Watch::default() };
        let system = booted::build(&self.kernel, &sources.system, job, watch);
        match system {
            Ok(system) => self.system = Some(system.image),
            Err(HostError::Stopped { error, wreck, .. }) => {
                // The slip may have spoilt the dictionary long before it stopped the build.
                let memories = wreck
                    .iter()
                    .map(|wreck| &wreck.machine.memory[..])
                    .chain(earlier.iter().map(Vec::as_slice));
                // The upper half is where scaffolding is built.
                let parts =
                    memories.map(Dictionary::finished_part).filter(|part| part.len() <= MEMORY_SIZE / 2);
                let words = |part: &Vec<u8>| {
                    Dictionary::listable(part).map_or(0, |dictionary| dictionary.words.len())
                };
                self.stop = Some((*error, parts.max_by_key(words).unwrap_or_default()));
            }
            Err(_) => {}
        }
        self.laid.continue_with(&map, self.kernel.len());
    }

    /// The words of one of the images, if they had to be learned.
    pub fn learned(&self, image: &[u8]) -> Option<Dictionary> {
        self.lessons.iter().find(|lesson| *lesson.image == *image).map(Lesson::dictionary)
    }

    /// The words of the last image, in either way.
    pub fn dictionary(&self) -> Dictionary {
        self.learned(self.newest()).unwrap_or_else(|| Dictionary::read_or_bare(self.newest()))
    }

    /// The lines of as much of a machine's memory as is what the sources build, word by word.
    pub fn of_booted(tree: &dyn Tree, memory: &[u8]) -> SourceMap {
        let job = Job::default();
        let Ok(sources) = Sources::load(tree, Step::System) else { return SourceMap::default() };
        let Some(mapped) = Self::whole(&sources, &job) else { return SourceMap::default() };
        let [ours, booted] = [mapped.newest(), memory].map(Dictionary::read_or_bare);
        let is_same = |(one, other): &(&Word, &Word)| {
            (&one.label, one.start, one.end) == (&other.label, other.start, other.end)
        };
        let end =
            ours.words.iter().zip(&booted.words).take_while(is_same).last().map_or(0, |(word, _)| word.end);
        let mut map = mapped.laid;
        map.continue_with(&SourceMap::default(), end);
        map
    }

    pub fn newest(&self) -> &[u8] {
        self.system.as_ref().unwrap_or(&self.kernel)
    }

    pub fn has(&self, image: &[u8]) -> bool {
        *image == *self.kernel || Some(image) == self.system.as_deref()
    }

    /// Gives each word of a diff its place. `removed` says whether this is the diff's old side.
    pub fn locate(&self, diff: &mut ImageDiff, removed: bool) {
        let dictionary = self.dictionary();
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
