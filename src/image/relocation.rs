//! Pairs the words of two images, and tells a moved address from a changed value.
//!
//! Cells have no types. But when a cell holds one value in the old image and another
//! in the new, and both point at the same place in the same word, it is an address.

use super::decode::What;
use super::dictionary::{Dictionary, Word};
use super::format::Operand;
use super::inferred::Reference;
use super::listing::DiffLabels;
use std::collections::HashSet;

/// How many namesakes are tried for a twin, so that thousands of nameless words do not take quadratic time.
const TWIN_WINDOW: usize = 64;

/// What a byte of a word may be the start of.
#[derive(Clone, Copy, PartialEq)]
enum ByteRole {
    Plain,
    MaybeAddress,
    Address,
}

pub(super) struct Relocation<'a> {
    old: &'a Dictionary,
    new: &'a Dictionary,
    /// For each old word, the index of the same word in the new image.
    pub partners: Vec<Option<usize>>,
}

impl<'a> Relocation<'a> {
    pub fn new(old: &'a Dictionary, new: &'a Dictionary) -> Self {
        let mut relocation = Self { old, new, partners: vec![None; old.words.len()] };
        let mut ambiguous = Vec::new();
        for (index, word) in old.words.iter().enumerate() {
            let olds = old.namesakes(old.name(word));
            let news = new.namesakes(old.name(word));
            if olds[0] == index {
                for (&old, &new) in olds.iter().zip(news) {
                    relocation.partners[old] = Some(new);
                }
                if olds.len() != news.len() && !news.is_empty() {
                    ambiguous.push((olds, news));
                }
            }
        }
        for (olds, news) in ambiguous {
            relocation.pair_namesakes(olds, news);
        }
        relocation
    }

    /// Pairs those with the same content first, and then the rest in order.
    fn pair_namesakes(&mut self, olds: &[usize], news: &[usize]) {
        let mut free = news.to_vec();
        for &old in olds {
            self.pair_with_twin(old, &mut free);
        }
        let mut rest = free.into_iter();
        for &old in olds {
            if self.partners[old].is_none() {
                self.partners[old] = rest.next();
            }
        }
    }

    /// Pairs an old word with a free one of the same content.
    /// Each candidate is made the partner while it is tried, since a word may refer to itself.
    fn pair_with_twin(&mut self, old: usize, free: &mut Vec<usize>) {
        for position in 0..free.len().min(TWIN_WINDOW) {
            let new = free[position];
            self.partners[old] = Some(new);
            if self.is_unchanged(&self.old.words[old], &self.new.words[new]) {
                free.remove(position);
                return;
            }
        }
        self.partners[old] = None;
    }

    fn pair_at(&self, address: usize) -> Option<(&Word, &Word)> {
        let index = self.old.index_at(address)?;
        Some((&self.old.words[index], &self.new.words[self.partners[index]?]))
    }

    /// Where an old address may have gone: it keeps its distance from its word's start or end.
    fn destinations(&self, address: u16) -> impl Iterator<Item = u16> {
        let at = usize::from(address);
        let from_start = self.pair_at(at).map(|(old, new)| at + new.start - old.start);
        let from_end =
            self.pair_at(at.wrapping_sub(1)).and_then(|(old, new)| (at + new.end).checked_sub(old.end));
        let outside = if at == self.old.end {
            Some(self.new.end)
        } else {
            self.old.index_at(at).is_none().then_some(at)
        };
        // A book image has a variable that holds its newest header, whichever word that is.
        let newest = |dictionary: &Dictionary| {
            dictionary.words.iter().rfind(|word| !word.name.is_empty()).map(|word| word.start)
        };
        let latest = if self.old.layout.has_subroutines() && newest(self.old) == Some(at) {
            newest(self.new)
        } else {
            None
        };
        [from_start, from_end, outside, latest].into_iter().flatten().map(|at| at as u16)
    }

