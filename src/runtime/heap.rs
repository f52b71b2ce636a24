//! Tells what a saved image leaves behind in the heap, whose chunks `docs/image-format.md` lays out.

use crate::image::Dictionary;
use crate::vm::Machine;

const HEAP_END: u16 = 0xE800;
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
