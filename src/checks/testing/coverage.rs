//! The words and lines of the kernel and the system that the tests executed.
//!
//! Machine code is executed when the program counter comes to it, and a cell of a thread when it is fetched
//! through `ip`. So a word that is only looked up, listed or saved does not count.

use crate::image::{Dictionary, Kind, Role, Word, registers_of};
use crate::pipeline::MappedImage;
use crate::runtime::{RunError, Runner};
use crate::source::{Place, SourceLine};
use crate::vm::MEMORY_SIZE;
use crate::vm::opcode::{LD, decode};
use serde::Serialize;
use std::collections::BTreeMap;
use std::ops::Range;

/// How often the runs came to each address of their images.
pub struct Visits {
    executed: Vec<u64>,
    /// How often running code held the address. The compiler puts that of a variable's data in place of many a call.
    named: Vec<u64>,
}

impl Default for Visits {
    fn default() -> Self {
        Self { executed: vec![0; MEMORY_SIZE], named: vec![0; MEMORY_SIZE] }
    }
}

impl Visits {
    /// Runs to the end. What lies beyond the booted image is the test's own.
    pub(super) fn watch(&mut self, runner: &mut Runner, image: &[u8]) -> Result<u8, RunError> {
        let ip = registers_of(image).number(Role::Ip);
        let count = |counts: &mut [u64], address: u16| {
            if let Some(count) = counts[..image.len()].get_mut(usize::from(address)) {
                *count += 1;
            }
        };
        runner.run_observed(|machine| {
            let pc = machine.registers[0];
            count(&mut self.executed, pc);
            let (opcode, [_, pointer, _]) = decode(machine.cell(pc));
            if opcode == LD && pointer == 0 {
                count(&mut self.named, machine.cell(pc.wrapping_add(2)));
            } else if opcode == LD && pointer == ip {
                count(&mut self.executed, machine.registers[ip]);
                count(&mut self.named, machine.cell(machine.registers[ip]));
            }
        })
    }

    /// Returns how often a word of data ran, or had the start of its data named.
    fn of_data(&self, word: &Word) -> u64 {
        let named = counts_in(&self.named, word.xt + 1..word.end.min(word.xt + DATA_START + 1));
        self.of_entry(word) + named.iter().sum::<u64>()
    }

    /// Returns how often a word was entered, or else the most that any part of it ran: a jump may enter a word in its
    /// middle.
    fn of_code(&self, word: &Word) -> u64 {
        match self.of_entry(word) {
            0 => counts_in(&self.executed, word.body()).iter().copied().max().unwrap_or(0),
            runs => runs,
        }
    }

    fn of_entry(&self, word: &Word) -> u64 {
        counts_in(&self.executed, word.body()).first().copied().unwrap_or(0)
    }
}

/// A word's data starts no further than this from its address.
const DATA_START: usize = crate::image::format::BODY_FIELD;

#[derive(Default, Serialize)]
pub struct Coverage {
    pub words: Share,
    pub lines: Share,
    pub missed_words: Vec<MissedWord>,
    /// Those of the words that did run.
    pub missed_lines: Vec<MissedLine>,
    #[serde(skip)]
    files: BTreeMap<String, FileCounts>,
}

#[derive(Default, Serialize)]
pub struct Share {
    pub executed: usize,
    pub total: usize,
}

#[derive(Serialize)]
pub struct MissedWord {
    pub name: String,
    #[serde(flatten)]
    pub place: Place,
}

#[derive(Serialize)]
pub struct MissedLine {
    pub word: String,
    #[serde(flatten)]
    pub place: Place,
    pub source: String,
}

#[derive(Default)]
struct FileCounts {
    /// Each word's first line, label and runs.
    words: Vec<(u32, String, u64)>,
    lines: BTreeMap<u32, u64>,
}

impl Share {
    fn count(&mut self, runs: u64) {
        self.total += 1;
        self.executed += usize::from(runs > 0);
    }
}