    pub fn is_unchanged(&self, old: &Word, new: &Word) -> bool {
        if (old.size(), old.flags) != (new.size(), new.flags) || old.end - old.xt != new.end - new.xt {
            return false;
        }
        if (self.old.fields(old), self.old.stored_name(old))
            != (self.new.fields(new), self.new.stored_name(new))
        {
            return false;
        }
        let roles = roles(self.old, old);
        let mut offset = 0;
        while let Some(&role) = roles.get(offset) {
            let before = self.old.cell(old.xt + offset);
            let after = self.new.cell(new.xt + offset);
            let is_relocated = || self.destinations(before).any(|to| to == after);
            let is_spelt = || self.old.spells(old, before) && self.new.spells(new, after);
            match role {
                ByteRole::Address if !is_relocated() => return false,
                ByteRole::Address => offset += 2,
                ByteRole::MaybeAddress if before != after && is_relocated() && !is_spelt() => offset += 2,
                _ if before as u8 != after as u8 => match self.moved_reference(old, new, offset) {
                    Some(size) => offset += size,
                    None => return false,
                },
                _ => offset += 1,
            }
        }
        true
    }

    /// Returns the size of an offset or a token that only moved. A kernel of another design may refer to a word by either.
    fn moved_reference(&self, old: &Word, new: &Word, offset: usize) -> Option<usize> {
        let source = &self.old.outline(old)?.source;
        let addresses = [old.xt + offset, new.xt + offset];
        let reference =
            Reference { old: self.old, new: self.new, partners: &self.partners, source, addresses };
        (*source == self.new.outline(new)?.source).then(|| reference.size_if_moved())?
    }

    /// Names for the old side that agree with the new side's.
    pub fn old_labels(&self) -> Vec<String> {
        let label = |(word, partner): (&Word, &Option<usize>)| match partner {
            Some(index) => self.new.words[*index].label.clone(),
            None if self.new.namesakes(self.old.name(word)).is_empty() => word.label.clone(),
            None => format!("{} (old)", word.label),
        };
        self.old.words.iter().zip(&self.partners).map(label).collect()
    }

    /// Notes on each side which values of a changed word are addresses that only moved.
    pub fn mark_addresses(&self, old: &Word, new: &Word, namings: &mut [DiffLabels; 2]) {
        let before = values(self.old, old);
        let after = values(self.new, new);
        for naming in namings.iter_mut() {
            naming.addresses.clear();
        }
        for &from in before.difference(&after) {
            if let Some(to) = self.destinations(from).find(|to| after.contains(to)) {
                namings[0].addresses.insert(from);
                namings[1].addresses.insert(to);
            }
        }
    }
}

fn values(dictionary: &Dictionary, word: &Word) -> HashSet<u16> {
    let roles = roles(dictionary, word).into_iter().enumerate();
    roles
        .filter(|(_, role)| *role == ByteRole::MaybeAddress)
        .map(|(offset, _)| dictionary.cell(word.xt + offset))
        .collect()
}

fn roles(dictionary: &Dictionary, word: &Word) -> Vec<ByteRole> {
    let mut roles = vec![ByteRole::Plain; word.end - word.xt];
    for item in dictionary.items(word) {
        let at = item.at - word.xt;
        match item.what {
            What::Instruction(instruction) if instruction.inline.is_some() => {
                roles[at + 2] = ByteRole::MaybeAddress
            }
            What::Usual | What::Instruction(_) | What::Text => {}
            What::Value => roles[at] = ByteRole::MaybeAddress,
            What::Does => roles[at] = ByteRole::Address,
            What::Data => roles[at..at + item.length - 1].fill(ByteRole::MaybeAddress),
            What::Call(parts) => {
                roles[at + dictionary.layout.callee_offset()] = ByteRole::Address;
                for (part, operand) in parts {
                    match part.operand() {
                        Operand::None | Operand::String => {}
                        Operand::Number => roles[operand - word.xt] = ByteRole::MaybeAddress,
                        _ => roles[operand - word.xt] = ByteRole::Address,
                    }
                }
            }
        }
    }
    roles
}
