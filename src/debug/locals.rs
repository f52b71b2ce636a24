//! The locals and loop indexes of a running definition.
//!
//! The image keeps no names of locals, so they are read from the definition's source.

use super::inspector::{Frame, Inspector};
use crate::image::Role;
use crate::image::format::BODY_FIELD;
use crate::source::{Locals, tokens_of};
use crate::vm::Machine;

const LOOP_NAMES: [&str; 3] = ["i", "j", "k"];
/// From the top of the return stack, a frame is its release, the outer frame, its own end, and then the values.
const FRAME_HEAD: usize = 3;

pub struct Local {
    pub name: String,
    pub home: Home,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Home {
    Cell(u16),
    /// A loop keeps its index less its limit: the innermost in a register, and the others in a cell.
    Index {
        lap_cell: Option<u16>,
        limit: u16,
    },
    /// This kernel keeps the index in a way of its own.
    Unknown,
}

impl Local {
    pub fn value(&self, inspector: &Inspector, machine: &Machine) -> Option<u16> {
        match self.home {
            Home::Cell(address) => Some(machine.cell(address)),
            Home::Index { lap_cell, limit } => {
                let lap = lap_cell.map_or(inspector.register(machine, Role::Lap), |cell| machine.cell(cell));
                Some(lap.wrapping_add(limit))
            }
            Home::Unknown => None,
        }
    }
}

/// Returns the locals and loop indexes of a running definition.
/// `source` is the definition's text up to where it is running. `chain` ends with its frame.
pub fn locals(inspector: &Inspector, machine: &Machine, chain: &[Frame], source: &str) -> Vec<Local> {
    let Some((frame, inner)) = chain.split_last() else { return Vec::new() };
    let (loops, slots) = split_cells(inspector, machine, frame);
    let names = Some(declared_names(source)).filter(|names| names.len() <= slots.len()).unwrap_or_default();
    let name = |slot: usize| names.get(slot).cloned().unwrap_or_else(|| format!("local {slot}"));
    let declared =
        slots.iter().enumerate().map(|(slot, &cell)| Local { name: name(slot), home: Home::Cell(cell) });

    // The registers hold the innermost loop of all, and each loop has saved the one around it.
    let open_loops = |frame: &Frame| inspector.dictionary.open_loops(frame.word, frame.address.into());
    let count = open_loops(frame);
    let mut homes = Vec::new();
    if inspector.dictionary.has_loops_in_registers() && inner.iter().all(|frame| open_loops(frame) == 0) {
        homes.push(Home::Index { lap_cell: None, limit: inspector.register(machine, Role::Limit) });
        let outer = if loops.len() == 2 * count { loops.as_chunks().0 } else { &[] };
        homes.extend(
            outer.iter().map(|&[lap, limit]| Home::Index { lap_cell: Some(lap), limit: machine.cell(limit) }),
        );
    }
    homes.resize(count, Home::Unknown);
    let indexes = LOOP_NAMES.iter().zip(homes).map(|(&name, home)| Local { name: name.into(), home });
    declared.chain(indexes).collect()
}

/// The addresses of what a definition keeps above its locals, and of those.
pub fn split_cells<'a>(inspector: &Inspector, machine: &Machine, frame: &'a Frame) -> (&'a [u16], &'a [u16]) {
    let release = inspector.xt("release").map(|xt| xt.wrapping_add(BODY_FIELD as u16));
    let split = frame.cells.iter().position(|&cell| Some(machine.cell(cell)) == release);
    let (loops, declared) = frame.cells.split_at(split.unwrap_or(frame.cells.len()));
    (loops, declared.get(FRAME_HEAD..).unwrap_or_default())
}

/// Returns the names of a definition's locals, in the order of their slots.
pub fn declared_names(source: &str) -> Vec<String> {
    let mut locals = Locals::default();
    for token in tokens_of(source).iter().filter(|token| token.is_name()).take_while(|token| !token.is(";")) {
        locals.declaration(&token.text.to_ascii_lowercase(), ());
    }
    locals.slots
}
