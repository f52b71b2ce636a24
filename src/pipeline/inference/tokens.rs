//! Finds the threads whose tokens are single bytes, and the name that each byte stands for.

use crate::hosts::HostConstant;
use crate::image::{Byte, Naming, Outline};
use std::collections::HashMap;

/// A thread has at least this many tokens that are named in its source.
const LEAST_TOKENS: usize = 2;
/// A byte that holds a word's token is looked for among this many of its header.
const HEADER_BYTES: usize = 8;

/// One guess at the token of each name.
type Numbering = HashMap<String, u8>;

/// Gives each definition the numbering that explains most of its data, if one explains at least half.
pub fn name_tokens(image: &[u8], kinds: &[Byte], constants: &[HostConstant], outlines: &mut [Outline]) {
    let numberings = numberings(image, kinds, constants, outlines);
    let ends: Vec<usize> = outlines.iter().skip(1).map(|next| next.start).chain([image.len()]).collect();
    for (outline, end) in outlines.iter_mut().zip(ends) {
        let body = outline.entry.min(end)..end;
        // The data of an instruction follows its opcode.
        let after_code = body.clone().rfind(|&at| kinds[at] == Byte::Opcode).map_or(body.start, |at| at + 2);
        let data: Vec<u8> =
            (after_code..end).filter(|&at| kinds[at] == Byte::Data).map(|at| image[at]).collect();
        let used = |numbering: &Numbering| -> HashMap<u8, String> {
            let token = |name: &String| Some((*numbering.get(&name.to_lowercase())?, name.clone()));
            let own = String::from_utf8_lossy(outline.key()).into_owned();
            outline.source.iter().filter(|name| **name != own).filter_map(token).collect()
        };
        // A cell has a 0 in it too often for that to tell anything.
        let explained = |tokens: &HashMap<u8, String>| {
            data.iter().filter(|&byte| *byte != 0 && tokens.contains_key(byte)).count()
        };
        let best = numberings.iter().map(used).rev().max_by_key(explained).unwrap_or_default();
        let others = data.iter().filter(|byte| !best.contains_key(byte)).count();
        let has_zeros_between = data.chunks(2).all(|cell| cell.get(1) == Some(&0));
        if explained(&best) >= LEAST_TOKENS && explained(&best) >= others && !has_zeros_between {
            outline.tokens = best;
        }
    }
}

/// A token may be a constant of the source, a byte of the word's header, or the word's number or its offset in a table.
fn numberings(
    image: &[u8],
    kinds: &[Byte],
    constants: &[HostConstant],
    outlines: &[Outline],
) -> Vec<Numbering> {
    let headed: Vec<&Outline> =
        outlines.iter().filter(|outline| matches!(outline.naming, Naming::Header { .. })).collect();
    let by = |token: &dyn Fn(usize, &Outline) -> Option<u8>| -> Numbering {
        let name = |outline: &Outline| String::from_utf8_lossy(outline.key()).to_lowercase();
        headed
            .iter()
            .enumerate()
            .filter_map(|(index, outline)| Some((name(outline), token(index, outline)?)))
            .collect()
    };
    let constant = |constant: &HostConstant| Some((constant.name.clone(), constant.value.try_into().ok()?));
    let mut numberings = vec![constants.iter().filter_map(constant).collect()];
    for field in 0..HEADER_BYTES {
        let byte = |outline: &Outline| {
            (outline.start..outline.entry + 1).filter(|&at| kinds.get(at) == Some(&Byte::Data)).nth(field)
        };
        numberings.push(by(&|_, outline| Some(image[byte(outline)?])));
    }
    for (first, size) in [(0, 1), (1, 1), (0, 2), (1, 2)] {
        numberings.push(by(&|index, _| ((index + first) * size).try_into().ok()));
    }
    numberings
}
