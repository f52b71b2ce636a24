//! Addresses that a guard holds within a *gap* of memory, away from the stacks and the variables in use.
//!
//! A store there leaves all that is outside the gap known, and no cell there wraps. One guard serves every address
//! near the first, since its bounds are worked out when the trace is complete.

use super::stacks::REACH;
use super::values::{Id, Relation, Test, Value};
use std::ops::Range;

pub const CELL: usize = size_of::<u16>();

pub struct Confinement {
    /// The first address, and what it was while the trace was recorded.
    origin: Value,
    now: usize,
    /// The same address with no bits above the low 16, to which offsets can be added at no cost.
    pub base: Id,
    pub gap: Range<usize>,
    /// The offsets from it that have been used.
    lowest: i16,
    highest: i16,
}

impl Confinement {
    pub fn new(origin: Value, now: u16, base: Id, gap: Range<usize>) -> Self {
        Self { origin, now: now.into(), base, gap, lowest: 0, highest: 0 }
    }

    fn offset_of(&self, address: Value) -> Option<i16> {
        if address.node == Some(self.base) {
            return Some(address.offset as i16);
        }
        (address.node == self.origin.node).then_some(address.offset.wrapping_sub(self.origin.offset) as i16)
    }

    pub fn holds(&self, address: Value) -> bool {
        self.offset_of(address).is_some_and(|offset| (self.lowest..=self.highest).contains(&offset))
    }

    /// Makes the guard hold this address too, if it is near and lies in the gap now. Returns it as an offset from the base.
    pub fn admit(&mut self, address: Value) -> Option<Value> {
        let offset = self.offset_of(address).filter(|offset| offset.unsigned_abs() <= REACH)?;
        let at = self.now.checked_add_signed(offset.into())?;
        if at < self.gap.start || at + CELL > self.gap.end {
            return None;
        }
        self.lowest = self.lowest.min(offset);
        self.highest = self.highest.max(offset);
        Some(Value { node: Some(self.base), offset: offset as u16 })
    }

    /// What must hold for every admitted cell to lie in the gap.
    pub fn test(&self) -> Test {
        let span = usize::from(self.highest.abs_diff(self.lowest)) + CELL;
        let offset = (self.lowest as u16).wrapping_sub(self.gap.start as u16);
        let places = self.gap.len() + 1 - span;
        Test(Value { node: Some(self.base), offset }, Relation::Below, Value::constant(places as u16))
    }
}
