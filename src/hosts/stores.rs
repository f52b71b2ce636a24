//! Watches a host's stores line by line, to learn which line laid each byte of the image.
//! It knows nothing of the kernel: the image is wherever the host's WRITE finds it.

use crate::source::{SourceLine, SourceMap, Stream};
use crate::vm::opcode::{ST, WRITE, decode};
use crate::vm::{Io, MEMORY_SIZE, Stop, Vm};
use std::collections::HashMap;

pub struct Stores {
    /// By address: the line that stored there first, and the last that changed the byte.
    laid: Vec<Option<usize>>,
    changed: Vec<Option<usize>>,
    image_start: usize,
}

impl Default for Stores {
    fn default() -> Self {
        Self { laid: vec![None; MEMORY_SIZE], changed: vec![None; MEMORY_SIZE], image_start: 0 }
    }
}

impl Stores {
    /// As `Vm::run`, with each store put down to a line.
    pub fn run<I: Io>(&mut self, vm: &mut Vm, io: &mut I, limit: u64, line: usize) -> Stop<I::Error> {
        vm.run_watched(io, limit, |machine| {
            let (opcode, [_, y, z]) = decode(machine.cell(machine.registers[0]));
            let address = usize::from(machine.registers[y]);
            if opcode == ST {
                self.laid[address].get_or_insert(line);
                if machine.memory[address] != machine.registers[z] as u8 {
                    self.changed[address] = Some(line);
                }
            } else if opcode == WRITE {
                self.image_start = address;
            }
            true
        })
    }

    /// The lines that laid the image's bytes, and the lines that last changed them.
    pub fn maps(&self, stream: &Stream, size: usize) -> [SourceMap; 2] {
        let mut lines = HashMap::new();
        [&self.laid, &self.changed].map(|indexes| {
            let mut map = SourceMap::default();
            for (address, index) in indexes[self.image_start..].iter().take(size).enumerate() {
                if let Some(index) = *index {
                    let line = lines.entry(index).or_insert_with(|| SourceLine::of(stream, index));
                    map.assign(address..address + 1, line);
                }
            }
            map
        })
    }
}
