//! A colon definition as the list of its calls, and all that a word refers to.

use super::decode::What;
use super::dictionary::{Dictionary, Word};
use super::format::Operand;
use std::collections::HashMap;

/// One call in a thread. A fused call counts as its parts.
pub struct Call<'a> {
    /// Where the next call's cell lies.
    pub end: usize,
    /// `None` for a cell that is no call.
    pub callee: Option<&'a Word>,
    pub operand: u16,
    /// The index of the call that it jumps to, and whether any jumps to it.
    pub target: Option<usize>,
    pub is_target: bool,
}

impl Call<'_> {
    /// Whether it calls the word with this label.
    pub fn is_of(&self, label: &str) -> bool {
        self.callee.is_some_and(|callee| callee.label == label)
    }
}

impl Dictionary {
    pub fn calls<'a>(&'a self, word: &'a Word) -> Vec<Call<'a>> {
        let mut calls = Vec::new();
        let mut starts = HashMap::new();
        for item in self.items(word) {
            let call = |callee, operand| Call {
                end: item.at + item.length,
                callee,
                operand,
                target: None,
                is_target: false,
            };
            starts.insert(item.at, calls.len());
            match &item.what {
                What::Usual => {}
                What::Call(parts) => {
                    calls.extend(parts.iter().map(|&(part, at)| call(Some(part), self.cell(at))))
                }
                _ => calls.push(call(None, 0)),
            }
        }
        for index in 0..calls.len() {
            let jumps = calls[index]
                .callee
                .is_some_and(|callee| matches!(callee.operand(), Operand::Branch | Operand::Quotation));
            let target = starts
                .get(&calls[index].operand.into())
                .copied()
                .filter(|&target| jumps && target < calls.len());
            calls[index].target = target;
            if let Some(target) = target {
                calls[target].is_target = true;
            }
        }
        calls
    }

    /// Whether a piece of data starts at this place in a word.
    pub fn is_data(&self, word: &Word, at: usize) -> bool {
        self.items(word).iter().any(|item| item.at == at && matches!(item.what, What::Data))
    }

    /// Each place in a word that holds the address of a word, with that word. Data that only looks like one counts too.
    pub fn references<'a>(&'a self, word: &'a Word) -> Vec<(usize, &'a Word)> {
        let inside = |address: u16| self.word_at(address.into());
        let mut references = Vec::new();
        for item in self.items(word) {
            let found: Vec<Option<&Word>> = match &item.what {
                What::Call(parts) => {
                    let operands = parts.iter().map(|&(part, at)| match part.operand() {
                        Operand::Word | Operand::Data => inside(self.cell(at)),
                        Operand::Number => self.word_pointed_at(self.cell(at)),
                        _ => None,
                    });
                    let fused = if parts.len() > 1 { self.word_with_xt(self.cell(item.at)) } else { None };
                    parts.iter().map(|&(part, _)| Some(part)).chain(operands).chain([fused]).collect()
                }
                What::Instruction(instruction) if instruction.has_target => {
                    vec![instruction.inline.and_then(inside).filter(|target| target.xt != word.xt)]
                }
                What::Instruction(instruction) => {
                    vec![instruction.inline.and_then(|value| self.word_pointed_at(value))]
                }
                What::Does => vec![inside(self.cell(item.at))],
                What::Value | What::Data => (item.at..item.at + item.length - 1)
                    .step_by(2)
                    .map(|at| self.word_pointed_at(self.cell(at)))
                    .collect(),
                What::Usual | What::Text => Vec::new(),
            };
            references.extend(found.into_iter().flatten().map(|target| (item.at, target)));
        }
        references
    }
}
