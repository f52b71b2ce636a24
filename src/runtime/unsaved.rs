//! Tells what a saved image leaves behind: all that lies above the dictionary. `docs/image-format.md` lays out the heap's chunks.

use crate::image::format::{Kind, THREAD_FIELD};
use crate::image::{Dictionary, Role, Word};
use crate::vm::Machine;
use std::ops::Range;

const HEAP_END: u16 = 0xE800;
const STRING_BUFFERS: Range<u16> = HEAP_END..HEAP_END + 1024;
const TIB_SIZE: u16 = 1024;
/// Where a string's length lies beside its address: after `2,` or `, ,`, and after two literals.
const LENGTH_OFFSETS: [i16; 3] = [-2, 2, 4];
/// Data of more bytes, such as a picture, is likelier to hold such an address by chance than to be a table of strings.
const LARGE_TABLE: usize = 512;
const PAD_SIZE: usize = 256;
const DECIMAL: u16 = 10;
/// The low bit of a chunk's size.
const IN_USE: u16 = 1;
const CELL: u16 = 2;
/// The system's cells that hold chunks of its own, each as a constant and an offset: the block buffers, the command
/// line, and the block that is being loaded.
const OWNERS: [(&str, u16); 4] = [("buffers", 0), ("buffers", CELL), ("arguments", 0), ("'source", CELL)];

/// The line of warning for saving a machine's dictionary now, if the program has anything in the heap.
pub(super) fn heap_warning(machine: &Machine) -> Option<String> {
    let bytes = programs_bytes(machine).filter(|&bytes| bytes > 0)?;
    let remedy = "use allot for data that must last, or allocate it when the program starts";
    Some(format!("warning: the heap holds {bytes} bytes, which an image does not keep: {remedy}\n"))
}

/// Returns a warning for each other thing that a program has left when its files have loaded, and that an export lacks.
pub(super) fn other_warnings(machine: &Machine, open_files: &[String]) -> Vec<String> {
    let Ok(dictionary) = Dictionary::running(&machine.memory[..]) else { return Vec::new() };
    let mut warnings = Vec::new();
    let mut lost = |what: String, remedy: &str| {
        warnings.push(format!("warning: {what}, which an image does not keep: {remedy}\n"));
    };
    for word in holders_of_strings(machine, &dictionary) {
        let what = format!("{} holds a string from outside a definition", dictionary.name_text(word));
        lost(what, r#"copy it to the dictionary, or write it in a definition, as in : text s" hello" ;"#);
    }
    if let Some(items @ 1..) = stack_depth(machine, &dictionary) {
        let noun = if items == 1 { "item" } else { "items" };
        lost(
            format!("the stack holds {items} {noun}"),
            "drop what is not needed, and put the rest in constants",
        );
    }
    let pad = dictionary.constant("pad").and_then(|pad| machine.memory[usize::from(pad)..].get(..PAD_SIZE));
    if pad.is_some_and(|pad| pad.iter().any(|&byte| byte != 0)) {
        lost("pad holds data".into(), "if the program needs it, use a buffer: of your own");
    }
    if let Some(base) = dictionary.constant("base").map(|base| machine.cell(base))
        && base != DECIMAL
    {
        lost(format!("the base is {base}"), "end with decimal, and set the base when the program starts");
    }
    if dictionary.constant("arguments").is_some_and(|arguments| machine.cell(arguments) != 0) {
        lost(
            "the arguments have been read".into(),
            "read them when the program starts, in the word that --main names",
        );
    }
    for name in open_files {
        lost(format!("{name} is an open file"), "close it, and open it when the program starts");
    }
    warnings
}

/// Returns the items on the stack of a system that has halted. Its status has pushed each of them into memory.
fn stack_depth(machine: &Machine, dictionary: &Dictionary) -> Option<u16> {
    let pointer = machine.registers[dictionary.registers.number(Role::Data)];
    (dictionary.constant("sp0")?.checked_sub(pointer)? / CELL).checked_sub(1)
}

/// Returns the program's words that hold the address of some transient text.
fn holders_of_strings<'a>(machine: &Machine, dictionary: &'a Dictionary) -> Vec<&'a Word> {
    let fence = dictionary.fence(&machine.memory[..]);
    let [sp0, pad, tib] = ["sp0", "pad", "tib"].map(|name| dictionary.constant(name).unwrap_or_default());
    let is_text = |address: u16| machine.memory[usize::from(address)] != 0;
    let is_string = |at: usize| {
        let address = machine.cell(at as u16);
        let is_its_length = |offset: i16| {
            let length = machine.cell((at as u16).wrapping_add_signed(offset));
            (1..=TIB_SIZE).contains(&length) && (0..length).all(|index| is_text(address.wrapping_add(index)))
        };
        // The text of `word` and of `#>` lies between the stack and `pad`.
        let is_in_buffer =
            STRING_BUFFERS.contains(&address) || address > sp0.saturating_add(CELL) && address < pad;
        // The input line is always in use, and its addresses are common negative numbers, so it takes a length too.
        let is_in_line =
            tib != 0 && address.wrapping_sub(tib) < TIB_SIZE && LENGTH_OFFSETS.into_iter().any(is_its_length);
        is_in_buffer && is_text(address) || is_in_line
    };
    let is_programs = |word: &&Word| fence.is_some_and(|fence| word.xt > fence);
    // An instruction can look like such an address, so the code that enters a thread is left out.
    let data = |word: &Word| match word.kind() {
        Kind::Colon => word.xt + THREAD_FIELD..word.end,
        _ if word.body().len() > LARGE_TABLE => 0..0,
        _ => word.body(),
    };
    let holds_one = |word: &&Word| data(word).step_by(CELL.into()).any(is_string);
    dictionary.words.iter().filter(is_programs).filter(holds_one).collect()
}

/// Returns `None` for a heap that is laid out in another way.
fn programs_bytes(machine: &Machine) -> Option<u16> {
    let dictionary = Dictionary::running(&machine.memory[..]).ok()?;
    let held = |name, offset| Some(machine.cell(dictionary.constant(name)?.wrapping_add(offset)));
    let systems: Vec<u16> = OWNERS.iter().filter_map(|&(name, offset)| held(name, offset)).collect();
    let mut bytes = 0;
    let mut chunk = held("ceiling", 0)?;
    while chunk < HEAP_END {
        let head = machine.cell(chunk);
        let data = chunk + CELL;
        let size = (head & !IN_USE).checked_sub(CELL)?;
        chunk = data.checked_add(size)?;
        if head & IN_USE != 0 && !systems.contains(&data) {
            bytes += size;
        }
    }
    (chunk == HEAP_END).then_some(bytes)
}
