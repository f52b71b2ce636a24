//! Reads the state of a running Forth from outside: words, stacks, call chain and input.

use crate::image::format::{ACTION_FIELD, BODY_FIELD, END_CELL, JUMP_SIZE, THREAD_FIELD};
use crate::image::{Byte, Dictionary, Instruction, Kind, Role, Word, hex};
use crate::vm::{MEMORY_SIZE, Machine};
use std::fmt::Write;

/// Code that other words jump into, which is no step of the program.
const INTERNAL_WORDS: [&str; 5] = ["(release)", "(boot)", "(enter)", "(checked)", "(return)"];
/// How many items of a stack are shown, from the top.
const SHOWN: usize = 12;
/// How many rows of a backtrace are shown, from the inside.
const SHOWN_FRAMES: usize = 30;
/// A pointer that is farther than this from its base is in no stack.
const MAX_STACK: u16 = 8192;

/// Which words a trace, a profile or a stack shows: only the program's own, or the system's too.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Detail {
    Program,
    All,
}

pub struct Inspector {
    /// Empty for a bare program.
    pub dictionary: Dictionary,
    /// Where the words that the run itself defines begin.
    pub program_start: usize,
    /// Where the user's words begin, which in a saved image is earlier.
    pub system_end: usize,
}

/// A definition that is running.
pub struct Frame<'a> {
    pub word: &'a Word,
    /// Where it will go on.
    pub address: u16,
    /// The addresses of what it keeps on the return stack, the top first.
    pub cells: Vec<u16>,
}

impl Inspector {
    /// Inspects a machine that has just booted. `inferred` has the words of an image that does not describe itself.
    pub fn new(machine: &Machine, inferred: Option<Dictionary>) -> Self {
        if let Some(dictionary) = inferred {
            return Self { program_start: dictionary.end, system_end: 0, dictionary };
        }
        let dictionary = Dictionary::running(&machine.memory[..])
            .ok()
            .filter(Dictionary::has_names)
            .unwrap_or_else(|| Dictionary::bare(&[]));
        let program_start = dictionary.words.last().map_or(usize::MAX, |word| word.end);
        let fence = dictionary.fence(&machine.memory[..]);
        Self { program_start, system_end: fence.unwrap_or(program_start), dictionary }
    }

    pub fn is_program(&self, word: &Word) -> bool {
        word.xt >= self.system_end
    }

    /// The innermost return address in the program, when the system is running. It needs no fresh dictionary.
    pub fn program_caller(&self, machine: &Machine) -> Option<u16> {
        let top = self.register(machine, Role::Return);
        let base = self.dictionary.constant("rp0")?;
        let program = self.system_end..machine.cell(END_CELL as u16).into();
        let mut cells = (top..base).step_by(2).take(MAX_STACK.into()).map(|at| machine.cell(at));
        cells.find(|&cell| program.contains(&cell.into()) && self.follows_call(machine, cell))
    }

    /// Tells a return address from a number that happens to point into a thread.
    fn follows_call(&self, machine: &Machine, address: u16) -> bool {
        let callee = machine.cell(address.wrapping_sub(2));
        self.dictionary
            .word_with_xt(callee)
            .is_some_and(|word| !matches!(word.kind(), Kind::Constant | Kind::Created))
            || usize::from(callee) >= self.dictionary.words.last().map_or(0, |word| word.end)
                && callee < address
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
            && let Ok(dictionary) = Dictionary::running(&machine.memory[..])
        {
            self.dictionary = dictionary;
        }
    }

    pub fn register(&self, machine: &Machine, role: Role) -> u16 {
        machine.registers[self.dictionary.registers.number(role)]
    }

    /// A line with the address, bytes and text of an instruction, and its length.
    pub fn instruction_at(&self, machine: &Machine, address: u16) -> (String, u16) {
        let bytes = machine.bytes(address, JUMP_SIZE as u16);
        let instruction = Instruction::decode(&bytes, &self.dictionary.registers);
        let length = instruction.map_or(1, |instruction| instruction.length);
        let text = instruction
            .map(|instruction| instruction.text(&self.dictionary.registers, |value| format!("${value:04X}")));
        (
            format!("${address:04X}  {:<11}  {}", hex(&bytes[..length]), text.unwrap_or_default()),
            length as u16,
        )
    }

    /// The word that the next instruction begins.
    pub fn entering(&self, machine: &Machine) -> Option<&Word> {
        self.dictionary.word_with_xt(machine.registers[0]).filter(|word| is_step(word))
    }

