//! The reader's state, and its loop: take a name, and execute it or compile it.

use super::assembling::Assembling;
use super::code::{self, Code, DATA, LINK, ONE, PC, RETURN, TOS, TWO, ZERO};
use crate::hosts::build_io::BuildIo;
use crate::hosts::{Built, HostConstant, HostError, Stores, explain, out_of_steps};
use crate::source::{Diagnostic, Mistake, Stream, StreamLine};
use crate::vm::{Engine, Fault, Machine, Stop, Vm, opcode::HALT};
use std::collections::HashMap;
use std::fmt::Display;

/// Address 0 holds a HALT, and a word that the reader calls returns to it.
const DONE: u16 = 0;
const DICTIONARY_END: u16 = 0xEC00;
const DATA_STACK: u16 = 0xF000;
const MAX_DEPTH: i16 = 256;
const RETURN_STACK: u16 = 0xF800;
pub const TO_IN: u16 = 0xF900;
pub const BASE: u16 = 0xF902;
const LINE: u16 = 0xF904;
const MAX_NESTING: usize = 40;

pub type ReaderResult<T = ()> = Result<T, Diagnostic>;
pub type Callback = fn(&mut Reader) -> ReaderResult;

#[derive(Clone, Copy)]
pub enum When {
    Anywhere,
    /// Compiled, and refused outside a definition.
    Inside,
    /// Executed at once, inside a definition or not.
    Immediate,
    /// Executed at once, and refused outside a definition.
    Compiling,
}

pub struct ReaderWord {
    pub address: u16,
    /// The code that a use of the word compiles to.
    pub usage: Code,
    pub when: When,
}

/// An open control structure.
pub enum Open {
    /// The cell that holds a forward jump's target.
    Orig(u16),
    Dest(u16),
    /// The start of a loop, and whether an `Orig` below it skips an empty one.
    Loop {
        start: u16,
        skips: bool,
    },
}

/// A piece of the source, and where it is in the machine's memory.
pub struct Parsed {
    pub address: u16,
    pub text: Vec<u8>,
    /// Whether a delimiter ended it, and not the end of the line.
    pub is_closed: bool,
}

pub struct Reader<'a> {
    pub vm: Vm,
    pub io: BuildIo<'static>,
    limit: u64,
    stores: Option<&'a mut Stores>,
    pub assembling: Assembling,
    /// The instruction count at the start of this line.
    line_start: u64,
    stream: &'a Stream,
    lines_read: usize,
    /// The address and length of the line, and after it those of the strings being evaluated.
    sources: Vec<(u16, u16)>,
    pub words: HashMap<String, ReaderWord>,
    /// The name of the word that `;` finished last.
    pub latest: String,
    /// By the address after the HALT.
    callbacks: HashMap<u16, Callback>,
    pub here: u16,
    /// The name and address of the definition being compiled.
    pub defining: Option<(String, u16)>,
    pub open: Vec<Open>,
    /// The last line that began with nothing open, which is where a definition began.
    settled_line: usize,
}

impl<'a> Reader<'a> {
    pub fn new(stream: &'a Stream, engine: Engine, limit: u64, stores: Option<&'a mut Stores>) -> Self {
        let mut machine = Machine::default();
        for (register, value) in [(ZERO, 0), (ONE, 1), (TWO, 2), (DATA, DATA_STACK), (RETURN, RETURN_STACK)] {
            machine.registers[usize::from(register)] = value;
        }
        machine.set_cell(BASE, 10);
        Self {
            vm: Vm::new(machine, engine),
            io: BuildIo::new(&[]),
            limit,
            stores,
            assembling: Assembling::default(),
            line_start: 0,
            stream,
            lines_read: 0,
            sources: vec![(LINE, 0)],
            latest: String::new(),
            words: HashMap::new(),
            callbacks: HashMap::new(),
            here: DONE + 1,
            defining: None,
            open: Vec::new(),
            settled_line: 0,
        }
    }

    pub fn finish(self) -> Result<Built, HostError> {
        self.io.finish(self.stream.place(self.lines_read), self.vm.machine().steps)
    }

    /// Defines a word whose code is copied into each definition that uses it.
    pub fn define_inline(&mut self, name: &str, usage: Code, when: When) -> ReaderResult {
        let address = self.here;
        self.lay(&code::callable(&usage))?;
        self.words.insert(name.into(), ReaderWord { address, usage, when });
        Ok(())
    }

    pub fn define_constant(&mut self, name: String, value: u16) -> ReaderResult {
        self.define_inline(&name, code::literal(value), When::Anywhere)?;
        if let Some(stores) = &mut self.stores {
            stores.names.push(HostConstant { name, value, line: self.lines_read - 1 });
        }
        Ok(())
    }

