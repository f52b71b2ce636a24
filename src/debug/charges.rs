//! Charges each instruction of a run to the word that answers for it, for a comparison of two images.
//!
//! A definition pays for the machine code that it calls, unless that code is what has changed.

use super::inspector::is_step;
use crate::image::{Dictionary, Kind, Role};
use crate::vm::opcode::{LD, decode};
use crate::vm::{MEMORY_SIZE, Machine};
use std::collections::BTreeMap;

/// For what ran outside any word, or in one that has been forgotten since.
const ELSEWHERE: &str = "(elsewhere)";

/// Who pays from the instruction at an address on.
#[derive(Clone, Copy)]
enum Payer {
    Same,
    Itself,
    Caller,
}

pub struct Charges {
    payers: Vec<Payer>,
    ip: usize,
    /// An address in the word that pays, and in the thread that was last read.
    payer: u16,
    thread: u16,
    counts: Vec<u64>,
    counted: Option<u64>,
}

impl Charges {
    /// `has_changed` is asked about each word's label.
    pub fn new(dictionary: &Dictionary, has_changed: impl Fn(&str) -> bool) -> Self {
        let mut payers = vec![Payer::Itself; MEMORY_SIZE];
        for word in &dictionary.words {
            let is_own =
                has_changed(&word.label) && word.kind() != Kind::Colon || !dictionary.layout.has_threads();
            payers[word.start..word.end].fill(if is_own { Payer::Itself } else { Payer::Same });
            if !is_own && is_step(word) && word.xt < word.end {
                payers[word.xt] = if word.kind() == Kind::Colon { Payer::Itself } else { Payer::Caller };
            }
        }
        let ip = dictionary.registers.number(Role::Ip);
        Self { payers, ip, payer: 0, thread: 0, counts: vec![0; MEMORY_SIZE], counted: None }
    }

    /// Counts the instruction that the machine is about to execute, but not a second try of it.
    pub fn count(&mut self, machine: &Machine) {
        if self.counted == Some(machine.steps) {
            return;
        }
        self.counted = Some(machine.steps);
        let pc = machine.registers[0];
        match self.payers[usize::from(pc)] {
            Payer::Same => {}
            Payer::Itself => self.payer = pc,
            Payer::Caller => self.payer = self.thread,
        }
        self.counts[usize::from(self.payer)] += 1;
        let (opcode, [_, pointer, _]) = decode(machine.cell(pc));
        if opcode == LD && pointer == self.ip {
            self.thread = machine.registers[pointer];
        }
    }

    /// The names come from the machine as it ended, unless they are learned.
    pub fn by_word(&self, machine: &Machine, learned: Option<&Dictionary>) -> BTreeMap<String, u64> {
        let running = Dictionary::running_or_bare(&machine.memory[..]);
        let dictionary = learned.unwrap_or(&running);
        let mut sums = BTreeMap::new();
        for (address, count) in self.counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let label = dictionary.word_at(address).map_or(ELSEWHERE, |word| &word.label);
            *sums.entry(label.into()).or_default() += count;
        }
        sums
    }
}
