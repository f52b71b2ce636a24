//! Counts VM instructions by word.

use crate::image::{Dictionary, Role, registers_of};
use crate::vm::{MEMORY_SIZE, Machine};
use std::collections::BTreeMap;
use std::fmt::Write;

const ROWS: usize = 25;

pub struct Profile {
    by_pc: Vec<u64>,
    by_ip: Vec<u64>,
    ip: usize,
    dictionary: Dictionary,
}

impl Default for Profile {
    fn default() -> Self {
        Self {
            by_pc: vec![0; MEMORY_SIZE],
            by_ip: vec![0; MEMORY_SIZE],
            ip: 0,
            dictionary: Dictionary::default(),
        }
    }
}

impl Profile {
    pub fn start(&mut self, machine: &Machine) {
        self.ip = registers_of(&machine.memory[..]).number(Role::Ip);
    }

    /// Counts one instruction, given the registers as they were before it.
    pub fn count(&mut self, registers: &[u16; 16]) {
        self.by_pc[usize::from(registers[0])] += 1;
        self.by_ip[usize::from(registers[self.ip].wrapping_sub(1))] += 1;
    }

    /// Takes the names from the machine as it ended.
    pub fn finish(&mut self, machine: &Machine) {
        self.dictionary = Dictionary::read(&machine.memory[..]).unwrap_or_default();
    }

    pub fn report(&self) -> String {
        let mut report = String::new();
        if self.dictionary.words.is_empty() {
            self.table(&mut report, "address", &self.by_pc);
        } else {
            self.table(&mut report, "word, with the code words that it calls", &self.by_ip);
            report.push('\n');
            self.table(&mut report, "word, its own machine code", &self.by_pc);
        }
        report
    }

    fn table(&self, report: &mut String, title: &str, counts: &[u64]) {
        let mut sums = BTreeMap::new();
        for (address, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let name = self
                .dictionary
                .word_at(address)
                .map_or_else(|| format!("${address:04X}"), |word| word.label.clone());
            *sums.entry(name).or_insert(0) += count;
        }
        let mut rows: Vec<(String, u64)> = sums.into_iter().collect();
        rows.sort_by_key(|row| std::cmp::Reverse(row.1));
        if rows.len() > ROWS {
            let rest = rows.split_off(ROWS);
            rows.push((format!("({} more)", rest.len()), rest.iter().map(|row| row.1).sum()));
        }
        let total: u64 = counts.iter().sum();
        _ = writeln!(report, "instructions   share  {title}");
        for (name, count) in rows.into_iter().chain([("total".into(), total)]) {
            _ = writeln!(report, "{count:>12}  {:>5.1}%  {name}", 100.0 * count as f64 / total.max(1) as f64);
        }
    }
}