impl Coverage {
    pub fn new(visits: &Visits, mapped: &MappedImage) -> Result<Self, String> {
        let dictionary = Dictionary::listable(&mapped.image).map_err(|why| format!("the image {why}"))?;
        let mut coverage = Self::default();
        let mut candidates = Vec::new();
        for word in &dictionary.words {
            let Some(first) = mapped.lines.line_at(word.start) else { continue };
            let lines = runs_by_line(word, visits, mapped);
            let runs = if is_data(word) { visits.of_data(word) } else { visits.of_code(word) };
            coverage.add_word(word, first, runs);
            for (line, line_runs) in lines {
                *coverage.file(line).lines.entry(line.place.line).or_default() += line_runs;
                if runs > 0 && line_runs == 0 {
                    candidates.push((word, line));
                }
            }
        }
        // A line may hold a part of several words, or be compiled into several as a phrase.
        for (word, line) in candidates {
            if coverage.file(line).lines[&line.place.line] == 0 {
                let place = line.place.clone();
                let source = line.text.trim().into();
                coverage.missed_lines.push(MissedLine { word: word.label.clone(), place, source });
            }
        }
        for &runs in coverage.files.values().flat_map(|file| file.lines.values()) {
            coverage.lines.count(runs);
        }
        Ok(coverage)
    }

    fn add_word(&mut self, word: &Word, first: &SourceLine, runs: u64) {
        self.words.count(runs);
        self.file(first).words.push((first.place.line, word.label.clone(), runs));
        if runs == 0 {
            self.missed_words.push(MissedWord { name: word.label.clone(), place: first.place.clone() });
        }
    }

    fn file(&mut self, line: &SourceLine) -> &mut FileCounts {
        self.files.entry(line.place.file.to_string()).or_default()
    }

    /// The tracefile format of `geninfo(1)`, with paths from the project's folder.
    pub fn lcov(&self) -> String {
        let mut records = Vec::new();
        for (path, file) in &self.files {
            records.push(format!("TN:\nSF:{path}"));
            // Readers end a name at a comma.
            let name = |label: &str| label.replace(',', "\\x2C");
            records.extend(file.words.iter().map(|(line, label, _)| format!("FN:{line},{}", name(label))));
            records.extend(file.words.iter().map(|(_, label, runs)| format!("FNDA:{runs},{}", name(label))));
            let hit = file.words.iter().filter(|(.., runs)| *runs > 0).count();
            records.push(format!("FNF:{}\nFNH:{hit}", file.words.len()));
            // A current `genhtml` refuses a function whose first line has no count, even if that line has no code.
            let mut lines = file.lines.clone();
            for &(line, _, runs) in &file.words {
                lines.entry(line).or_insert(runs);
            }
            records.extend(lines.iter().map(|(line, runs)| format!("DA:{line},{runs}")));
            let hit = lines.values().filter(|runs| **runs > 0).count();
            records.push(format!("LF:{}\nLH:{hit}\nend_of_record", lines.len()));
        }
        records.join("\n") + "\n"
    }
}

fn is_data(word: &Word) -> bool {
    matches!(word.kind(), Kind::Constant | Kind::Value | Kind::Created | Kind::Does)
}

/// Returns the counts of some addresses. A word may be a header alone, and then has none.
fn counts_in(counts: &[u64], addresses: Range<usize>) -> &[u64] {
    counts.get(addresses).unwrap_or_default()
}

/// The lines that laid a word's code, each with its runs. A word of data has only the line that defines it.
fn runs_by_line<'a>(word: &Word, visits: &Visits, mapped: &'a MappedImage) -> Vec<(&'a SourceLine, u64)> {
    if is_data(word) {
        return Vec::from_iter(mapped.lines.line_at(word.xt).map(|line| (&**line, visits.of_data(word))));
    }
    let mut lines: Vec<(&SourceLine, u64)> = Vec::new();
    for address in word.body() {
        let Some(line) = mapped.lines.line_at(address) else { continue };
        match lines.last_mut() {
            Some((last, runs)) if last.place == line.place => *runs = visits.executed[address].max(*runs),
            _ => lines.push((line, visits.executed[address])),
        }
    }
    lines
}
