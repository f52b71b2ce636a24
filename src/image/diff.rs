//! What changed between two images, word by word.

use super::dictionary::{Dictionary, Word};
use super::listing::{DiffLabels, ListingLine, bare_listing};
use super::relocation::Relocation;
use super::unified;
use serde::Serialize;
use std::cmp::Reverse;

/// Images up to this size are taken for machine code when they have no dictionary.
const BARE_PROGRAM: usize = 4096;

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct ImageDiff {
    pub name: String,
    pub identical: bool,
    pub old_size: usize,
    pub new_size: usize,
    pub delta: isize,
    pub added: Vec<Change>,
    pub removed: Vec<Change>,
    pub changed: Vec<Change>,
    /// Words that are the same but for their place.
    pub moved: usize,
    /// Words that are the same but for their bucket, which a new hash or word list changes.
    pub rehashed: usize,
    /// Changes to bytes that belong to no word.
    pub outside: Vec<Change>,
    /// Why the images were not compared by word.
    pub fallback: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Change {
    pub name: String,
    /// The name, made unique where several words have it.
    pub label: String,
    pub old_size: usize,
    pub new_size: usize,
    pub delta: isize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub diff: Vec<String>,
    /// Where the word is defined, if the sources are at hand.
    pub file: Option<String>,
    pub line: Option<u32>,
    /// The bytes of the new word at which it starts to differ from the old.
    #[serde(skip)]
    pub addresses: Vec<usize>,
}

impl Change {
    fn new(name: &str, label: &str, [old_size, new_size]: [usize; 2], diff: Vec<String>) -> Self {
        let delta = new_size as isize - old_size as isize;
        Self { name: name.into(), label: label.into(), old_size, new_size, delta, diff, ..Self::default() }
    }
}

/// Returns what changed between two images. A side is `None` where the image does not exist.
pub fn compare(name: &str, old: Option<&[u8]>, new: Option<&[u8]>) -> ImageDiff {
    compare_or_infer(name, old, new, || None)
}

/// Compares two images. If one does not describe itself, `infer` is asked for the words of both.
pub fn compare_or_infer(
    name: &str,
    old: Option<&[u8]>,
    new: Option<&[u8]>,
    infer: impl FnOnce() -> Option<[Dictionary; 2]>,
) -> ImageDiff {
    let before = old.unwrap_or_default();
    let after = new.unwrap_or_default();
    let mut diff = ImageDiff {
        name: name.into(),
        identical: old == new,
        old_size: before.len(),
        new_size: after.len(),
        delta: after.len() as isize - before.len() as isize,
        ..ImageDiff::default()
    };
    if diff.identical {
        return diff;
    }
    let read = |bytes: Option<&[u8]>| bytes.map_or_else(|| Ok(Dictionary::bare(&[])), Dictionary::listable);
    let dictionaries = match (read(old), read(new)) {
        (Ok(old), Ok(new)) => Ok([old, new]),
        (Err(why), _) => infer().ok_or(format!("the old image {why}")),
        (_, Err(why)) => infer().ok_or(format!("the new image {why}")),
    };
    match dictionaries {
        Ok([old, new]) => diff.compare_words(&old, &new),
        Err(why) => diff.compare_plainly(before, after, &why),
    }
    if diff.changes().next().is_none() && diff.moved + diff.rehashed == 0 {
        diff.compare_plainly(before, after, "no word accounts for the difference");
    }
    for changes in [&mut diff.added, &mut diff.removed, &mut diff.changed] {
        changes.sort_by_key(|change| Reverse(change.delta.abs()));
    }
    diff
}

impl ImageDiff {
    /// Returns every change, with the word for what happened to it.
    pub fn changes(&self) -> impl Iterator<Item = (&'static str, &Change)> {
        let groups = [
            ("added", &self.added),
            ("removed", &self.removed),
            ("changed", &self.changed),
            ("outside", &self.outside),
        ];
        groups.into_iter().flat_map(|(what, changes)| changes.iter().map(move |change| (what, change)))
    }

    pub fn drop_listings(&mut self) {
        self.keep_largest(0);
    }

    /// Drops the listings of all but the largest changes, and tells how many that is.
    pub fn keep_largest(&mut self, count: usize) -> usize {
        let groups = [&mut self.changed, &mut self.added, &mut self.removed, &mut self.outside];
        let mut dropped = 0;
        for change in groups.into_iter().flatten().skip(count) {
            change.diff.clear();
            dropped += 1;
        }
        dropped
    }

    fn compare_plainly(&mut self, old: &[u8], new: &[u8], why: &str) {
        let (kind, lines) = if old.len().max(new.len()) <= BARE_PROGRAM {
            ("instruction", unified::of_listings(&bare_listing(old), &bare_listing(new)))
        } else {
            ("byte", unified::of_bytes(old, new))
        };
        self.fallback = Some(format!("{why}, so this is a plain {kind} diff"));
        self.outside.push(Change::new("whole image", "whole image", [old.len(), new.len()], lines));
    }

    fn compare_words(&mut self, old: &Dictionary, new: &Dictionary) {
        let relocation = Relocation::new(old, new);
        let mut namings =
            [DiffLabels { labels: relocation.old_labels(), ..DiffLabels::default() }, DiffLabels::default()];
        self.compare_outside(old, new, &namings);

        let mut is_added = vec![true; new.words.len()];
        for (word, partner) in old.words.iter().zip(&relocation.partners) {
            let Some(index) = *partner else {
                let lines = unified::of_listings(&old.listing(word), &[]);
                self.removed.push(change(old, word, [word.size(), 0], lines));
                continue;
            };
            is_added[index] = false;
            let partner = &new.words[index];
            if relocation.is_unchanged(word, partner) {
                self.moved += usize::from(word.start != partner.start);
                self.rehashed += usize::from(word.bucket != partner.bucket);
            } else {
                relocation.mark_addresses(word, partner, &mut namings);
                self.changed.push(changed_word([(old, word), (new, partner)], &namings));
            }
        }
        for (word, _) in new.words.iter().zip(is_added).filter(|(_, is_added)| *is_added) {
            let lines = unified::of_listings(&[], &new.listing(word));
            self.added.push(change(new, word, [0, word.size()], lines));
        }
    }

    fn compare_outside(&mut self, old: &Dictionary, new: &Dictionary, namings: &[DiffLabels; 2]) {
        let regions = old.outside_with(&namings[0]).into_iter().zip(new.outside_with(&namings[1]));
        for ((region, before), (_, after)) in regions {
            let size = |lines: &[ListingLine]| lines.iter().map(|line| line.extent.len()).sum();
            let lines = unified::of_listings(&before, &after);
            if !lines.is_empty() {
                self.outside.push(Change::new(region, region, [size(&before), size(&after)], lines));
            }
        }
    }
}

fn change(dictionary: &Dictionary, word: &Word, sizes: [usize; 2], lines: Vec<String>) -> Change {
    Change::new(&dictionary.name_text(word), &word.label, sizes, lines)
}

/// Falls back to the bytes where the decompiled form does not show the change.
fn changed_word(sides: [(&Dictionary, &Word); 2], namings: &[DiffLabels; 2]) -> Change {
    let [(old, before), (new, after)] = sides;
    let listings = [old.listing_with(before, &namings[0]), new.listing_with(after, &namings[1])];
    let (mut lines, mut addresses) = unified::with_addresses(&listings[0], &listings[1]);
    if lines.is_empty() {
        lines = unified::of_bytes(&old.bytes[before.start..before.end], &new.bytes[after.start..after.end]);
        addresses.push(after.start);
    }
    Change { addresses, ..change(new, after, [before.size(), after.size()], lines) }
}
