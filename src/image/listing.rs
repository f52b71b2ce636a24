//! The decompiled form of a word. Its text holds no address, so moving a word does not change it.

use super::decode::{Item, What};
use super::dictionary::{Dictionary, Word};
use super::format::*;
use super::text::{hex, printable};
use super::{Instruction, Layout, registers_of};
use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

/// So many equal bytes of data are listed as one line.
const MIN_RUN: usize = 8;
/// A number below this is likelier to be an address or a mask, and is shown in hex.
const LEAST_DECIMAL: i16 = -1024;

pub struct ListingLine {
    /// The bytes that the line stands for. Empty for a label or a flag.
    pub extent: Range<usize>,
    pub text: String,
}

impl ListingLine {
    fn new(extent: Range<usize>, text: impl std::fmt::Display) -> Self {
        Self { extent, text: format!("    {text}") }
    }
}

/// What a listing needs to know beyond the image, when it is one side of a diff.
#[derive(Default)]
pub(super) struct DiffLabels {
    /// Replaces each word's label, if not empty.
    pub labels: Vec<String>,
    /// Values that the other side shows to be addresses.
    pub addresses: HashSet<u16>,
}

impl Dictionary {
    pub fn listing(&self, word: &Word) -> Vec<ListingLine> {
        self.listing_with(word, &DiffLabels::default())
    }

    pub(super) fn listing_with(&self, word: &Word, naming: &DiffLabels) -> Vec<ListingLine> {
        let items = self.items(word);
        let starts: HashSet<usize> = items.iter().map(|item| item.at).collect();
        let targets = items.iter().flat_map(|item| self.targets(item)).filter(|at| starts.contains(at));
        let lister = Lister { dictionary: self, naming, labels: targets.collect(), word: Some(word) };

        let label = lister.label(word);
        let heading = match self.fields(word).as_deref() {
            Some([]) => label.into(),
            Some(fields) => format!("{label}  \\ header {}", hex(fields)),
            None => format!("{} {label}", word.kind().definer()),
        };
        let stored = self.stored_name(word).filter(|stored| *stored != self.name(word));
        let heading = heading
            + &stored.map(|stored| format!("  \\ stored as {}", printable(stored))).unwrap_or_default();
        let mut lines = vec![ListingLine { extent: word.start..word.xt, text: heading }];
        for item in &items {
            lister.list(item, &mut lines);
        }
        let flag = |text: &str| ListingLine::new(word.end..word.end, text);
        if word.is_immediate() {
            lines.push(flag("immediate"));
        }
        if word.is_compile_only() {
            lines.push(flag("compile-only"));
        }
        if word.has_operand() {
            lines.push(flag(&format!("{:?}-operand takes", word.operand()).to_lowercase()));
        }
        lines
    }

