//! Learns the words of an image that does not describe itself, by watching its sources build it.

mod code;
mod division;
mod headers;

use super::stages::{Sources, Step};
use crate::hosts::booted::{self, Watch};
use crate::hosts::{HostName, Job, Laying, Stores, reader, source_map};
use crate::image::{Byte, Dictionary, Image, Outline, Registers};
use crate::source::{SourceMap, Stream, Tree};
use division::Division;

/// What the build of one image has taught.
pub struct Lesson {
    pub image: Image,
    /// The line that laid each byte.
    pub map: SourceMap,
    outlines: Vec<Outline>,
    kinds: Vec<Byte>,
    registers: Registers,
}

impl Lesson {
    pub fn of_kernel(sources: &Sources, job: &Job) -> Option<Self> {
        let stream = &sources.reader;
        let mut stores = Stores::closely(stream);
        let image = reader::build(stream, job, Some(&mut stores)).ok()?.image;
        let laying = stores.laying(&image);
        let registers = registers(&laying.names, stream);

        let mut division = Division::by_names(&laying, stream, 0, None);
        let layout = headers::Layout::of(&image, &division.outlines, &laying.is_assembled);
        layout.apply(&mut division);
        division.add_unnamed(&laying);
        code::mark_assembled(&image, &laying, &registers, &mut division);
        let map = source_map(&laying.lines, stream);
        let (outlines, kinds) = division.finish(&laying);
        Some(Self { image, map, outlines, kinds, registers })
    }

    /// The system that this kernel builds on top of itself.
    pub fn of_system(&self, sources: &Sources, job: &Job) -> Option<Self> {
        let stream = &sources.system;
        let mut stores = Stores::closely(stream);
        let watch = Watch { stores: Some(&mut stores), ..Watch::default() };
        let image = booted::build(&self.image, stream, job, watch).ok()?.image;
        let start = self.image.len();
        // A kernel may write any image at all, and then its own words are no guide.
        let is_kept = |outline: &Outline| {
            let name = headers::name_of(outline).unwrap_or_default();
            image.get(name.clone()) == self.image.get(name)
        };
        if image.len() < start || !self.outlines.iter().all(is_kept) {
            return None;
        }
        // A running Forth may use the space ahead of it as scratch, so there the last store counts.
        let laying = stores.laying(&image);
        let mut laying = Laying { lines: filled(&laying.changes), ..laying };

        let layout = headers::Layout::of(&self.image, &self.outlines, &code::opcodes(&self.kinds));
        let mut division = Division::by_names(&laying, stream, start, Some(layout.before_name));
        layout.apply(&mut division);
        code::mark_familiar(&image, &self.dictionary(), &mut division);
        division.settle_headers(&mut laying, start);
        let mut map = self.map.clone();
        map.continue_with(&source_map(&laying.lines, stream), start);
        let (outlines, kinds) = division.finish(&laying);
        Some(Self {
            outlines: [&self.outlines[..], &outlines].concat(),
            kinds: [&self.kinds, &kinds[start..]].concat(),
            registers: self.registers.clone(),
            image,
            map,
        })
    }

    /// Gives `None` unless the sources build this very image.
    pub fn about(image: &[u8], tree: &dyn Tree, job: &Job) -> Option<Self> {
        let sources =
            Sources::load(tree, Step::System).or_else(|_| Sources::load(tree, Step::Stage1)).ok()?;
        Self::from_sources(image, &sources, job)
    }

    pub fn from_sources(image: &[u8], sources: &Sources, job: &Job) -> Option<Self> {
        let kernel = Self::of_kernel(sources, job)?;
        let may_be_system = sources.last == Step::System && kernel.image.len() < image.len();
        let lesson = if may_be_system { kernel.of_system(sources, job)? } else { kernel };
        (*lesson.image == *image).then_some(lesson)
    }

    pub fn dictionary(&self) -> Dictionary {
        Dictionary::learned(&self.image, self.outlines.clone(), self.kinds.clone(), self.registers.clone())
    }
}

/// A zero that is stored over a zero changes nothing, and goes with the byte before it.
fn filled(lines: &[Option<usize>]) -> Vec<Option<usize>> {
    let mut filled = lines.to_vec();
    for at in 1..filled.len() {
        filled[at] = filled[at].or(filled[at - 1]);
    }
    filled
}

/// The registers are the constants that follow `pc` in its file.
fn registers(names: &[HostName], stream: &Stream) -> Registers {
    let from_pc: Vec<&HostName> =
        names.iter().skip_while(|name| (&*name.name, name.value) != ("pc", 0)).collect();
    let file_of = |name: &HostName| stream.place(name.line).file;
    let in_file = || from_pc.iter().take_while(|name| file_of(name) == file_of(from_pc[0]));
    Registers::named_by(|number| {
        in_file().find(|name| usize::from(name.value) == number).map(|name| name.name.clone())
    })
}