    /// The colon definition whose thread a return address or `ip` points into.
    pub fn thread_at(&self, address: u16) -> Option<&Word> {
        let word = self.dictionary.word_at(usize::from(address).checked_sub(1)?)?;
        let is_thread = word.kind() == Kind::Colon && usize::from(address) > word.xt + THREAD_FIELD;
        (is_thread || self.dictionary.layout.has_subroutines()).then_some(word)
    }

    /// Whether the image boots into the interpreter, and not into a saved program.
    pub fn is_interpreter(&self, machine: &Machine) -> bool {
        let main = self.dictionary.oldest(b"main").map(|main| machine.cell((main.xt + ACTION_FIELD) as u16));
        let main = main.and_then(|xt| self.dictionary.word_with_xt(xt));
        main.is_some_and(|word| ["quit", "run-scripts"].contains(&word.label.as_str()))
    }

    pub fn xt(&self, name: &str) -> Option<u16> {
        // A word of another design need not do what ours of its name does.
        if self.dictionary.layout.has_unknown_runtime() {
            return None;
        }
        self.dictionary.oldest(name.as_bytes()).map(|word| word.xt as u16)
    }

    /// Where every throw goes.
    pub fn raise_entry(&self) -> Option<u16> {
        self.xt("(raise)")
    }

    pub fn has_handler(&self, machine: &Machine) -> bool {
        self.dictionary.variable(machine, "handler").is_some_and(|handler| handler != 0)
    }

    /// Returns for each address whether it is a part of the descriptor or of a header, and so never code.
    pub fn wild_addresses(&self) -> Vec<bool> {
        let mut is_wild = vec![false; MEMORY_SIZE];
        if self.dictionary.layout.has_threads() {
            is_wild[..self.dictionary.layout.preamble_end()].fill(true);
        }
        for word in &self.dictionary.words {
            is_wild[word.start..word.xt].fill(true);
        }
        if self.dictionary.layout.has_unknown_runtime() {
            for (address, is_wild) in is_wild.iter_mut().enumerate() {
                *is_wild = matches!(self.dictionary.byte_at(address), Some(Byte::Text | Byte::Link));
            }
        }
        is_wild
    }

    /// The registers that the source names, for a kernel that does not tell where its stacks are.
    pub fn named_registers(&self, machine: &Machine) -> String {
        let registers = machine.registers.iter().enumerate().skip(1);
        let named = registers.map(|(number, value)| (self.dictionary.registers.name(number), number, value));
        let telling = named.filter(|&(name, number, &value)| value != 0 || name != format!("r{number}"));
        telling.map(|(name, _, value)| format!("{name}=${value:04X}")).collect::<Vec<_>>().join(" ")
    }

    /// A line for each stack, or else one for the registers.
    pub fn stacks(&self, machine: &Machine) -> String {
        if self.dictionary.layout.has_unknown_runtime() {
            return format!("{}\n", self.named_registers(machine));
        }
        format!("data    {}\nreturn  {}\n", self.data_stack(machine), self.return_stack(machine, Detail::All))
    }

    pub fn data_stack(&self, machine: &Machine) -> String {
        let mut cells = match self.stack(machine, Role::Data, "sp0") {
            Ok(cells) => cells,
            Err(why) => return why.into(),
        };
        // The top item is in a register, and the bottom cell is no item.
        if self.dictionary.layout.has_threads() {
            cells.insert(0, self.register(machine, Role::Tos));
            cells.pop();
        }
        show(&cells, |cell| (cell as i16).to_string())
    }

    /// Returns the return stack as text. The program's part of it ends at the interpreter that called the program.
    pub fn return_stack(&self, machine: &Machine, detail: Detail) -> String {
        let mut cells = match self.stack(machine, Role::Return, "rp0") {
            Ok(cells) => cells,
            Err(why) => return why.into(),
        };
        let owner = |cell: u16| self.dictionary.word_at(cell.into()).map_or("", |word| &word.label);
        // The cells that catch an underflow are no part of any program.
        cells.retain(|&cell| owner(cell) != "underflow");
        let is_interpreter = |&cell: &u16| ["guarded", "use-word", "interpret"].contains(&owner(cell));
        if detail == Detail::Program
            && self.dictionary.layout.has_threads()
            && let Some(interpreter) = cells.iter().position(is_interpreter)
        {
            cells.truncate(interpreter);
        }
        show(&cells, |cell| {
            self.thread_at(cell).map_or_else(|| (cell as i16).to_string(), |word| word.label.clone())
        })
    }

