//! The words that parse or compile, which machine code calls back for.

use super::{LINE, Outcome, Reader, Word, code};

pub type Callback = fn(&mut Reader) -> Outcome;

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
use When::*;

/// An open control structure.
pub enum Open {
    /// The cell that holds a forward jump's target.
    Orig(u16),
    Dest(u16),
    /// The start of a loop, and whether an `Orig` below it skips an empty one.
    Loop(u16, bool),
}

#[rustfmt::skip]
pub const CALLBACKS: &[(&str, When, Callback)] = &[
    (":", Anywhere, |r| { r.defining = Some((r.name()?, r.lay(code::enter())?)); Ok(()) }),
    (";", Compiling, |r| r.end_definition()),
    ("constant", Anywhere, |r| { let x = r.pop(); r.constant(x) }),
    ("create", Anywhere, |r| r.constant(r.here + code::callable(&code::literal(0)).len() as u16)),
    ("here", Anywhere, |r| r.push(r.here)),
    ("allot", Anywhere, |r| { let size = r.pop(); r.compile(vec![0; size.into()]) }),
    ("depth", Anywhere, |r| { let depth = r.depth(); r.push(depth as u16) }),
    ("'", Anywhere, |r| { let xt = r.tick()?; r.push(xt) }),
    ("refill", Anywhere, |r| { let more = r.next_line(true)?; r.push(if more { !0 } else { 0 }) }),
    ("parse", Anywhere, |r| { let end = r.pop() as u8; r.give_text(|c| c == end, false) }),
    ("parse-name", Anywhere, |r| r.give_text(|c| c <= b' ', true)),
    ("abort", Anywhere, |r| r.fail(r.io.message())),
    ("\\", Immediate, |r| { r.parse(|_| false, false); Ok(()) }),
    ("(", Immediate, |r| r.comment()),
    ("s\"", Compiling, |r| r.string()),
    ("abort\"", Compiling, |r| r.abort_quote()),
    ("if", Compiling, |r| r.open_jump(code::jump_unless)),
    ("else", Compiling, |r| r.otherwise()),
    ("then", Compiling, |r| r.then()),
    ("begin", Compiling, |r| { r.open.push(Open::Dest(r.here)); Ok(()) }),
    ("until", Compiling, |r| { let dest = r.dest()?; r.compile(code::jump_unless(dest)) }),
    ("while", Compiling, |r| { let dest = r.dest()?; r.open_jump(code::jump_unless)?; r.open.push(Open::Dest(dest)); Ok(()) }),
    ("repeat", Compiling, |r| { let dest = r.dest()?; r.lay(code::jump(dest))?; r.then() }),
    ("do", Compiling, |r| r.open_loop(false)),
    ("?do", Compiling, |r| r.open_loop(true)),
    ("loop", Compiling, |r| { r.compile(code::literal(1))?; r.close_loop() }),
    ("+loop", Compiling, |r| r.close_loop()),
];

impl Reader<'_> {
    fn compile(&mut self, bytes: code::Code) -> Outcome {
        self.lay(bytes).map(drop)
    }

    fn give_text(&mut self, is_delimiter: impl Fn(u8) -> bool, skip: bool) -> Outcome {
        let (offset, text) = self.parse(is_delimiter, skip);
        self.push(LINE + offset).and(self.push(text.len() as u16))
    }

    fn name(&mut self) -> Outcome<String> {
        self.parse_name().map_or_else(|| self.fail("a name must follow on this line"), Ok)
    }

    fn tick(&mut self) -> Outcome<u16> {
        let name = self.name()?;
        self.words.get(&name).map_or_else(|| self.undefined(&name), |word| Ok(word.address))
    }

    fn constant(&mut self, value: u16) -> Outcome {
        let name = self.name()?;
        self.define_inline(&name, code::literal(value), Anywhere)
    }

    fn end_definition(&mut self) -> Outcome {
        let Some((name, address)) = self.defining.take().filter(|_| self.open.is_empty()) else {
            return self.unbalanced();
        };
        self.words.insert(name, Word { address, usage: code::call(address), when: Anywhere });
        self.compile(code::exit())
    }

    fn comment(&mut self) -> Outcome {
        loop {
            let (offset, text) = self.parse(|c| c == b')', false);
            let line = self.stream.line_text(self.lines_read - 1);
            if usize::from(offset) + text.len() < line.len() || !self.next_line(true)? {
                return Ok(());
            }
        }
    }

    fn string(&mut self) -> Outcome {
        let text = self.parse(|c| c == b'"', false).1;
        let (start, length) = (self.here + 4, text.len() as u16);
        self.compile([code::jump(start + length), text, code::literal(start), code::literal(length)].concat())
    }

    fn abort_quote(&mut self) -> Outcome {
        self.open_jump(code::jump_unless)?;
        self.string()?;
        ["type", "abort"].into_iter().try_for_each(|word| self.interpret(word))?;
        self.then()
    }

    fn open_jump(&mut self, conditional: fn(u16) -> code::Code) -> Outcome {
        self.lay(conditional(0))?;
        self.open.push(Open::Orig(self.here - 4));
        Ok(())
    }

    fn otherwise(&mut self) -> Outcome {
        self.lay(code::jump(0))?;
        self.then()?;
        self.open.push(Open::Orig(self.here - 2));
        Ok(())
    }

    fn then(&mut self) -> Outcome {
        let Some(Open::Orig(cell)) = self.open.pop() else { return self.unbalanced() };
        self.vm.store(cell, &self.here.to_le_bytes());
        Ok(())
    }

    fn dest(&mut self) -> Outcome<u16> {
        let Some(Open::Dest(start)) = self.open.pop() else { return self.unbalanced() };
        Ok(start)
    }

    fn open_loop(&mut self, skips: bool) -> Outcome {
        self.lay(code::start_loop())?;
        skips.then(|| self.open_jump(code::jump_on_zero)).transpose()?;
        self.open.push(Open::Loop(self.here, skips));
        Ok(())
    }

    fn close_loop(&mut self) -> Outcome {
        let Some(Open::Loop(start, skips)) = self.open.pop() else { return self.unbalanced() };
        self.lay(code::step_loop(start))?;
        skips.then(|| self.then()).transpose()?;
        self.interpret("unloop")
    }

    fn unbalanced<T>(&self) -> Outcome<T> {
        self.fail("unbalanced control flow: a structure is closed wrongly or not at all")
    }
}
