//! Counts VM instructions by word.

use super::inspector::{Detail, Inspector};
use crate::image::{Dictionary, Role};
use crate::vm::{MEMORY_SIZE, Machine};
use std::collections::BTreeMap;
use std::fmt::Write;

const ROWS: usize = 25;
/// The address that stands for the system when no word of the program has called it.
const INTERPRETER: u16 = 0;

pub struct Profile {
    by_pc: Vec<u64>,
    by_ip: Vec<u64>,
    detail: Detail,
    inspector: Option<Inspector>,
    /// The program's innermost return address, and the return stack pointer that it was found with.
    caller: (u16, u16),
    counted: Option<u64>,
    dictionary: Dictionary,
}

impl Profile {
    pub fn new(detail: Detail) -> Self {
        Self {
            by_pc: vec![0; MEMORY_SIZE],
            by_ip: vec![0; MEMORY_SIZE],
            detail,
            inspector: None,
            caller: (INTERPRETER, 0),
            counted: None,
            dictionary: Dictionary::bare(&[]),
        }
    }

    /// Counts the instruction that the machine is about to execute, but not a second try of it.
    pub fn count(&mut self, machine: &Machine) {
        if self.counted == Some(machine.steps) {
            return;
        }
        self.counted = Some(machine.steps);
        let inspector = self.inspector.get_or_insert_with(|| Inspector::new(machine, None));
        let mut ip = inspector.register(machine, Role::Ip);
        let pointer = inspector.register(machine, Role::Return);
        if self.detail == Detail::Program && usize::from(ip) <= inspector.system_end {
            if self.caller.1 != pointer {
                self.caller = (inspector.program_caller(machine).unwrap_or(INTERPRETER), pointer);
            }
            ip = self.caller.0;
        } else {
            self.caller.1 = 0;
        }
        self.by_pc[usize::from(machine.registers[0])] += 1;
        self.by_ip[usize::from(ip.saturating_sub(1))] += 1;
    }

    /// Sets the words by which the report names addresses.
    pub fn name_by(&mut self, dictionary: Dictionary) {
        self.dictionary = dictionary;
    }

    pub fn report(&self) -> String {
        let mut report = String::new();
        if self.dictionary.words.is_empty() {
            self.table(&mut report, "address", &self.by_pc, None);
        } else if !self.dictionary.layout.has_threads() {
            self.table(&mut report, "word, its own machine code", &self.by_pc, None);
        } else {
            let (callees, rest) = match self.detail {
                Detail::Program => ("the system's words", "(the interpreter)"),
                Detail::All => ("the code words", "(boot)"),
            };
            self.table(&mut report, &format!("word, with {callees} that it calls"), &self.by_ip, Some(rest));
            report.push('\n');
            self.table(&mut report, "word, its own machine code", &self.by_pc, None);
        }
        report
    }

    /// Writes one table of counts. `first` names the row of address 0.
    fn table(&self, report: &mut String, title: &str, counts: &[u64], first: Option<&str>) {
        let mut sums = BTreeMap::new();
        for (address, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let label = match (self.dictionary.word_at(address), first) {
                (Some(word), _) => word.label.clone(),
                (None, Some(first)) if address == 0 => first.into(),
                _ if self.dictionary.layout.has_unknown_runtime() => "(beyond the image)".into(),
                _ if self.dictionary.layout.has_subroutines() => "(outside any word)".into(),
                _ => format!("${address:04X}"),
            };
            *sums.entry(label).or_insert(0) += count;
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
