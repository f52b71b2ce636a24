//! Tells when the reader is inside one of the assembler's 16 instructions, whose bytes are sure to be code.

use super::code::{JUMP_SIZE, LINK};
use crate::image::MNEMONICS;
use crate::vm::{MEMORY_SIZE, Machine};

#[derive(Default)]
pub struct Assembling {
    /// By address, once there is an instruction.
    is_entry: Vec<bool>,
    returns_to: Option<u16>,
}

impl Assembling {
    pub fn note_definition(&mut self, name: &str, address: u16) {
        if MNEMONICS.contains(&name) {
            self.is_entry.resize(MEMORY_SIZE, false);
            self.is_entry[usize::from(address)] = true;
        }
    }

    /// Whether the machine is inside one of those words. It must be asked before each instruction.
    pub fn is_inside(&mut self, machine: &Machine) -> bool {
        let pc = machine.registers[0];
        if self.returns_to == Some(pc) {
            self.returns_to = None;
        }
        if self.returns_to.is_none() && self.is_entry.get(usize::from(pc)) == Some(&true) {
            self.returns_to = Some(machine.registers[usize::from(LINK)].wrapping_add(JUMP_SIZE));
        }
        self.returns_to.is_some()
    }
}