    pub fn define_callback(&mut self, name: &str, when: When, callback: Callback) -> ReaderResult {
        let address = self.here;
        self.lay(&[code::enter(), code::op(HALT, 0, 0, ZERO)].concat())?;
        self.callbacks.insert(self.here, callback);
        self.words.insert(name.into(), ReaderWord { address, usage: code::call(address), when });
        self.lay(&code::exit())
    }

    pub fn interpret_line(&mut self) -> ReaderResult {
        while let Some(name) = self.parse_name() {
            self.interpret(&name)?;
        }
        Ok(())
    }

    pub fn evaluate(&mut self, address: u16, length: u16) -> ReaderResult {
        if self.sources.len() > MAX_NESTING {
            return self.fail("evaluate nests too deep: look for endless recursion");
        }
        let to_in = self.vm.machine().cell(TO_IN);
        let pc = *self.register(PC);
        self.sources.push((address, length));
        self.vm.store(TO_IN, &[0, 0]);
        self.interpret_line()?;
        self.sources.pop();
        self.vm.store(TO_IN, &to_in.to_le_bytes());
        *self.register(PC) = pc;
        Ok(())
    }

    pub fn interpret(&mut self, name: &str) -> ReaderResult {
        let compiling = self.defining.is_some();
        match self.words.get(name) {
            Some(word) => match (word.when, compiling) {
                (When::Anywhere | When::Inside, true) => self.lay(&word.usage.clone())?,
                (When::Inside | When::Compiling, false) => {
                    return self.fail(format!("{name} works only inside a definition"));
                }
                _ => self.execute(word.address)?,
            },
            None => match number(name, self.vm.machine().cell(BASE)) {
                Some(value) if compiling => self.lay(&code::literal(value))?,
                Some(value) => self.push(value),
                None => return self.undefined(name),
            },
        }
        match self.depth() {
            ..0 => self.fail(format!("stack underflow in {name}: the stack is unbalanced")),
            MAX_DEPTH.. => self.fail(format!("stack overflow in {name}")),
            _ => Ok(()),
        }
    }

    fn execute(&mut self, address: u16) -> ReaderResult {
        *self.register(LINK) = DONE.wrapping_sub(code::JUMP_SIZE);
        *self.register(PC) = address;
        loop {
            let stop = match &mut self.stores {
                Some(stores) => {
                    stores.run(&mut self.vm, &mut self.io, self.limit, self.lines_read - 1, |machine| {
                        self.assembling.is_inside(machine)
                    })
                }
                None => self.vm.run(&mut self.io, self.limit),
            };
            let pc = *self.register(PC);
            match (stop, self.callbacks.get(&pc)) {
                (Stop::Halt(_), Some(callback)) => callback(self)?,
                (Stop::Halt(_), None) if pc == DONE + 1 => return Ok(()),
                (Stop::Io(refusal), _) => return self.fail(refusal),
                (Stop::Fault(Fault::StepLimit { limit }), _) => {
                    return self.stop(out_of_steps(limit, limit - self.line_start));
                }
                (Stop::Fault(fault), _) => return self.stop(explain(fault)),
                _ => return self.fail("the word crashed: look for endless recursion or an unbalanced stack"),
            }
        }
    }

    /// Moves to the next line with no word running, and tells whether there is one.
    pub fn next_line_at_top(&mut self) -> ReaderResult<bool> {
        if self.defining.is_some() {
            return self.next_line();
        }
        if self.depth() == 0 {
            self.settled_line = self.lines_read;
        } else {
            let top = self.vm.machine().registers[usize::from(TOS)];
            self.stay_in_file(&format!(", or leaves the value {top} on the stack"))?;
        }
        Ok(self.load_line())
    }

    /// Moves to the next line in the middle of something, and tells whether there is one.
    pub fn next_line(&mut self) -> ReaderResult<bool> {
        if self.sources.len() > 1 {
            return Ok(false);
        }
        self.stay_in_file("")?;
        Ok(self.load_line())
    }

    pub fn keep_comment_in_file(&self) -> ReaderResult {
        if self.sources.len() > 1 {
            return Ok(());
        }
        let line = self.stream.lines().get(self.lines_read - 1);
        line.and_then(StreamLine::unclosed_comment).map_or(Ok(()), Err)
    }

    fn stay_in_file(&self, or_else: &str) -> ReaderResult {
        // A skipped [if] may pass over a whole file that its own file requires.
        let lines = self.stream.lines();
        let start = self.settled_line;
        let is_inside = |line: &StreamLine| !line.ends_file || line.nesting > lines[start].nesting;
        if lines.get(self.lines_read - 1).is_some_and(is_inside) {
            return Ok(());
        }
        let cause = format!("the file ends inside a definition{or_else}");
        Err(self
            .stream
            .place(self.settled_line)
            .error(cause)
            .hint("add the missing ; end-code or [then], or the patch, that a branch, needs"))
    }

