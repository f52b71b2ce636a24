//! The layout of the images that Forthkit's book builds for this machine.
//!
//! Boot code sets registers and jumps. Then come headers: a link to the header before, a length
//! byte whose top bit means immediate, and the name. Calls are machine code.

use super::format::{JUMP_SIZE, cell};
use crate::vm::opcode::*;
use std::ops::Range;

/// The link of the first header.
const NO_LINK: u16 = 0xFFFF;
const IMMEDIATE_BIT: u8 = 0x80;
const NAME_FIELD: usize = 3;
const MAX_BOOT_CODE: usize = 64;
/// In memory nothing tells where the last word ends, but for this many zeros.
const GAP: usize = 32;

/// `r r four sub,  pc r st,` and the first half of a jump, whose target follows.
pub(super) const CALL: [u8; 6] = [0x64, 0xEE, 0x31, 0xE0, 0x21, 0x00];
/// The two stacks take turns at the cells below the end of memory, so each steps over the other.
pub(super) const STACK_STEP: u16 = 4;
pub(super) const DATA_BASE: u16 = 2;
pub(super) const RETURN_BASE: u16 = 0;

pub(super) struct Header {
    pub start: usize,
    pub name: Range<usize>,
    pub is_immediate: bool,
}

/// Whether an image, or the memory of a machine that has booted it, is in this layout.
pub fn is_book(bytes: &[u8]) -> bool {
    first_header(bytes).is_some()
}

fn first_header(bytes: &[u8]) -> Option<Header> {
    let mut at = 0;
    while at < MAX_BOOT_CODE {
        match decode(cell(bytes, at)) {
            (LDC, _) => at += 2,
            (LD, [_, 0, 0]) if at > 0 => {
                return header_at(bytes, at + JUMP_SIZE)
                    .filter(|header| cell(bytes, header.start) == NO_LINK);
            }
            (LD, [_, 0, _]) => at += JUMP_SIZE,
            _ => return None,
        }
    }
    None
}

fn header_at(bytes: &[u8], start: usize) -> Option<Header> {
    let length = *bytes.get(start + NAME_FIELD - 1)?;
    let name = start + NAME_FIELD..start + NAME_FIELD + usize::from(length & !IMMEDIATE_BIT);
    let is_name = !name.is_empty() && bytes.get(name.clone())?.iter().all(|&byte| byte > b' ');
    is_name.then_some(Header { start, name, is_immediate: length & IMMEDIATE_BIT != 0 })
}

/// The headers, oldest first. No cell at a known place holds the newest, so this finds the longest chain.
pub(super) fn headers(bytes: &[u8]) -> Option<Vec<Header>> {
    let first = first_header(bytes)?;
    let mut depths = vec![0_usize; bytes.len()];
    let mut newest = first.start;
    depths[newest] = 1;
    for start in first.name.end..bytes.len() {
        let link = usize::from(cell(bytes, start));
        let follows = |older: Header| older.name.end <= start && header_at(bytes, start).is_some();
        if link < start && depths[link] > 0 && header_at(bytes, link).is_some_and(follows) {
            depths[start] = depths[link] + 1;
            if depths[start] > depths[newest] {
                newest = start;
            }
        }
    }
    let older = |&start: &usize| (start != first.start).then(|| cell(bytes, start).into());
    let mut headers: Vec<_> =
        std::iter::successors(Some(newest), older).map_while(|at| header_at(bytes, at)).collect();
    headers.reverse();
    Some(headers)
}

/// Returns where the boot code jumps to, which is often code with no header after some word.
pub(super) fn start_code(bytes: &[u8]) -> Option<usize> {
    Some(cell(bytes, first_header(bytes)?.start - 2).into())
}

/// Where the word that starts at `xt` ends, if it is the last in a machine's memory.
pub(super) fn end_in_memory(memory: &[u8], xt: usize) -> usize {
    let gap = memory[xt..].windows(GAP).position(|bytes| bytes == [0; GAP]);
    gap.map_or(memory.len(), |gap| xt + gap)
}
