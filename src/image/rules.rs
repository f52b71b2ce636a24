//! The rules of the format that an image keeps for the tools' sake, as `docs/kernel.md` lists them.

use super::Instruction;
use super::dictionary::{Dictionary, Unreadable, Word};
use super::format::{Kind, Operand, Usual};
use std::collections::HashSet;
use std::fmt;

/// The constants by which the tools find the kernel's cells.
const CELLS: [&str; 8] = ["sp0", "rp0", "'source", ">token", "input-id", "state", "handler", "building"];
/// Words whose flags show what the bits mean.
const OPERANDS: [(&str, Operand); 4] = [
    ("(lit)", Operand::Number),
    ("(['])", Operand::Word),
    ("branch", Operand::Branch),
    ("(s\")", Operand::String),
];

const NEEDS_SOURCES: &str = "the tools learn its words from its sources, and see no stacks. \
                             If that is meant, change the descriptor's four letters to your own";
const MAX_PATCHED_WORDS: usize = 8;

pub struct BrokenRule {
    rule: &'static str,
    evidence: String,
    loss: &'static str,
    /// Whether a listing by word would be wrong.
    spoils_listings: bool,
}

impl fmt::Display for BrokenRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "breaks a rule of the image format: {}, but {}. So {}", self.rule, self.evidence, self.loss)
    }
}

pub fn broken_rules(image: &[u8]) -> Vec<BrokenRule> {
    match Dictionary::read(image) {
        Ok(dictionary) if dictionary.layout.has_threads() => dictionary.broken_rules(),
        // A kernel with no descriptor has made a choice.
        Ok(_) | Err(Unreadable::NoDescriptor) => Vec::new(),
        Err(why) => vec![BrokenRule {
            rule: "the descriptor leads to headers that are each a name, its length, a byte of flags and a link",
            evidence: format!("this image {why}"),
            loss: NEEDS_SOURCES,
            spoils_listings: true,
        }],
    }
}

impl Dictionary {
    /// Reads an image whose listings will be right, or says why they would not be.
    pub fn listable(image: &[u8]) -> Result<Self, String> {
        let dictionary = Self::read(image).map_err(|why| why.to_string())?;
        if !dictionary.layout.has_threads() {
            return Ok(dictionary);
        }
        match dictionary.broken_rules().into_iter().find(|broken| broken.spoils_listings) {
            Some(broken) => Err(format!("breaks a rule of the image format ({})", broken.evidence)),
            None => Ok(dictionary),
        }
    }

    /// The code words in which the machine can run on into the next header.
    pub fn endless_code(&self) -> Vec<&Word> {
        let code_words = self.words.iter().filter(|word| matches!(word.kind(), Kind::Code | Kind::Fused));
        code_words.filter(|word| self.runs_off(word)).collect()
    }

    fn runs_off(&self, word: &Word) -> bool {
        let mut ways = vec![word.xt];
        let mut seen = HashSet::new();
        while let Some(at) = ways.pop() {
            let Some(instruction) = Instruction::decode(&self.bytes[at..word.end], &self.registers) else {
                return true;
            };
            let target = if instruction.has_target { instruction.inline.map(usize::from) } else { None };
            let following = instruction.goes_on().then_some(at + instruction.length);
            for next in target.into_iter().chain(following) {
                if (word.xt..=word.end).contains(&next) && seen.insert(next) {
                    ways.push(next);
                }
            }
        }
        false
    }

    fn broken_rules(&self) -> Vec<BrokenRule> {
        if let Some(headers) = self.broken_headers() {
            return vec![headers];
        }
        [self.broken_kinds(), self.broken_flags(), self.missing_cells()].into_iter().flatten().collect()
    }

    pub fn has_names(&self) -> bool {
        self.broken_headers().is_none()
    }

    /// Whether `i` adds the registers `lap` and `lim`, and `(do)` saves just those for the loop outside.
    pub fn has_loops_in_registers(&self) -> bool {
        let starts_as = |name: &[u8], usual: Usual| {
            let code = usual.code(&self.registers);
            self.oldest(name).is_some_and(|word| self.bytes[word.body()].starts_with(&code))
        };
        starts_as(b"i", Usual::Index) && starts_as(b"(do)", Usual::Do)
    }

    /// Fields in the wrong place can still make chains, but not names that are text.
    fn broken_headers(&self) -> Option<BrokenRule> {
        let is_name =
            |word: &&Word| !self.name(word).is_empty() && self.name(word).iter().all(|&c| c >= b' ');
        (self.words.iter().filter(is_name).count() < self.words.len() / 4).then(|| BrokenRule {
            rule: "a header is a name, its length, a byte of flags and a link",
            evidence: "read in that way most words have no name".into(),
            loss: NEEDS_SOURCES,
            spoils_listings: true,
        })
    }

    fn broken_kinds(&self) -> Option<BrokenRule> {
        let kinds = [Usual::Colon, Usual::Constant, Usual::Created].map(|usual| usual.code(&self.registers));
        let mut misfits = self.words.iter().filter(|word| self.is_misfit(word, &kinds));
        let first = misfits.next()?;
        let others = misfits.count();
        Some(BrokenRule {
            rule: "bits 2 to 4 of the flags give a word's kind, and each kind starts with its own machine code",
            evidence: format!("{} and {others} more are marked as a kind whose code they lack", first.label),
            loss: "diff, disasm and the debugger cannot show those words as they were written",
            // A few are a program's own patches, which a listing shows as the instructions that they are.
            spoils_listings: others >= MAX_PATCHED_WORDS,
        })
    }

    fn is_misfit(&self, word: &Word, [colon, constant, created]: &[Vec<u8>; 3]) -> bool {
        let body = &self.bytes[word.body()];
        match word.kind() {
            Kind::Colon => !body.starts_with(colon),
            Kind::Constant | Kind::Value => !body.starts_with(constant),
            Kind::Created => !body.starts_with(created),
            Kind::Defer => !Instruction::decode(body, &self.registers).is_some_and(|first| first.is_jump()),
            Kind::Does | Kind::Fused => body.starts_with(colon),
            // A code word may well push a number in the way that a constant does.
            Kind::Code => false,
        }
    }

    fn broken_flags(&self) -> Option<BrokenRule> {
        let is_wrong = |name: &str, is_right: &dyn Fn(&Word) -> bool| {
            self.oldest(name.as_bytes()).filter(|word| !is_right(word))
        };
        let mut operands = OPERANDS.iter();
        let word = operands
            .find_map(|&(name, operand)| is_wrong(name, &|word| word.operand() == operand))
            .or_else(|| is_wrong("[", &|word| word.is_immediate()))?;
        Some(BrokenRule {
            rule: "bit 0 of the flags means immediate, and bits 5 to 7 say what follows a call",
            evidence: format!("the flags of {} say something else", word.label),
            loss: "diff, disasm and the debugger misread flags and the threads that use that word",
            spoils_listings: true,
        })
    }

    fn missing_cells(&self) -> Option<BrokenRule> {
        let missing: Vec<&str> = CELLS.into_iter().filter(|name| self.constant(name).is_none()).collect();
        (!missing.is_empty()).then(|| BrokenRule {
            rule: "the tools find the kernel's cells by the names of its constants",
            evidence: format!("none is named {}", missing.join(" or ")),
            loss: "the debugger, traces and the reports of failed builds leave out what those cells tell",
            spoils_listings: false,
        })
    }
}
