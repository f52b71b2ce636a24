//! Reads the state of a running Forth from outside: words, stacks, call chain and input.

use crate::image::format::{ACTION_FIELD, THREAD_FIELD};
use crate::image::{Dictionary, Instruction, Kind, Role, Word, hex};
use crate::source::MAX_LINE;
use crate::vm::Machine;

/// Code that other words jump into, which is no step of the program.
const PLUMBING: [&str; 4] = ["(boot)", "(enter)", "(checked)", "(return)"];
/// How many items of a stack are shown, from the top.
const SHOWN: usize = 12;

/// A pointer that is farther than this from its base is in no stack.
const MAX_STACK: u16 = 8192;

pub(super) struct Inspector {
    /// Empty for a bare program.
    pub dictionary: Dictionary,
    /// Where the words that the run itself defines begin.
    pub program_start: usize,
}

impl Inspector {
    pub fn new(machine: &Machine) -> Self {
        let dictionary = Dictionary::read(&machine.memory[..]).unwrap_or_default();
        Self { program_start: dictionary.words.last().map_or(usize::MAX, |word| word.end), dictionary }
    }

    /// Refreshes only when new code runs, which is cheap enough for every instruction.
    pub fn follow(&mut self, machine: &Machine) {
        if usize::from(machine.registers[0]) >= self.program_start {
            self.refresh(machine);
        }
    }

    /// Catches up with new definitions. A dictionary caught halfway through a change is skipped.
    pub fn refresh(&mut self, machine: &Machine) {
        if self.dictionary.is_outdated(&machine.memory[..])
            && let Ok(dictionary) = Dictionary::read(&machine.memory[..])
        {
            self.dictionary = dictionary;
        }
    }

    pub fn register(&self, machine: &Machine, role: Role) -> u16 {
        machine.registers[self.dictionary.registers.number(role)]
    }

    /// A line with the address, bytes and text of an instruction, and its length.
    pub fn instruction_at(&self, machine: &Machine, address: u16) -> (String, u16) {
        let bytes = machine.bytes(address, 4);
        let instruction = Instruction::decode(&bytes, &self.dictionary.registers);
        let length = instruction.map_or(1, |instruction| instruction.length);
        let text = instruction.map(|instruction| instruction.text(|value| format!("${value:04X}")));
        (
            format!("${address:04X}  {:<11}  {}", hex(&bytes[..length]), text.unwrap_or_default()),
            length as u16,
        )
    }

    /// The word that the next instruction begins.
    pub fn entering(&self, machine: &Machine) -> Option<&Word> {
        let word = self.dictionary.word_with_xt(machine.registers[0])?;
        (!PLUMBING.contains(&word.label.as_str())).then_some(word)
    }

    /// The colon definition whose thread a return address or `ip` points into.
    pub fn thread_at(&self, address: u16) -> Option<&Word> {
        let word = self.dictionary.word_at(usize::from(address).checked_sub(1)?)?;
        (word.kind() == Kind::Colon && usize::from(address) > word.xt + THREAD_FIELD).then_some(word)
    }

    /// Whether the image boots into the interpreter, and not into a saved program.
    pub fn is_interpreter(&self, machine: &Machine) -> bool {
        let main = self
            .dictionary
            .matching("main")
            .first()
            .map(|main| machine.cell((main.xt + ACTION_FIELD) as u16));
        let main = main.and_then(|xt| self.dictionary.word_with_xt(xt));
        main.is_some_and(|word| ["quit", "run-scripts"].contains(&word.label.as_str()))
    }

    pub fn variable(&self, machine: &Machine, name: &str) -> Option<u16> {
        self.dictionary.constant(name).map(|address| machine.cell(address))
    }

    /// The input line, and the offset of the last name parsed from it.
    pub fn source(&self, machine: &Machine) -> Option<(Vec<u8>, usize)> {
        let cells = self.dictionary.constant("'source")?;
        let (length, start) = (machine.cell(cells), machine.cell(cells.wrapping_add(2)));
        let line = machine.bytes(start, length.min(MAX_LINE as u16));
        let offset = usize::from(self.variable(machine, ">token")?.wrapping_sub(start));
        (offset < line.len()).then_some((line, offset))
    }

    pub fn data_stack(&self, machine: &Machine) -> String {
        let Some(mut cells) = self.stack(machine, Role::Data, "sp0") else { return "out of bounds".into() };
        // The top item is in a register, and the bottom cell is no item.
        cells.insert(0, self.register(machine, Role::Tos));
        cells.pop();
        show(&cells, |cell| (cell as i16).to_string())
    }

    /// With `program_only`, it stops at the interpreter that called the program.
    pub fn return_stack(&self, machine: &Machine, program_only: bool) -> String {
        let Some(mut cells) = self.stack(machine, Role::Return, "rp0") else { return "out of bounds".into() };
        let owner = |cell: u16| self.dictionary.word_at(cell.into()).map_or("", |word| &word.label);
        // The cells that catch an underflow are no part of any program.
        cells.retain(|&cell| owner(cell) != "underflow");
        let interpreter =
            cells.iter().position(|&cell| ["guarded", "use-word", "interpret"].contains(&owner(cell)));
        cells.truncate(interpreter.filter(|_| program_only).unwrap_or(usize::MAX));
        show(&cells, |cell| {
            self.thread_at(cell).map_or_else(|| (cell as i16).to_string(), |word| word.label.clone())
        })
    }

    /// The places that the running threads will go on from, innermost first.
    pub fn call_chain(&self, machine: &Machine) -> Vec<(&Word, u16)> {
        let saved = self.stack(machine, Role::Return, "rp0").unwrap_or_default();
        let addresses = [self.register(machine, Role::Ip)].into_iter().chain(saved);
        addresses.filter_map(|address| Some((self.thread_at(address)?, address))).collect()
    }

    /// The cells from a stack pointer up to its base, top first.
    fn stack(&self, machine: &Machine, pointer: Role, base: &str) -> Option<Vec<u16>> {
        let (top, base) = (self.register(machine, pointer), self.dictionary.constant(base)?);
        (base.checked_sub(top)? <= MAX_STACK)
            .then(|| (top..base).step_by(2).map(|at| machine.cell(at)).collect())
    }
}

/// The depth, and the items with the top last, as `.s` shows them.
fn show(cells: &[u16], text: impl Fn(u16) -> String) -> String {
    let mut parts = vec![format!("<{}>", cells.len())];
    parts.extend((cells.len() > SHOWN).then(|| "...".into()));
    parts.extend(cells.iter().take(SHOWN).rev().map(|&cell| text(cell)));
    parts.join(" ")
}
