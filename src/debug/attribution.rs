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

/// The word that instructions count for, from an address on.
#[derive(Clone, Copy)]
enum Owner {
    Same,
    Itself,
    Caller,
}

pub struct Attribution {
    owners: Vec<Owner>,
    ip: usize,
    /// An address in the word that pays, and in the thread that was last read.
    owner: u16,
    thread: u16,
    counts: Vec<u64>,
    counted: Option<u64>,
}

impl Attribution {
    /// Prepares to count. `has_changed` is asked about each word's label.
    pub fn new(dictionary: &Dictionary, has_changed: impl Fn(&str) -> bool) -> Self {
        let mut owners = vec![Owner::Itself; MEMORY_SIZE];
        for word in &dictionary.words {
            let is_own =
                has_changed(&word.label) && word.kind() != Kind::Colon || !dictionary.layout.has_threads();
            owners[word.start..word.end].fill(if is_own { Owner::Itself } else { Owner::Same });
            if !is_own && is_step(word) && word.xt < word.end {
                owners[word.xt] = if word.kind() == Kind::Colon { Owner::Itself } else { Owner::Caller };
            }
        }
        let ip = dictionary.registers.number(Role::Ip);
        Self { owners, ip, owner: 0, thread: 0, counts: vec![0; MEMORY_SIZE], counted: None }
    }

    /// Counts the instruction that the machine is about to execute, but not a second try of it.
    pub fn count(&mut self, machine: &Machine) {
        if self.counted == Some(machine.steps) {
            return;
        }
        self.counted = Some(machine.steps);
        let pc = machine.registers[0];
        match self.owners[usize::from(pc)] {
            Owner::Same => {}
            Owner::Itself => self.owner = pc,
            Owner::Caller => self.owner = self.thread,
        }
        self.counts[usize::from(self.owner)] += 1;
        let (opcode, [_, pointer, _]) = decode(machine.cell(pc));
        if opcode == LD && pointer == self.ip {
            self.thread = machine.registers[pointer];
        }
    }

    /// The names come from the machine as it ended, unless they are inferred.
    pub fn by_word(&self, machine: &Machine, inferred: Option<&Dictionary>) -> BTreeMap<String, u64> {
        let running = Dictionary::running_or_bare(&machine.memory[..]);
        let dictionary = inferred.unwrap_or(&running);
        let mut sums = BTreeMap::new();
        for (address, count) in self.counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let label = dictionary.word_at(address).map_or(ELSEWHERE, |word| &word.label);
            *sums.entry(label.into()).or_default() += count;
        }
        sums
    }
}
