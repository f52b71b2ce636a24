//! Watches a host's stores line by line, to learn which line laid each byte of the image.
//! It knows nothing of the kernel: the image is wherever the host's WRITE finds it.

use super::origins::Origins;
use crate::source::{SourceLine, SourceMap, Stream};
use crate::vm::opcode::{ST, WRITE, decode};
use crate::vm::{Io, MEMORY_SIZE, Machine, Stop, Vm};
use std::collections::HashMap;

pub struct Stores {
    /// By address: the line that stored there first, and the last that changed the byte.
    laid: Vec<Option<usize>>,
    changed: Vec<Option<usize>>,
    is_assembled: Vec<bool>,
    image_start: usize,
    pub(super) origins: Option<Origins>,
    pub(super) names: Vec<HostConstant>,
}

/// A name that the source gave to a number or to memory of the host.
pub struct HostConstant {
    pub name: String,
    pub value: u16,
    /// Its index in the stream.
    pub line: usize,
}

/// All that a closely watched build tells of an image, byte by byte.
pub struct ByteSources {
    /// The index in the stream of the line that laid each, and of the last that changed it.
    pub lines: Vec<Option<usize>>,
    pub changes: Vec<Option<usize>>,
    /// The offset in the stream of the character that each is a copy of.
    pub origins: Vec<Option<usize>>,
    /// Whether one of the assembler's 16 instructions laid it.
    pub is_assembled: Vec<bool>,
    pub names: Vec<HostConstant>,
}

impl Default for Stores {
    fn default() -> Self {
        Self {
            laid: vec![None; MEMORY_SIZE],
            changed: vec![None; MEMORY_SIZE],
            is_assembled: vec![false; MEMORY_SIZE],
            image_start: 0,
            origins: None,
            names: Vec::new(),
        }
    }
}

impl Stores {
    /// Returns a watcher that also follows the stream's text, which takes longer still.
    pub fn closely(stream: &Stream) -> Self {
        Self { origins: Some(Origins::new(stream.text().as_bytes())), ..Self::default() }
    }

    /// Runs as `Vm::run` does, and notes the line of each store. `is_assembling` is asked before each instruction.
    pub fn run<I: Io>(
        &mut self,
        vm: &mut Vm,
        io: &mut I,
        limit: u64,
        line: usize,
        mut is_assembling: impl FnMut(&Machine) -> bool,
    ) -> Stop<I::Error> {
        vm.run_watched(io, limit, |machine| {
            let (opcode, [_, y, z]) = decode(machine.cell(machine.registers[0]));
            let address = usize::from(machine.registers[y]);
            let is_assembling = is_assembling(machine);
            if let Some(origins) = &mut self.origins {
                origins.follow(machine);
            }
            if opcode == ST {
                self.laid[address].get_or_insert(line);
                self.is_assembled[address] |= is_assembling;
                if machine.memory[address] != machine.registers[z] as u8 {
                    self.changed[address] = Some(line);
                }
            } else if opcode == WRITE {
                self.image_start = address;
            }
            true
        })
    }

    pub fn byte_sources(self, image: &[u8]) -> ByteSources {
        let start = self.image_start;
        ByteSources {
            lines: part(&self.laid, start, image.len()),
            changes: part(&self.changed, start, image.len()),
            origins: self.origins.map(|origins| origins.of_image(image, start)).unwrap_or_default(),
            is_assembled: part(&self.is_assembled, start, image.len()),
            names: self.names,
        }
    }
}

fn part<T: Copy>(by_address: &[T], start: usize, size: usize) -> Vec<T> {
    by_address.iter().cycle().skip(start).take(size).copied().collect()
}

/// Returns a source map, given for each byte the index of its line in the stream.
pub fn source_map(indexes: &[Option<usize>], stream: &Stream) -> SourceMap {
    let mut lines = HashMap::new();
    let mut map = SourceMap::default();
    for (address, index) in indexes.iter().enumerate() {
        if let Some(index) = *index {
            let line = lines.entry(index).or_insert_with(|| SourceLine::of(stream, index));
            map.assign(address..address + 1, line);
        }
    }
    map
}
