//! Infers the words of an image that does not describe itself, by watching its sources build it.
//!
//! A kernel of another design has headers that the tools cannot read. But the tools run its build, so they can record
//! three facts about each byte of the image (`hosts::ByteSources`):
//!
//! - the source line during which it was stored;
//! - the character of the source that it is a copy of, if any, which `hosts/origins.rs` follows through the registers;
//! - whether one of the assembler's 16 instructions stored it.
//!
//! The inference then has five steps, and [`infer_kernel`] shows them in order.
//!
//! 1. `partition` looks for runs of bytes that were copied from a whole name in the source. Each is the name in a header,
//!    so a definition starts where its line started to store. A copied string or character starts nothing.
//! 2. `headers` finds the shape that these headers share. It tries each possible place for the end of a header, and takes
//!    the one that most cells of the image point at. A cell that nearly always leads to an earlier header is a link.
//! 3. `partition` names what has no header, after a label of the source or else after the place of its paragraph.
//! 4. `code` marks what the assembler stored as instructions. If it saw no assembler, whatever decodes and is no text counts.
//! 5. `tokens` names the bytes of a thread whose tokens are single bytes.
//!
//! A system is built by the kernel, whose assembler cannot be watched. So [`infer_system`] reuses the kernel's header
//! shape, and takes for code only those instructions that the kernel has too.
//!
//! The result is a dictionary with `Layout::Inferred`. It has words and lines, but tells nothing of stacks or threads.

mod code;
mod headers;
mod partition;
mod tokens;

use super::{MappedImage, Sources, Stage};
use crate::hosts::booted::{self, Watch};
use crate::hosts::{ByteSources, HostConstant, Job, Stores, reader, source_map};
use crate::image::{Dictionary, Outline, Registers};
use crate::source::{Stream, Tree};
use partition::Partition;

/// Returns an image with its inferred words, or `None` unless these sources build this very image.
pub fn infer(image: &[u8], tree: &dyn Tree, job: &Job) -> Option<MappedImage> {
    let sources = Sources::load(tree, Stage::System).or_else(|_| Sources::load(tree, Stage::Stage1)).ok()?;
    let kernel = infer_kernel(&sources.reader, job)?;
    let may_be_system = sources.last == Stage::System && kernel.image.len() < image.len();
    let mapped = if may_be_system { infer_system(&kernel, &sources.system, job)? } else { kernel };
    (*mapped.image == *image).then_some(mapped)
}

/// Has the reader build a kernel, and infers its words. Returns `None` if it does not build.
pub(super) fn infer_kernel(stream: &Stream, job: &Job) -> Option<MappedImage> {
    let mut stores = Stores::closely(stream);
    let image = reader::build(stream, job, Some(&mut stores)).ok()?.image;
    let byte_sources = stores.byte_sources(&image);
    let registers = registers(&byte_sources.names, stream);
    let mut partition = Partition::by_names(&byte_sources, stream, 0, None);
    headers::HeaderLayout::of(&image, &partition.outlines, &byte_sources.is_assembled).apply(&mut partition);
    partition.add_unnamed(&byte_sources);
    code::mark_assembled(&image, &byte_sources, &registers, &mut partition);
    let (mut outlines, kinds) = partition.finish(&byte_sources);
    tokens::name_tokens(&image, &kinds, &byte_sources.names, &mut outlines);
    let dictionary = Dictionary::inferred(&image, outlines, kinds, registers);
    let [lines, changes] =
        [&byte_sources.lines, &byte_sources.changes].map(|lines| source_map(lines, stream));
    Some(MappedImage { image, dictionary, lines, changes, stopped: None })
}

/// Has a kernel with inferred words build its system, and infers the words that this adds.
pub(super) fn infer_system(kernel: &MappedImage, stream: &Stream, job: &Job) -> Option<MappedImage> {
    let known = kernel.dictionary.layout.inferred()?;
    let mut stores = Stores::closely(stream);
    let watch = Watch { stores: Some(&mut stores), ..Watch::default() };
    let image = booted::build(&kernel.image, stream, job, watch).ok()?.image;
    let start = kernel.image.len();
    // A kernel may write any image at all, and then its own words are no guide.
    let is_kept = |outline: &Outline| {
        let name = headers::name_of(outline).unwrap_or_default();
        image.get(name.clone()) == kernel.image.get(name)
    };
    if image.len() < start || !known.outlines.iter().all(is_kept) {
        return None;
    }
    // A running Forth may use the space ahead of it as scratch, so there the last store counts.
    let byte_sources = stores.byte_sources(&image);
    let mut byte_sources = ByteSources { lines: filled(&byte_sources.changes), ..byte_sources };
    let layout = headers::HeaderLayout::of(&kernel.image, &known.outlines, &code::opcodes(&known.bytes));
    let mut partition = Partition::by_names(&byte_sources, stream, start, Some(layout.before_name));
    layout.apply(&mut partition);
    code::mark_familiar(&image, &kernel.dictionary, &mut partition);
    partition.settle_headers(&mut byte_sources, start);
    let (outlines, kinds) = partition.finish(&byte_sources);

    let outlines = [&known.outlines[..], &outlines].concat();
    let kinds = [&known.bytes, &kinds[start..]].concat();
    let dictionary = Dictionary::inferred(&image, outlines, kinds, kernel.dictionary.registers.clone());
    let mut lines = kernel.lines.clone();
    lines.continue_with(&source_map(&byte_sources.lines, stream), start);
    Some(MappedImage { image, dictionary, lines, changes: kernel.changes.clone(), stopped: None })
}

/// Returns the lines with each gap given to the line before it. A zero that is stored over a zero leaves such a gap.
fn filled(lines: &[Option<usize>]) -> Vec<Option<usize>> {
    let mut filled = lines.to_vec();
    for at in 1..filled.len() {
        filled[at] = filled[at].or(filled[at - 1]);
    }
    filled
}

/// Returns the names of the registers, which are the constants that follow `pc` in its file.
fn registers(names: &[HostConstant], stream: &Stream) -> Registers {
    let from_pc: Vec<&HostConstant> =
        names.iter().skip_while(|name| (&*name.name, name.value) != ("pc", 0)).collect();
    let file_of = |name: &HostConstant| stream.place(name.line).file;
    let in_file = || from_pc.iter().take_while(|name| file_of(name) == file_of(from_pc[0]));
    Registers::named_by(|number| {
        in_file().find(|name| usize::from(name.value) == number).map(|name| name.name.clone())
    })
}
