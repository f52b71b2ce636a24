//! What the debugger knows of the run that it watches.

use crate::debug::inspector::{Frame, Inspector};
use crate::debug::lines::{DebugSources, Lines};
use crate::debug::locals::{Local, declared_names, locals, split_cells};
use crate::debug::timeline::Timeline;
use crate::image::format::END_CELL;
use crate::image::{Byte, Dictionary, Role, Word};
use crate::runtime::Runner;
use crate::source::{SourceLine, defining_token, tokens_of};
use crate::vm::Machine;
use crate::vm::opcode::{LD, decode};
use std::sync::Arc;

/// What a command prints, or one line of help.
pub type Answer<T = String> = Result<T, String>;

pub(super) const NO_RETURN_STACK: &str =
    "the callers are unknown, since this image does not tell where its return stack is";

/// What is being debugged. All that lies below it is folded away.
#[derive(Clone, Copy)]
pub enum Focus {
    Program,
    /// The kernel itself.
    Build,
    /// What comes after the harness, which the run has loaded already.
    Test,
}

pub struct Session {
    pub(super) timeline: Timeline,
    pub(super) inspector: Inspector,
    pub(super) lines: Lines,
    /// The addresses of the booted image that hold no code.
    pub(super) is_wild: Vec<bool>,
    /// Whether the run has come to an exception that nothing catches.
    pub(super) has_failed: bool,
    /// Whether a breakpoint has stopped the run at the start of a word. A step comes to the same moment, but as
    /// to a call that the caller is about to make.
    pub(super) is_inside_callee: bool,
}

impl Session {
    pub fn new(
        runner: Runner,
        inferred: Option<Dictionary>,
        debug_sources: DebugSources,
        focus: Focus,
    ) -> Self {
        let mut inspector = Inspector::new(runner.machine(), inferred);
        match focus {
            Focus::Program => {}
            Focus::Build => inspector.system_end = 0,
            Focus::Test => inspector.system_end = inspector.program_start,
        }
        let lines = Lines::new(debug_sources, inspector.program_start);
        let is_wild = inspector.wild_addresses();
        Self {
            timeline: Timeline::new(runner),
            inspector,
            lines,
            is_wild,
            has_failed: false,
            is_inside_callee: false,
        }
    }

    pub(super) fn machine(&self) -> &Machine {
        self.timeline.machine()
    }

    pub(super) fn register(&self, role: Role) -> u16 {
        self.inspector.register(self.machine(), role)
    }

    pub(super) fn is_bare(&self) -> bool {
        self.inspector.dictionary.words.is_empty()
    }

    /// Whether the debugger can follow the image's interpreter and its stacks.
    pub(super) fn knows_design(&self) -> bool {
        !self.is_bare() && !self.inspector.dictionary.layout.has_unknown_runtime()
    }

    /// The address in an inferred word's data that the next instruction loads, as it may to run a thread.
    pub(super) fn fetched_in_body(&self) -> Option<u16> {
        let machine = self.machine();
        let (opcode, [_, pointer, _]) = decode(machine.cell(machine.registers[0]));
        let address = machine.registers[pointer];
        let dictionary = &self.inspector.dictionary;
        let is_in_body = dictionary.word_at(address.into()).is_some_and(|word| word.xt <= address.into());
        let is_data = dictionary.byte_at(address.into()) == Some(Byte::Data);
        (opcode == LD && pointer != 0 && is_in_body && is_data).then_some(address)
    }

    /// Whether most inferred words start with data, as those of an indirect-threaded kernel do. The machine never comes
    /// to such a word, but only loads its cells.
    pub(super) fn is_indirect(&self) -> bool {
        let dictionary = &self.inspector.dictionary;
        let is_data = |word: &&Word| dictionary.byte_at(word.xt) == Some(Byte::Data);
        2 * dictionary.words.iter().filter(is_data).count() > dictionary.words.len()
    }

    /// Whether the next instruction loads a cell of a word, and moves its pointer on.
    pub(super) fn is_at_thread_cell(&self) -> bool {
        let machine = self.machine();
        let (_, [step, _, loaded]) = decode(machine.cell(machine.registers[0]));
        // An indirect `next` may step past a code field too, but then it loads the program counter.
        machine.registers[step] != 0 && loaded != 0 && self.fetched_in_body().is_some()
    }

    pub(super) fn refresh(&mut self) {
        self.inspector.refresh(self.timeline.machine());
    }

