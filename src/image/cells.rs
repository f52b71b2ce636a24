//! Reads the kernel's own cells in a running machine. The tools find each by the name of its constant.

use super::dictionary::{Dictionary, Word};
use super::format::Operand;
use super::registers::Role;
use crate::source::{Lexer, MAX_LINE, Mode};
use crate::vm::Machine;

impl Dictionary {
    pub fn variable(&self, machine: &Machine, name: &str) -> Option<u16> {
        self.constant(name).map(|address| machine.cell(address))
    }

    /// Returns the string whose length and address lie in the two cells of this name.
    pub fn string_in(&self, machine: &Machine, name: &str) -> Option<Vec<u8>> {
        let cells = self.constant(name)?;
        Some(machine.bytes(machine.cell(cells.wrapping_add(2)), machine.cell(cells)))
    }

    /// Returns the text that the interpreter is reading, and the offset of the last name that it parsed from that.
    pub fn input(&self, machine: &Machine) -> Option<(Vec<u8>, usize)> {
        self.input_in(machine, self.constant("'source")?)
    }

    /// Returns the same of each source that `evaluate` or `include` has suspended, the innermost first.
    pub fn suspended_inputs(&self, machine: &Machine) -> Option<Vec<(Vec<u8>, usize)>> {
        // No constant gives their place. But `input-frame` is `#inputs @ size * start +`.
        let word = self.words.iter().find(|word| word.label == "input-frame")?;
        let mut calls = self.calls(word);
        calls.retain(|call| call.callee.is_some_and(|callee| matches!(callee.operand(), Operand::Number)));
        let [size, start] = calls.last_chunk()?;
        let frame = |index: u16| start.operand.wrapping_add(index.wrapping_mul(size.operand));
        let indexes = (0..self.variable(machine, "#inputs")?).rev();
        Some(indexes.filter_map(|index| self.input_in(machine, frame(index))).collect())
    }

    /// Reads a copy of the cells from `'source` on.
    fn input_in(&self, machine: &Machine, frame: u16) -> Option<(Vec<u8>, usize)> {
        let start = machine.cell(frame.wrapping_add(2));
        let text = machine.bytes(start, machine.cell(frame).min(MAX_LINE as u16));
        let token_cell = self.constant(">token")?.wrapping_sub(self.constant("'source")?).wrapping_add(frame);
        let offset = usize::from(machine.cell(token_cell).wrapping_sub(start));
        (offset < text.len()).then_some((text, offset))
    }

    /// Returns the state of the interpreter, as the lexer has it. In a comment, `skip-comment` is among the callers.
    pub fn lexer_state(&self, machine: &Machine) -> Lexer {
        let is_set = |name| self.variable(machine, name).is_some_and(|value| value != 0);
        let mode = match (is_set("state"), is_set("building")) {
            (true, _) => Mode::Compiling,
            (false, true) => Mode::InBrackets,
            (false, false) => Mode::Interpreting,
        };
        let skipper = self.oldest(b"skip-comment").map_or(0..0, Word::body);
        let mut returns = (machine.registers[self.registers.number(Role::Return)]
            ..self.constant("rp0").unwrap_or(0))
            .step_by(2);
        Lexer { is_in_comment: returns.any(|cell| skipper.contains(&machine.cell(cell).into())), mode }
    }

    /// Returns the word that is being compiled.
    pub fn unfinished_word(&self, machine: &Machine) -> Option<&Word> {
        if self.variable(machine, "building")? == 0 { None } else { self.words.last() }
    }
}
