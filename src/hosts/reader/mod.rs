//! The reader: the smallest Forth that can run the stream.
//!
//! It compiles `: … ;` to machine code and runs that on the VM. A word that parses
//! or compiles is a HALT at an address of its own, which calls back to `callbacks`.

mod callbacks;
mod code;

use super::sealed::Sealed;
use super::{Built, HostError, Job};
use crate::source::{SourceError, Stream};
use crate::vm::{Machine, Stop, Vm, opcode::HALT};
use callbacks::{CALLBACKS, Callback, Open, When};
use code::{Code, DATA, LINK, PC, RETURN, TOS};
use std::collections::HashMap;

/// Address 0 holds a HALT, and a word that the reader calls returns to it.
const DONE: u16 = 0;
const DICTIONARY_END: u16 = 0xEC00;
const DATA_STACK: u16 = 0xF000;
const RETURN_STACK: u16 = 0xF800;
const TO_IN: u16 = 0xF900;
const LINE: u16 = 0xF902;

struct Word {
    address: u16,
    /// The code that a use of the word compiles to.
    usage: Code,
    when: When,
}

struct Reader<'a> {
    vm: Vm,
    io: Sealed<'static>,
    limit: u64,
    stream: &'a Stream,
    lines_read: usize,
    words: HashMap<String, Word>,
    callbacks: HashMap<u16, Callback>,
    here: u16,
    /// The definition being compiled, and its open control structures.
    defining: Option<(String, u16)>,
    open: Vec<Open>,
    /// The last line that began with nothing open, which is where a definition began.
    settled_line: usize,
}

type Outcome<T = ()> = Result<T, SourceError>;

pub fn build(stream: &Stream, job: &Job) -> Result<Built, HostError> {
    let mut reader = Reader {
        vm: Vm::new(Machine::default(), job.engine),
        io: Sealed::new(&[]),
        limit: job.step_limit(super::READER_STEP_LIMIT),
        stream,
        lines_read: 0,
        words: HashMap::new(),
        callbacks: HashMap::new(),
        here: DONE + 1,
        defining: None,
        open: Vec::new(),
        settled_line: 0,
    };
    reader.boot()?;
    while reader.next_line(false)? {
        while let Some(name) = reader.parse_name() {
            reader.interpret(&name)?;
        }
    }
    Ok(reader.io.finish(stream.place(reader.lines_read), reader.vm.machine().steps)?)
}