    fn load_line(&mut self) -> bool {
        let line = self.stream.line_text(self.lines_read).as_bytes();
        self.vm.store(LINE, line);
        let origins = self.stores.as_mut().and_then(|stores| stores.origins.as_mut());
        if let Some((origins, about)) = origins.zip(self.stream.lines().get(self.lines_read)) {
            origins.place_text(LINE.into(), about.start, line.len());
        }
        self.sources[0].1 = line.len() as u16;
        self.vm.store(TO_IN, &[0, 0]);
        self.lines_read += 1;
        self.line_start = self.vm.machine().steps;
        self.lines_read <= self.stream.lines().len()
    }

    /// Takes the text up to a delimiter.
    pub fn parse(&mut self, is_delimiter: impl Fn(u8) -> bool) -> Parsed {
        let (_, start) = self.source();
        self.parse_from(start, is_delimiter)
    }

    /// Skips blanks, and takes the text up to the next one.
    pub fn parse_word(&mut self) -> Parsed {
        let (line, start) = self.source();
        let blanks = line[start..].iter().take_while(|&&c| is_blank(c)).count();
        self.parse_from(start + blanks, is_blank)
    }

    /// Returns the text that is being interpreted, and how much of it has been.
    fn source(&self) -> (&[u8], usize) {
        let (address, length) = self.sources[self.sources.len() - 1];
        let line = &self.vm.machine().memory[address.into()..];
        let line = &line[..line.len().min(length.into())];
        (line, usize::from(self.vm.machine().cell(TO_IN)).min(line.len()))
    }

    fn parse_from(&mut self, start: usize, is_delimiter: impl Fn(u8) -> bool) -> Parsed {
        self.io.start_message();
        let (address, _) = self.sources[self.sources.len() - 1];
        let (line, _) = self.source();
        let end = start + line[start..].iter().take_while(|&&c| !is_delimiter(c)).count();
        let next = (end + 1).min(line.len()) as u16;
        let text = line[start..end].into();
        let is_closed = end < line.len();
        self.vm.store(TO_IN, &next.to_le_bytes());
        Parsed { address: address.wrapping_add(start as u16), text, is_closed }
    }

    /// The next name, in lower case unless it is a character such as `'A'`.
    pub fn parse_name(&mut self) -> Option<String> {
        let mut name = self.parse_word().text;
        if !matches!(name[..], [b'\'', _, b'\'']) {
            name.make_ascii_lowercase();
        }
        (!name.is_empty()).then(|| String::from_utf8_lossy(&name).into())
    }

    /// Appends to the dictionary.
    pub fn lay(&mut self, bytes: &[u8]) -> ReaderResult {
        if bytes.len() > usize::from(DICTIONARY_END - self.here) {
            return self.fail("the host's dictionary is full: define or allot less on the host");
        }
        self.vm.store(self.here, bytes);
        self.here += bytes.len() as u16;
        Ok(())
    }

    fn register(&mut self, number: u8) -> &mut u16 {
        &mut self.vm.registers_mut()[usize::from(number)]
    }

    pub fn depth(&self) -> i16 {
        DATA_STACK.wrapping_sub(self.vm.machine().registers[usize::from(DATA)]) as i16 / 2
    }

    pub fn push(&mut self, value: u16) {
        let below = std::mem::replace(self.register(TOS), value);
        let top = self.register(DATA).wrapping_sub(2);
        *self.register(DATA) = top;
        self.vm.store(top, &below.to_le_bytes());
    }

    pub fn pop(&mut self) -> u16 {
        let top = *self.register(DATA);
        *self.register(DATA) = top.wrapping_add(2);
        let below = self.vm.machine().cell(top);
        std::mem::replace(self.register(TOS), below)
    }

    pub fn undefined<T>(&self, name: &str) -> ReaderResult<T> {
        let cause = format!("undefined word: {name} (neither defined above nor in the host contract)");
        self.stop(Diagnostic::new(cause).of_kind(Mistake::UndefinedOnHost(name.into())))
    }

    pub fn fail<T>(&self, cause: impl Display) -> ReaderResult<T> {
        self.stop(Diagnostic::new(cause))
    }

    /// Ends the build with an error at the line that is being read.
    pub fn stop<T>(&self, error: Diagnostic) -> ReaderResult<T> {
        Err(error.at(&self.stream.place(self.lines_read.saturating_sub(1))))
    }
}

fn is_blank(byte: u8) -> bool {
    byte <= b' '
}

fn number(name: &str, base: u16) -> Option<u16> {
    let (radix, text) = match name.as_bytes() {
        &[b'\'', character, b'\''] => return Some(character.into()),
        [b'$', ..] => (16, &name[1..]),
        [b'%', ..] => (2, &name[1..]),
        [b'#', ..] => (10, &name[1..]),
        _ => (base.clamp(2, 36).into(), name),
    };
    if text.starts_with('+') {
        return None;
    }
    let value = i32::from_str_radix(text, radix).ok()?;
    (i16::MIN.into()..=u16::MAX.into()).contains(&value).then_some(value as u16)
}