    /// The running definitions, innermost first.
    pub fn call_chain(&self, machine: &Machine) -> Vec<Frame<'_>> {
        let saved = self.stack(machine, Role::Return, "rp0").unwrap_or_default();
        let frame = |address| Some(Frame { word: self.thread_at(address)?, address, cells: Vec::new() });
        if self.dictionary.layout.has_subroutines() {
            return saved.into_iter().filter_map(frame).collect();
        }
        let mut chain = Vec::from_iter(frame(self.register(machine, Role::Ip)));
        let mut locals_left = 0;
        let release = self.xt("release").map(|xt| xt.wrapping_add(BODY_FIELD as u16));
        for (index, &cell) in saved.iter().enumerate() {
            // A frame of locals holds its own end, so no value in it is taken for a return address.
            if Some(cell) == release
                && let Some(&end) = saved.get(index + 2)
            {
                locals_left = usize::from(end.wrapping_sub(self.register(machine, Role::Return)) / 2)
                    .saturating_sub(index);
            }
            if let Some(caller) = frame(cell)
                && locals_left == 0
                && self.follows_call(machine, cell)
            {
                chain.push(caller);
            } else if let Some(inner) = chain.last_mut() {
                inner.cells.push(self.register(machine, Role::Return).wrapping_add(2 * index as u16));
            }
            locals_left = locals_left.saturating_sub(1);
        }
        chain
    }

    /// The call chain, with the frames that are not wanted folded away and repeats counted.
    /// `note` gives what to put after the frame that runs at an address.
    pub fn backtrace(
        &self,
        machine: &Machine,
        is_wanted: impl Fn(&Word) -> bool,
        note: impl Fn(u16) -> String,
    ) -> String {
        let pc = machine.registers[0];
        let mut text = format!("#0  ${pc:04X}  {}{}\n", self.dictionary.symbol(pc), note(pc));
        let chain: Vec<(usize, Frame)> = (1..).zip(self.call_chain(machine)).collect();
        let is_alike = |(_, one): &(usize, Frame), (_, other): &(usize, Frame)| {
            one.address == other.address || !(is_wanted(one.word) || is_wanted(other.word))
        };
        for (row, run) in chain.chunk_by(is_alike).enumerate() {
            let (depth, frame) = &run[0];
            let count = run.len();
            if row == SHOWN_FRAMES {
                _ = writeln!(text, "    ... and {} more", chain.len() + 1 - depth);
                break;
            }
            let address = frame.address;
            let label = &frame.word.label;
            let times = if count > 1 { format!(" ({count} times)") } else { String::new() };
            if is_wanted(frame.word) {
                let note = note(address.wrapping_sub(1));
                _ = writeln!(text, "#{depth:<2} ${address:04X}  {label}{times}{note}");
            } else {
                _ = writeln!(text, "    ... {count} of the system's own (backtrace all shows them)");
            }
        }
        text
    }

    /// The cells from a stack pointer up to its base, top first, or why there are none to show.
    pub fn stack(&self, machine: &Machine, pointer: Role, base: &str) -> Result<Vec<u16>, &'static str> {
        let (base, step) = match self.dictionary.layout.fixed_stack(pointer) {
            Some(fixed) => fixed,
            None => (self.dictionary.constant(base).ok_or("unknown: the image does not say where it is")?, 2),
        };
        let top = self.register(machine, pointer);
        let size = Some(base.wrapping_sub(top)).filter(|&size| size <= MAX_STACK).ok_or("out of bounds")?;
        Ok((0..size).step_by(step.into()).map(|offset| machine.cell(top.wrapping_add(offset))).collect())
    }
}

/// Whether entering the word is a step of the program.
pub fn is_step(word: &Word) -> bool {
    !INTERNAL_WORDS.contains(&word.label.as_str())
}

/// The depth, and the items with the top last, as `.s` shows them.
fn show(cells: &[u16], text: impl Fn(u16) -> String) -> String {
    let mut parts = vec![format!("<{}>", cells.len())];
    if cells.len() > SHOWN {
        parts.push("...".into());
    }
    parts.extend(cells.iter().take(SHOWN).rev().map(|&cell| text(cell)));
    parts.join(" ")
}