    /// The end of the running dictionary.
    pub(super) fn here(&self) -> usize {
        self.machine().cell(END_CELL as u16).into()
    }

    pub(super) fn note_line(&mut self) {
        if !self.inspector.dictionary.layout.has_unknown_runtime() {
            self.lines.start_line(self.timeline.now(), self.here(), self.timeline.line());
        }
    }

    pub(super) fn line_at(&self, address: usize) -> Option<&Arc<SourceLine>> {
        self.lines.line_at(address, self.timeline.now())
    }

    /// Whether the program would catch a throw. The harness of the tests only does so to fail the test.
    pub(super) fn will_catch(&self) -> bool {
        let chain = self.inspector.call_chain(self.machine());
        let is_catch = |frame: &&Frame| self.inspector.dictionary.name(frame.word) == b"catch";
        let catcher = chain.iter().skip_while(|frame| !is_catch(frame)).find(|frame| !is_catch(frame));
        self.inspector.has_handler(self.machine())
            && catcher.is_none_or(|frame| frame.word.label != "run-tests")
    }

    /// Whether the interpreter has just read a name.
    pub(super) fn is_at_token(&self) -> bool {
        let caller = self.inspector.thread_at(self.register(Role::Ip));
        self.inspector.entering(self.machine()).is_some_and(|word| word.label == "find-name")
            && caller.is_some_and(|word| word.label == "interpret")
    }

    /// The call chain up to the program's innermost definition, or else only its innermost frame.
    pub(super) fn chain_to_program(&self) -> Vec<Frame<'_>> {
        let mut chain = self.inspector.call_chain(self.machine());
        chain.truncate(chain.iter().position(|frame| self.inspector.is_program(frame.word)).unwrap_or(0) + 1);
        chain
    }

    /// The definition that the user would say is running, and the address that it has come to.
    pub(super) fn running(&self) -> Option<(&Word, usize)> {
        let pc = usize::from(self.machine().registers[0]);
        let called = self.chain_to_program().pop().map(|frame| (frame.word, usize::from(frame.address) - 1));
        let entered = self.inspector.dictionary.word_at(pc).map(|word| (word, pc));
        let is_own = |(word, _): &(&Word, usize)| self.inspector.is_program(word);
        // A variable has no line that runs, and a call that is about to be made is still the caller's.
        let is_code = |(word, _): &(&Word, usize)| word.kind() == crate::image::Kind::Code;
        entered
            .filter(|entered| is_own(entered) && is_code(entered))
            .or(called.filter(is_own))
            .or(entered.filter(is_own))
            .or(called)
            .or(entered)
    }

    pub(super) fn locals(&self) -> Vec<Local> {
        let chain = self.chain_to_program();
        let Some(frame) = chain.last() else { return Vec::new() };
        locals(&self.inspector, self.machine(), &chain, &self.source_of(frame.word, frame.address.into()))
    }

    /// The names of all the locals that a definition declares, in the order of their slots.
    pub(super) fn local_names(&self, word: &Word) -> Vec<String> {
        declared_names(&self.source_of(word, word.end))
    }

    /// Whether a call of the word is running that has a local in this cell.
    pub(super) fn has_local_at(&self, xt: usize, cell: u16) -> bool {
        let holds_it = |frame: &Frame| split_cells(&self.inspector, self.machine(), frame).1.contains(&cell);
        self.inspector.call_chain(self.machine()).iter().any(|frame| frame.word.xt == xt && holds_it(frame))
    }

    /// A definition's text after its name, up to the line that laid the byte before `end`.
    fn source_of(&self, word: &Word, end: usize) -> String {
        let mut lines: Vec<_> = (word.start..end).filter_map(|address| self.line_at(address)).collect();
        lines.dedup_by_key(|line| Arc::as_ptr(line));
        let mut source = lines.iter().map(|line| line.text.as_str()).collect::<Vec<_>>().join("\n");
        // A declaration lays no byte until it ends, so its earlier lines come from the file.
        if let (Some(first), Some(last)) = (lines.first(), lines.last())
            && let Some(text) = self.lines.text_of(&first.place.file, Some(first))
            && let Some(text) =
                text.get((first.place.line as usize).saturating_sub(1)..last.place.line as usize)
        {
            source = text.join("\n");
        }
        let names = tokens_of(source.lines().next().unwrap_or_default());
        let name = defining_token(&names, &self.inspector.dictionary.name_text(word), 0);
        source[name.map_or(0, |name| name.bytes().end)..].to_ascii_lowercase()
    }
}