impl Reader<'_> {
    fn boot(&mut self) -> Outcome {
        self.vm.registers_mut()[..4].copy_from_slice(&[0, 0, 1, 2]);
        *self.register(DATA) = DATA_STACK;
        for (name, when, body) in code::primitives() {
            self.define_inline(name, body, when)?;
        }
        for &(name, when, callback) in CALLBACKS {
            let address = self.lay([code::enter(), vec![HALT << 4]].concat())?;
            self.callbacks.insert(self.here, callback);
            self.lay(code::exit())?;
            self.words.insert(name.into(), Word { address, usage: code::call(address), when });
        }
        self.define_inline(">in", code::literal(TO_IN), When::Anywhere)
    }

    fn define_inline(&mut self, name: &str, usage: Code, when: When) -> Outcome {
        let address = self.lay(code::callable(&usage))?;
        self.words.insert(name.into(), Word { address, usage, when });
        Ok(())
    }

    fn interpret(&mut self, name: &str) -> Outcome {
        let compiling = self.defining.is_some();
        match (self.words.get(name), number(name)) {
            (Some(word), _) => match (word.when, compiling) {
                (When::Anywhere | When::Inside, true) => _ = self.lay(word.usage.clone())?,
                (When::Inside | When::Compiling, false) => {
                    return self.fail(format!("{name} works only inside a definition"));
                }
                _ => self.execute(word.address)?,
            },
            (None, Some(value)) if compiling => _ = self.lay(code::literal(value))?,
            (None, Some(value)) => self.push(value)?,
            (None, None) => return self.undefined(name),
        }
        match self.depth() {
            ..0 => self.fail(format!("stack underflow in {name}: the stack is unbalanced")),
            256.. => self.fail(format!("stack overflow in {name}")),
            _ => Ok(()),
        }
    }

    fn execute(&mut self, address: u16) -> Outcome {
        // A definition returns to four bytes past its link.
        *self.register(LINK) = DONE.wrapping_sub(4);
        *self.register(RETURN) = RETURN_STACK;
        *self.register(PC) = address;
        loop {
            let stop = self.vm.run(&mut self.io, self.limit);
            let pc = *self.register(PC);
            match (stop, self.callbacks.get(&pc)) {
                (Stop::Halt(_), Some(callback)) => callback(self)?,
                (Stop::Halt(_), None) if pc == DONE + 1 => return Ok(()),
                (Stop::Io(refusal), _) => return self.fail(refusal),
                (Stop::Fault(fault), _) => return self.fail(super::explain(fault)),
                _ => return self.fail("the word crashed: look for endless recursion or an unbalanced stack"),
            }
        }
    }

    /// Moves to the next line. `wanted` says that a running word asks for it.
    fn next_line(&mut self, wanted: bool) -> Outcome<bool> {
        let is_open = wanted || self.defining.is_some();
        if !is_open && self.depth() == 0 {
            self.settled_line = self.lines_read;
        } else if self.stream.lines()[self.lines_read - 1].ends_file {
            let also = if is_open { "" } else { ", or leaves the stack unbalanced" };
            let cause = format!("the file ends inside a definition{also}: add the missing ; or end-code");
            return Err(self.stream.place(self.settled_line).error(cause));
        }
        self.vm.store(LINE, self.stream.line_text(self.lines_read).as_bytes());
        self.vm.store(TO_IN, &[0, 0]);
        self.lines_read += 1;
        Ok(self.lines_read <= self.stream.lines().len())
    }

    /// Gives the offset and text up to a delimiter, after skipping leading ones if asked.
    fn parse(&mut self, is_delimiter: impl Fn(u8) -> bool, skip: bool) -> (u16, Vec<u8>) {
        let line = self.stream.line_text(self.lines_read - 1).as_bytes();
        let mut start = usize::from(self.vm.machine().cell(TO_IN)).min(line.len());
        start += line[start..].iter().take_while(|&&c| skip && is_delimiter(c)).count();
        let text: Vec<u8> = line[start..].iter().copied().take_while(|&c| !is_delimiter(c)).collect();
        let next = (start + text.len() + 1).min(line.len()) as u16;
        self.vm.store(TO_IN, &next.to_le_bytes());
        (start as u16, text)
    }

    /// The next name, in lower case unless it is a character such as `'A'`.
    fn parse_name(&mut self) -> Option<String> {
        let mut name = self.parse(|c| c <= b' ', true).1;
        if !matches!(name[..], [b'\'', _, b'\'']) {
            name.make_ascii_lowercase();
        }
        (!name.is_empty()).then(|| String::from_utf8_lossy(&name).into())
    }

    /// Appends to the dictionary, and gives the address of the first byte.
    fn lay(&mut self, bytes: Code) -> Outcome<u16> {
        let start = self.here;
        if bytes.len() > usize::from(DICTIONARY_END - start) {
            return self.fail("the host's dictionary is full: define or allot less on the host");
        }
        self.vm.store(start, &bytes);
        self.here += bytes.len() as u16;
        Ok(start)
    }

    fn register(&mut self, number: u8) -> &mut u16 {
        &mut self.vm.registers_mut()[usize::from(number)]
    }

    fn depth(&mut self) -> i16 {
        DATA_STACK.wrapping_sub(*self.register(DATA)) as i16 / 2
    }

    fn push(&mut self, value: u16) -> Outcome {
        let below = std::mem::replace(self.register(TOS), value);
        let top = self.register(DATA).wrapping_sub(2);
        *self.register(DATA) = top;
        self.vm.store(top, &below.to_le_bytes());
        Ok(())
    }

    fn pop(&mut self) -> u16 {
        let top = *self.register(DATA);
        *self.register(DATA) = top.wrapping_add(2);
        let below = self.vm.machine().cell(top);
        std::mem::replace(self.register(TOS), below)
    }

    fn undefined<T>(&self, name: &str) -> Outcome<T> {
        self.fail(format!("undefined word: {name} (neither defined above nor in the host contract)"))
    }

    fn fail<T>(&self, cause: impl std::fmt::Display) -> Outcome<T> {
        Err(self.stream.place(self.lines_read.saturating_sub(1)).error(cause))
    }
}

fn number(name: &str) -> Option<u16> {
    let (radix, text) = match name.as_bytes() {
        &[b'\'', character, b'\''] => return Some(character.into()),
        [b'$', ..] => (16, &name[1..]),
        [b'%', ..] => (2, &name[1..]),
        [b'#', ..] => (10, &name[1..]),
        _ => (10, name),
    };
    let value = i32::from_str_radix(text, radix).ok().filter(|_| !text.starts_with('+'))?;
    (-0x8000..=0xFFFF).contains(&value).then_some(value as u16)
}
