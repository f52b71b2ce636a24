//! The locals and loop indexes of a running definition.
//!
//! The image keeps no names of locals, so they are read from the definition's source.

use super::inspector::{Frame, Inspector};
use crate::image::Role;
use crate::image::format::BODY_FIELD;
use crate::vm::Machine;

const LOOP_NAMES: [&str; 3] = ["i", "j", "k"];
/// From the top of the return stack, a frame is its release, the outer frame, its own end, and then the values.
const FRAME_HEAD: usize = 3;
const DOUBLE_CELLS: usize = 2;
const FLOAT_CELLS: usize = 4;

pub struct Local {
    pub name: String,
    pub value: u16,
    pub note: String,
}

/// `source` is the definition's text up to where it is running. `chain` ends with its frame.
pub fn locals(inspector: &Inspector, machine: &Machine, chain: &[Frame], source: &str) -> Vec<Local> {
    let Some((frame, inner)) = chain.split_last() else { return Vec::new() };
    let release = inspector.xt("release").map(|xt| xt.wrapping_add(BODY_FIELD as u16));
    let split = frame.cells.iter().position(|&cell| Some(cell) == release).unwrap_or(frame.cells.len());
    let (loops, declared) = frame.cells.split_at(split);

    let values = declared.get(FRAME_HEAD..).unwrap_or_default();
    let names = Some(declared_names(source)).filter(|names| names.len() <= values.len()).unwrap_or_default();
    let name = |slot: usize| names.get(slot).cloned().unwrap_or_else(|| format!("local {slot}"));
    let mut locals: Vec<Local> = values
        .iter()
        .enumerate()
        .map(|(slot, &value)| Local { name: name(slot), value, note: String::new() })
        .collect();

    // The registers hold the innermost loop of all, and each loop has saved the one around it.
    let open_loops = |frame: &Frame| inspector.dictionary.open_loops(frame.word, frame.address.into());
    if inner.iter().all(|frame| open_loops(frame) == 0) {
        let count = open_loops(frame);
        let innermost = [Role::Lap, Role::Limit].map(|role| inspector.register(machine, role));
        let outer = if loops.len() == 2 * count { loops.as_chunks().0 } else { &[] };
        for (name, [lap, limit]) in LOOP_NAMES.iter().zip([&innermost].into_iter().chain(outer)).take(count) {
            locals.push(Local {
                name: (*name).into(),
                value: lap.wrapping_add(*limit),
                note: format!("  (limit {})", *limit as i16),
            });
        }
    }
    locals
}

/// In the order of their slots. Only `{` adds to the declarations before it.
fn declared_names(source: &str) -> Vec<String> {
    let mut names = Vec::new();
    let lines = source.lines().map(|line| line.split_whitespace().take_while(|word| *word != "\\"));
    let mut words = lines.flatten().map(str::to_ascii_lowercase);
    while let Some(word) = words.next() {
        let mut until = |ends: &[&str]| {
            words.by_ref().take_while(|word| !ends.contains(&word.as_str())).collect::<Vec<_>>()
        };
        match word.as_str() {
            "{:" => names = until(&[":}", "--"]).into_iter().filter(|name| name != "|").collect(),
            "locals|" => names = until(&["|"]).into_iter().rev().collect(),
            "{" => names.extend(typed_names(until(&["}", "--"]))),
            "does>" => names.clear(),
            _ => {}
        }
    }
    names
}

/// A name after `d:` or `f:` takes several slots.
fn typed_names(words: Vec<String>) -> Vec<String> {
    let mut names = Vec::new();
    let mut cells = 1;
    for word in words {
        match word.as_str() {
            "|" | "w:" | "w^" | "c:" => {}
            "d:" => cells = DOUBLE_CELLS,
            "f:" => cells = FLOAT_CELLS,
            _ if cells == 1 => names.push(word),
            _ => {
                names.extend((0..cells).map(|cell| format!("{word}[{cell}]")));
                cells = 1;
            }
        }
    }
    names
}
