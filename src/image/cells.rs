//! Reads the kernel's own cells in a running machine. The tools find each by the name of its constant.

use super::dictionary::{Dictionary, Word};
use crate::vm::Machine;

impl Dictionary {
    pub fn variable(&self, machine: &Machine, name: &str) -> Option<u16> {
        self.constant(name).map(|address| machine.cell(address))
    }

    /// Returns the string whose length and address lie in the two cells of this name.
    pub fn string_in(&self, machine: &Machine, name: &str) -> Option<Vec<u8>> {
        let (address, length) = self.pair(machine, name)?;
        Some(machine.bytes(address, length))
    }

    fn pair(&self, machine: &Machine, name: &str) -> Option<(u16, u16)> {
        let cells = self.constant(name)?;
        Some((machine.cell(cells.wrapping_add(2)), machine.cell(cells)))
    }

    /// Returns the text that the interpreter is reading, and the offset of the last name that it parsed from that.
    pub fn input(&self, machine: &Machine) -> Option<(Vec<u8>, usize)> {
        let (start, length) = self.pair(machine, "'source")?;
        let text = machine.bytes(start, length.min(crate::source::MAX_LINE as u16));
        let offset = usize::from(self.variable(machine, ">token")?.wrapping_sub(start));
        (offset < text.len()).then_some((text, offset))
    }

    /// Returns the word that is being compiled.
    pub fn unfinished_word(&self, machine: &Machine) -> Option<&Word> {
        if self.variable(machine, "building")? == 0 { None } else { self.words.last() }
    }
}
