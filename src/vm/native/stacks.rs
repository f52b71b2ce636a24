//! Registers that the program pushes through, and the *window* of memory that each stays in.
//!
//! A trace checks at its start that such a pointer is in its window. Near it, no cell wraps, none is
//! watched, and none is also on another stack, so those loads and stores need no checks of their own.

use crate::vm::assumptions::Assumptions;
use std::ops::Range;

/// A window is an aligned block of this size, so the higher bits of its pointer are known.
pub const WINDOW: u16 = 1 << 10;
/// How far from its value at the start a trace may follow a pointer.
pub const REACH: u16 = 128;
/// After so many traces have found a pointer outside its window, windows are given up.
const MAX_STRAYS: u32 = 20_000;

#[derive(Default)]
pub struct Stacks {
    /// For each register, the start of its window.
    pub windows: [Option<u16>; 16],
    /// A bit for each register that may not have one.
    refused: u16,
    strays: u32,
}

/// All that may be touched through a pointer in the window that starts here.
pub fn surroundings(window: u16) -> Range<usize> {
    usize::from(window).saturating_sub(2 * usize::from(REACH))
        ..usize::from(window) + usize::from(WINDOW + 2 * REACH)
}

impl Stacks {
    /// Gives a register the window around an address, if that is clear of all else.
    pub fn offer(&mut self, register: usize, address: u16, assumptions: &Assumptions) {
        if self.windows[register].is_some() || self.refused & 1 << register != 0 {
            return;
        }
        let window = address & !(WINDOW - 1);
        let around = surroundings(window);
        let is_apart = |&other: &u16| other.abs_diff(window) > WINDOW;
        let is_unwatched =
            assumptions.watched.get(around).is_some_and(|marks| marks.iter().all(|&mark| mark == 0));
        if window > 0 && is_unwatched && self.windows.iter().flatten().all(is_apart) {
            self.windows[register] = Some(window);
        } else {
            self.refused |= 1 << register;
        }
    }

    /// Takes away each window that has come to hold a byte of these cells, and tells whether all are left.
    pub fn stay_clear(&mut self, cells: &[u16]) -> bool {
        let before = self.refused;
        for (register, window) in self.windows.iter_mut().enumerate() {
            let mut bytes = cells.iter().flat_map(|&cell| [cell, cell.wrapping_add(1)]);
            let is_watched = |start: u16| bytes.any(|at| surroundings(start).contains(&at.into()));
            if window.is_some_and(is_watched) {
                *window = None;
                self.refused |= 1 << register;
            }
        }
        self.refused == before
    }

    /// Counts a pointer that was outside its window, and tells whether the windows are still worth keeping.
    pub fn survive_stray(&mut self) -> bool {
        self.strays += 1;
        if self.strays > MAX_STRAYS {
            *self = Self { refused: u16::MAX, ..Self::default() };
        }
        self.strays > 0
    }
}
