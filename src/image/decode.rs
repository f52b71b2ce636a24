//! Cuts a word's body into items: instructions, calls with their operands, and data.

use super::dictionary::{Dictionary, Word};
use super::format::{DOES_CODE_SIZE, JUMP_SIZE, Kind, Operand, Usual, cell};
use super::{Byte, Instruction, book};
use crate::vm::opcode::{CP, LDC, decode};

pub(super) struct Item<'a> {
    pub at: usize,
    pub length: usize,
    pub what: What<'a>,
}

pub(super) enum What<'a> {
    /// The usual code for the word's kind, which the heading stands for.
    Usual,
    Instruction(Instruction),
    /// A constant's value.
    Value,
    /// The thread that `does>` gave the word.
    Does,
    /// A call, and the words that it stands for, each with the address of its operand.
    Call(Vec<(&'a Word, usize)>),
    Data,
    /// Characters of the source.
    Text,
}

impl Dictionary {
    pub(super) fn items<'a>(&'a self, word: &'a Word) -> Vec<Item<'a>> {
        let mut decoder = Decoder { dictionary: self, at: word.xt, end: word.end, items: Vec::new() };
        match word.kind() {
            _ if self.layout.inferred().is_some() => decoder.as_laid(),
            _ if self.layout.has_subroutines() => decoder.routine(),
            Kind::Code | Kind::Fused => decoder.code(word.size()),
            Kind::Colon => {
                decoder.usual(Usual::Colon);
                decoder.thread();
            }
            Kind::Constant | Kind::Value => {
                if decoder.usual(Usual::Constant) && decoder.take(2, What::Value) {
                    decoder.usual(Usual::Next);
                }
            }
            Kind::Created => _ = decoder.usual(Usual::Created),
            Kind::Does => {
                decoder.code(DOES_CODE_SIZE);
                decoder.take(2, What::Does);
            }
            Kind::Defer => decoder.code(JUMP_SIZE),
        }
        decoder.take(decoder.end - decoder.at, What::Data);
        decoder.items
    }

    /// How many counted loops of a definition are open when it has come to an address.
    pub fn open_loops(&self, word: &Word, address: usize) -> usize {
        let items = self.items(word).into_iter().filter(|item| item.at + item.length < address);
        let calls = items.flat_map(|item| if let What::Call(parts) = item.what { parts } else { Vec::new() });
        calls.fold(0, |open, (callee, _)| match self.name(callee) {
            b"(do)" | b"(?do)" => open + 1,
            b"(loop)" | b"(+loop)" => open.saturating_sub(1),
            _ => open,
        })
    }

    /// The words that a call of `word` stands for.
    fn parts<'a>(&'a self, word: &'a Word) -> Vec<&'a Word> {
        let oldest = |name: &[u8]| self.oldest(name);
        let parts =
            (word.kind() == Kind::Fused).then(|| self.name(word).split(|&c| c == b' ').map(oldest).collect());
        parts.flatten().unwrap_or_else(|| vec![word])
    }
}

struct Decoder<'a> {
    dictionary: &'a Dictionary,
    at: usize,
    end: usize,
    items: Vec<Item<'a>>,
}

impl<'a> Decoder<'a> {
    fn take(&mut self, length: usize, what: What<'a>) -> bool {
        let fits = length > 0 && length <= self.end - self.at;
        if fits {
            self.items.push(Item { at: self.at, length, what });
            self.at += length;
        }
        fits
    }

    /// Takes the expected code, or else as many bytes of whatever code is there.
    fn usual(&mut self, usual: Usual) -> bool {
        let code = &usual.code(&self.dictionary.registers);
        let is_usual = self.dictionary.bytes[self.at..self.end].starts_with(code);
        if is_usual {
            self.take(code.len(), What::Usual);
        } else {
            self.code(code.len());
        }
        is_usual
    }

    fn code(&mut self, length: usize) {
        let end = self.end.min(self.at + length);
        let Dictionary { bytes, registers, .. } = self.dictionary;
        while let Some(instruction) = Instruction::decode(&bytes[self.at..end], registers) {
            self.take(instruction.length, What::Instruction(instruction));
        }
    }

    /// Takes code, text and data, as the build showed them to be.
    fn as_laid(&mut self) {
        let dictionary = self.dictionary;
        while self.at < self.end {
            let kind = dictionary.byte_at(self.at);
            let run = (self.at..self.end).take_while(|&at| dictionary.byte_at(at) == kind).count();
            match (kind, Instruction::decode(&dictionary.bytes[self.at..self.end], &dictionary.registers)) {
                (Some(Byte::Opcode), Some(instruction)) => {
                    self.take(instruction.length, What::Instruction(instruction))
                }
                (Some(Byte::Text), _) => self.take(run, What::Text),
                _ => self.take(run, What::Data),
            };
        }
    }

    /// Takes machine code in which the book's calls stand for their words.
    fn routine(&mut self) {
        let end = self.end;
        self.end -= self.variable_data();
        self.calls_and_instructions();
        self.end = end;
    }

    /// Returns the size of the data that ends a variable, or else 0. Its code starts by finding the
    /// address of that data: as a constant, or by adding to the program counter.
    fn variable_data(&self) -> usize {
        const CELL: usize = 2;
        let Dictionary { bytes, registers, .. } = self.dictionary;
        let body = &bytes[self.at..self.end];
        let Some(first) = Instruction::decode(body, registers) else { return 0 };
        let distance = match decode(cell(body, 0)) {
            (CP, [_, 0, _]) if decode(cell(body, 2)).0 == LDC => {
                body.get(3).map(|&added| 2 + usize::from(added))
            }
            _ if first.is_jump() => None,
            _ => first.inline.and_then(|address| usize::from(address).checked_sub(self.at)),
        };
        distance
            .and_then(|distance| body.len().checked_sub(distance))
            .filter(|&size| size >= CELL)
            .unwrap_or(0)
    }

    fn calls_and_instructions(&mut self) {
        let dictionary = self.dictionary;
        while let Some(instruction) =
            Instruction::decode(&dictionary.bytes[self.at..self.end], &dictionary.registers)
        {
            let target = self.at + book::CALL.len();
            let callee = dictionary.word_with_xt(dictionary.cell(target));
            let is_taken = match callee {
                Some(callee) if dictionary.bytes[self.at..].starts_with(&book::CALL) => {
                    self.take(book::CALL.len() + 2, What::Call(vec![(callee, target)]))
                }
                _ => false,
            };
            if !is_taken {
                self.take(instruction.length, What::Instruction(instruction));
            }
        }
    }

    fn thread(&mut self) {
        let dictionary = self.dictionary;
        while self.at + 2 <= self.end {
            let Some(callee) = dictionary.word_with_xt(dictionary.cell(self.at)) else {
                self.take(2, What::Data);
                continue;
            };
            let mut next = self.at + 2;
            let mut parts = Vec::new();
            for part in dictionary.parts(callee) {
                parts.push((part, next));
                next += match part.operand() {
                    Operand::None => 0,
                    Operand::String => 2 + usize::from(dictionary.cell(next)),
                    _ => 2,
                };
            }
            let fits = self.take(next - self.at, What::Call(parts));
            if !fits || dictionary.name(callee) == b"(;)" {
                return;
            }
            if callee.operand() == Operand::Quotation {
                self.usual(Usual::Colon);
            }
        }
    }
}