    /// Lists the bytes that belong to no word, under the name of their region.
    pub fn outside(&self) -> [(&'static str, Vec<ListingLine>); 3] {
        self.outside_with(&DiffLabels::default())
    }

    pub(super) fn outside_with(&self, naming: &DiffLabels) -> [(&'static str, Vec<ListingLine>); 3] {
        let lister = Lister { dictionary: self, naming, labels: BTreeSet::new(), word: None };
        let first_word = self.words.first().map_or(self.end, |word| word.start);
        let descriptor = match &self.layout {
            Layout::Described { buckets } => self.descriptor(buckets, &lister),
            Layout::Book { boot_code_end } => self.boot_code(*boot_code_end, &lister),
            Layout::Inferred(_) | Layout::Bare => Vec::new(),
        };
        [
            ("descriptor", descriptor),
            ("before the first word", lister.data(self.layout.preamble_end()..first_word)),
            ("after the last word", lister.data(self.end..self.bytes.len())),
        ]
    }

    fn boot_code(&self, end: usize, lister: &Lister) -> Vec<ListingLine> {
        let mut lines = Vec::new();
        let mut at = 0;
        while let Some(instruction) = Instruction::decode(&self.bytes[at..end], &self.registers) {
            lines.push(ListingLine::new(
                at..at + instruction.length,
                instruction.text(&self.registers, |value| lister.address(value)),
            ));
            at += instruction.length;
        }
        lines
    }

    fn descriptor(&self, buckets: &Range<usize>, lister: &Lister) -> Vec<ListingLine> {
        let newest = self.cell(LATEST_CELL);
        let newest = match self.words.last() {
            Some(last) if last.xt == usize::from(newest) => "the last word".into(),
            _ => lister.address(newest),
        };
        let boot = match Instruction::decode(&self.bytes[..JUMP_SIZE], &self.registers) {
            Some(jump) if jump.is_jump() => jump.text(&self.registers, |target| lister.address(target)),
            _ => hex(&self.bytes[..JUMP_SIZE]),
        };
        let registers: Vec<&str> = (0..16).map(|number| self.registers.name(number)).collect();
        vec![
            ListingLine::new(0..JUMP_SIZE, boot),
            ListingLine::new(
                MAGIC_AT..TABLES,
                format!("\\ format {}, latest is {newest}", self.cell(VERSION_CELL)),
            ),
            ListingLine::new(TABLES..buckets.start, format!("\\ registers {}", registers.join(" "))),
            ListingLine::new(buckets.clone(), format!("\\ {} buckets", buckets.len() / 2)),
        ]
    }

    /// An address as a word and an offset from its execution token.
    pub fn symbol(&self, address: u16) -> String {
        Lister { dictionary: self, naming: &DiffLabels::default(), labels: BTreeSet::new(), word: None }
            .symbol(address)
    }

    fn targets(&self, item: &Item) -> Vec<usize> {
        let is_branch = |word: &Word| matches!(word.operand(), Operand::Branch | Operand::Quotation);
        match &item.what {
            What::Instruction(Instruction { inline: Some(target), has_target: true, .. }) => {
                vec![usize::from(*target)]
            }
            // An address in a register, for a jump later on. A power of two is likelier to be a mask.
            What::Instruction(Instruction { inline: Some(value), .. }) if !value.is_power_of_two() => {
                vec![usize::from(*value)]
            }
            What::Call(parts) => {
                parts.iter().filter(|part| is_branch(part.0)).map(|part| self.cell(part.1).into()).collect()
            }
            _ => Vec::new(),
        }
    }
}

struct Lister<'a> {
    dictionary: &'a Dictionary,
    naming: &'a DiffLabels,
    labels: BTreeSet<usize>,
    /// The one that is being listed.
    word: Option<&'a Word>,
}

impl Lister<'_> {
    fn list(&self, item: &Item, lines: &mut Vec<ListingLine>) {
        let extent = item.at..item.at + item.length;
        if let Some(label) = self.local_label(item.at as u16) {
            lines.push(ListingLine { extent: item.at..item.at, text: format!("  {label}:") });
        }
        let cell = self.dictionary.cell(item.at);
        match &item.what {
            What::Usual => {
                if let Some(last) = lines.last_mut() {
                    last.extent.end = extent.end;
                }
            }
            What::Instruction(instruction) => {
                let text =
                    instruction.text(&self.dictionary.registers, |value| match self.local_label(value) {
                        Some(label) => label,
                        None if instruction.has_target => self.address(value),
                        None => self.guess(value),
                    });
                lines.push(ListingLine::new(extent, text));
            }
            What::Value => lines.push(ListingLine::new(extent, self.guess(cell))),
            What::Does => lines.push(ListingLine::new(extent, format!("{} does>", self.address(cell)))),
            What::Call(parts) => {
                for (index, &(part, operand)) in parts.iter().enumerate() {
                    let extent = if index == 0 { extent.clone() } else { extent.end..extent.end };
                    lines.push(ListingLine::new(extent, self.call(part, operand)));
                }
            }
            What::Text => {
                let text = printable(&self.dictionary.bytes[extent.clone()]);
                lines.push(ListingLine::new(extent, format!(",\" {text}\"")));
            }
            What::Data => lines.extend(self.data(extent)),
        }
    }

    /// A run-time word such as `(loop)` is shown as the `loop` that the user wrote.
    fn call(&self, word: &Word, operand: usize) -> String {
        let label = self.label(word);
        let bare = label.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(label);
        let value = self.dictionary.cell(operand);
        let owner = self.dictionary.word_at(value.into());
        match word.operand() {
            Operand::None if ["(;)", "(do)", "(does>)"].contains(&label) => bare.into(),
            Operand::None => label.into(),
            Operand::Number if bare == "lit" => self.number(value),
            Operand::Number => format!("{bare} {value}"),
            Operand::Word => format!("{bare} {}", self.symbol(value)),
            Operand::Branch | Operand::Quotation => {
                format!("{bare} {}", self.local_label(value).unwrap_or_else(|| self.symbol(value)))
            }
            Operand::String => {
                let text = &self.dictionary.bytes[operand + 2..][..value.into()];
                format!("{bare} {}\"", printable(text))
            }
            Operand::Data => {
                let name = owner.map_or_else(|| self.symbol(value), |owner| self.label(owner).into());
                if bare == "to" { format!("to {name}") } else { name }
            }
        }
    }

