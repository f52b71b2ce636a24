//! Names the mistake behind an exception. `ports/web/advice.js` does the same for the page.

use super::sources::word_names;
use crate::image::Dictionary;
use crate::runtime::{Throw, floats};
use crate::source::{SourceLine, StructureMistake, Unfinished, hints, libraries_by_word, nearest};
use crate::vm::Machine;
use std::sync::Arc;

/// Returns what the open definition lacks, given the last lines that were read.
pub fn structure_mistake(
    throw: Throw,
    machine: &Machine,
    lines: &[Arc<SourceLine>],
) -> Option<StructureMistake> {
    let dictionary = Dictionary::running(&machine.memory[..]).ok()?;
    let name = dictionary.name_text(dictionary.unfinished_word(machine)?);
    if throw == Throw::UNEXPECTED_END {
        return Some(Unfinished::find(lines, &name, usize::MAX)?.at_end());
    }
    let (input, stop) = dictionary.input(machine)?;
    let last = lines.last()?;
    if input != last.text.as_bytes() {
        return None;
    }
    let unfinished = Unfinished::find(lines, &name, stop)?;
    if [Throw::UNDEFINED_WORD, Throw::CONTROL_MISMATCH].contains(&throw)
        && let Some(mistake) = unfinished.swallowed_end()
    {
        return Some(mistake);
    }
    match throw {
        Throw::UNDEFINED_WORD => unfinished.at_undefined_word(),
        Throw::CONTROL_MISMATCH => {
            let fence = dictionary.fence(&machine.memory[..])?;
            let libraries = libraries_by_word();
            let is_macro = |name: &str| {
                dictionary.named(name.as_bytes()).any(|word| word.xt > fence && word.is_immediate())
                    && !libraries.contains_key(name)
            };
            let (mark, mistake) = unfinished.first_mismatch(&is_macro)?;
            (mark.line == *last && mark.bytes.start == stop).then_some(mistake)
        }
        _ => None,
    }
}

/// Returns a line of advice on an exception, which may be about a name.
pub fn hint(throw: Throw, name: &str, line: &str, machine: &Machine) -> Option<String> {
    match throw {
        Throw::STACK_UNDERFLOW => hints::infix(hints::INFIX, line),
        _ if name.is_empty() => None,
        Throw::UNDEFINED_WORD => name_hint(name, machine),
        Throw::COMPILE_ONLY_WORD => Some(String::from(match name {
            "exit" => hints::EXIT,
            ";" => hints::NO_DEFINITION,
            _ => hints::COMPILE_ONLY,
        })),
        _ => None,
    }
}

/// Returns what may be wrong with a name that is no word.
pub fn name_hint(name: &str, machine: &Machine) -> Option<String> {
    if let Some(odd) =
        name.chars().find(|&c| !c.is_ascii() && c.is_whitespace() || hints::ZERO_WIDTH.contains(c))
    {
        let what = if odd == '\u{A0}' { hints::NO_BREAK } else { hints::UNSEEN };
        return Some(hints::fill(hints::INVISIBLE, &[&format!("{:04X}", u32::from(odd)), what]));
    }
    let dictionary = Dictionary::running_or_bare(&machine.memory[..]);
    if dictionary.unfinished_word(machine).is_some_and(|word| dictionary.name_text(word) == name) {
        return Some(hints::fill(hints::STILL_OPEN, &[name]));
    }
    if let Some(library) = libraries_by_word().get(name) {
        return Some(hints::fill(hints::IN_LIBRARY, &[name, library]));
    }
    if floats::parse_literal(name).is_some() {
        return Some(hints::FLOAT_LITERAL.into());
    }
    let known = word_names(&machine.memory[..]);
    if name.contains('.') && name.parse::<f64>().is_ok() {
        let remedy = if known.iter().any(|known| known == "f+") { "" } else { hints::NO_FLOATS_YET };
        return Some(hints::fill(hints::DECIMAL_POINT, &[name]) + remedy);
    }
    let near = || Some(hints::fill(hints::NEAREST, &[&nearest(name, known.iter().map(String::as_str))?]));
    hints::by_shape(name).or_else(near)
}