    fn data(&self, extent: Range<usize>) -> Vec<ListingLine> {
        let mut lines = Vec::new();
        let mut at = extent.start;
        let is_address = |at: usize| at + 2 <= extent.end && self.seems_address(self.dictionary.cell(at));
        let tokens = self.word.and_then(|word| self.dictionary.outline(word)).map(|outline| &outline.tokens);
        if let Some(tokens) = tokens.filter(|tokens| !tokens.is_empty()) {
            let text = |byte: u8| {
                tokens.get(&byte).map_or_else(|| format!("{byte} c,"), |name| printable(name.as_bytes()))
            };
            return extent.map(|at| ListingLine::new(at..at + 1, text(self.dictionary.bytes[at]))).collect();
        }
        while at < extent.end {
            let bytes = &self.dictionary.bytes[at..extent.end];
            let run = bytes.iter().take_while(|&&byte| byte == bytes[0]).count() & !1;
            let (length, text) = match bytes[0] {
                0 if run >= MIN_RUN => (run, format!("{run} allot")),
                byte if run >= MIN_RUN => (run, format!("{byte} c,  \\ {run} times")),
                byte if bytes.len() == 1 || (is_address(at + 1) && !is_address(at)) => {
                    (1, format!("{byte} c,"))
                }
                _ => (2, format!("{} ,", self.guess(self.dictionary.cell(at)))),
            };
            lines.push(ListingLine::new(at..at + length, text));
            at += length;
        }
        lines
    }

    fn label<'a>(&'a self, word: &'a Word) -> &'a str {
        let renamed = self.dictionary.index_at(word.start).and_then(|index| self.naming.labels.get(index));
        renamed.unwrap_or(&word.label)
    }

    fn local_label(&self, address: u16) -> Option<String> {
        let address = usize::from(address);
        self.labels.contains(&address).then(|| format!("L{}", self.labels.range(..=address).count()))
    }

    fn symbol(&self, address: u16) -> String {
        let at = usize::from(address);
        let last = self.dictionary.words.last().filter(|word| word.end == at);
        match self.dictionary.word_at(at).or(last) {
            Some(word) if word.xt == at => self.label(word).into(),
            Some(word) => format!("{}{:+}", self.label(word), at as isize - word.xt as isize),
            None => format!("${address:04X}"),
        }
    }

    fn address(&self, address: u16) -> String {
        let symbol = self.symbol(address);
        if usize::from(address) > self.dictionary.end
            || usize::from(address) < self.dictionary.layout.preamble_end()
        {
            return symbol;
        }
        format!("' {symbol}")
    }

    fn number(&self, value: u16) -> String {
        match value as i16 {
            _ if self.naming.addresses.contains(&value) => self.address(value),
            ..LEAST_DECIMAL => format!("${value:04X}"),
            signed => signed.to_string(),
        }
    }

    /// A cell of no known type.
    fn guess(&self, value: u16) -> String {
        if self.seems_address(value) { self.address(value) } else { self.number(value) }
    }

    fn seems_address(&self, value: u16) -> bool {
        let at = usize::from(value);
        let is_address = match self.word.and_then(|word| Some((word, self.dictionary.outline(word)?))) {
            Some((own, outline)) => {
                let is_own = own.body().contains(&at) && own.start > 0;
                let is_start =
                    self.dictionary.word_at(at).is_some_and(|word| at == word.start || at == word.xt);
                at != 0 && !outline.spells(value) && (is_own || is_start)
            }
            None => self.dictionary.word_pointed_at(value).is_some(),
        };
        is_address || self.naming.addresses.contains(&value)
    }
}

/// Lists bytes as instructions from address 0, for an image with no dictionary.
pub fn bare_listing(bytes: &[u8]) -> Vec<ListingLine> {
    let mut lines = Vec::new();
    let mut at = 0;
    let registers = registers_of(bytes);
    while let Some(&byte) = bytes.get(at) {
        let (length, text) = match Instruction::decode(&bytes[at..], &registers) {
            Some(instruction) => {
                (instruction.length, instruction.text(&registers, |value| format!("${value:04X}")))
            }
            None => (1, format!("{byte} c,")),
        };
        lines.push(ListingLine::new(at..at + length, text));
        at += length;
    }
    lines
}
