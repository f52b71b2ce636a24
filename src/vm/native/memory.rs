//! What a trace knows of memory while it is recorded, so that it need not load or store it again.

use super::confinement::{CELL, Confinement};
use super::stacks::{REACH, surroundings};
use super::trace::{NativeExit, TraceStep};
use super::values::{Graph, Id, Node, Operator, Value, Width};
use std::ops::Range;

/// After a longer reply, nothing is known.
const MAX_REPLY: u16 = 8;

#[derive(Default)]
pub struct KnownMemory {
    pub steps: Vec<TraceStep>,
    /// The inputs that are stack pointers, each with its window.
    pub windows: Vec<(Id, u16)>,
    /// Addresses, and what their cells hold.
    known: Vec<(Value, Value)>,
    /// The loads since the last store.
    fresh_loads: Vec<Value>,
    /// What the cell one byte above the last store held before it.
    overlapped: Option<Value>,
    pub confinements: Vec<Confinement>,
}

impl KnownMemory {
    pub fn window_of(&self, address: Value) -> Option<u16> {
        let &(_, window) = self.windows.iter().find(|(id, _)| Some(*id) == address.node)?;
        is_within_reach(address).then_some(window)
    }

    /// The range in which the cell at an address lies, if any is known.
    fn extent(&self, address: Value) -> Option<Range<usize>> {
        if let Some(at) = address.known() {
            return (at < u16::MAX).then(|| usize::from(at)..usize::from(at) + CELL);
        }
        if let Some(window) = self.window_of(address) {
            return Some(surroundings(window));
        }
        self.confinements.iter().find(|each| each.holds(address)).map(|each| each.gap.clone())
    }

    /// The same address in the form that needs the fewest checks.
    fn direct(&mut self, address: Value) -> Option<Value> {
        self.confinements.iter_mut().find_map(|each| each.admit(address))
    }

    /// Whether nothing is known of where a store goes, though it goes to no stack now.
    pub fn is_loose(&mut self, address: Value, now: u16) -> bool {
        let is_on_a_stack =
            self.windows.iter().any(|&(_, window)| surroundings(window).contains(&now.into()));
        address.node.is_some() && now < u16::MAX - 1 && !is_on_a_stack && self.direct(address).is_none()
    }

    /// Adds the guard of a new confinement.
    pub fn confine(&mut self, graph: &mut Graph, address: Value, now: u16, exit: NativeExit) {
        let Some(base) = graph.add(Node::Binary(Operator::And, address, Value::constant(u16::MAX))).node
        else {
            return;
        };
        let confinement = Confinement::new(address, now, base, self.gap_around(now));
        self.steps.push(TraceStep::Guard { test: confinement.test(), outcome: true, exit });
        self.confinements.push(confinement);
    }

    /// Returns the steps, with the guard of each confinement made to hold all that it has admitted.
    pub fn into_steps(mut self) -> Vec<TraceStep> {
        for step in &mut self.steps {
            if let TraceStep::Guard { test, .. } = step
                && let Some(confinement) =
                    self.confinements.iter().find(|each| Some(each.base) == test.0.node)
            {
                *test = confinement.test();
            }
        }
        self.steps
    }

    /// The range around a cell that holds no stack, no other known cell at a known address, and not the last byte.
    fn gap_around(&self, address: u16) -> Range<usize> {
        let inner = usize::from(address)..usize::from(address) + CELL;
        let cells =
            self.known.iter().filter(|(at, _)| at.node.is_none()).filter_map(|&(at, _)| self.extent(at));
        let stacks = self.windows.iter().map(|&(_, window)| surroundings(window));
        let mut gap = 0..usize::from(u16::MAX);
        for taken in cells.chain(stacks) {
            if taken.end <= inner.start {
                gap.start = gap.start.max(taken.end);
            } else if taken.start >= inner.end {
                gap.end = gap.end.min(taken.start);
            }
        }
        gap
    }

    fn may_touch(&self, address: Value, range: &Range<usize>) -> bool {
        self.extent(address).is_none_or(|own| own.start < range.end && range.start < own.end)
    }

    fn may_overlap(&self, one: Value, other: Value) -> bool {
        if one.node == other.node {
            return one.offset.wrapping_sub(other.offset).wrapping_add(1) <= 2;
        }
        self.extent(other).is_none_or(|range| self.may_touch(one, &range))
    }

    fn content(&self, address: Value) -> Option<Value> {
        self.known.iter().find(|(at, _)| *at == address).map(|(_, value)| *value)
    }

    pub fn load(&mut self, graph: &mut Graph, address: Value) -> Value {
        if let Some(value) = self.content(address) {
            return value;
        }
        let direct = self.direct(address).unwrap_or(address);
        let value = self.define(graph, Node::Load(direct, Width::Cell));
        self.known.push((address, value));
        self.fresh_loads.push(value);
        value
    }

    /// The low byte of a cell that has just been loaded. Loading that alone need not wait for a store beside it.
    pub fn low_byte(&mut self, graph: &mut Graph, cell: Value) -> Option<Value> {
        let Node::Load(address, _) = graph.node(cell)? else { return None };
        if !self.fresh_loads.contains(&cell) {
            return None;
        }
        Some(self.define(graph, Node::Load(address, Width::Byte)))
    }

    fn define(&mut self, graph: &mut Graph, node: Node) -> Value {
        let value = graph.add(node);
        if let Some(id) = value.node {
            self.steps.push(TraceStep::Define(id));
        }
        value
    }

    /// Records a store. A store in a window needs no exit.
    pub fn store(&mut self, graph: &Graph, address: Value, value: Value, exit: Option<NativeExit>) {
        if self.content(address) == Some(value) {
            return;
        }
        let direct = self.direct(address).unwrap_or(address);
        let restores = self.overlapped == Some(value);
        match self.steps.last_mut() {
            // A cell is stored, and then what its high byte covered is put back: that is a store of one byte.
            Some(TraceStep::Store { address: below, width, exit: Some(_), .. })
                if restores && below.plus(1) == direct =>
            {
                *width = Width::Byte;
                self.overlapped = None;
            }
            _ => {
                self.overlapped = self.content(address.plus(1));
                if exit.is_none() {
                    self.drop_store(graph, address);
                }
                self.steps.push(TraceStep::Store { address: direct, value, width: Width::Cell, exit });
            }
        }
        let mut known = std::mem::take(&mut self.known);
        known.retain(|(at, _)| !self.may_overlap(*at, address));
        self.known = known;
        self.known.push((address, value));
        self.fresh_loads.clear();
    }

    /// Records a call of the host.
    /// The host may store only near where it did while the trace was recorded, so the rest stays known.
    pub fn exchange(&mut self, registers: [Value; 5], stored: Option<u16>, exit: NativeExit) {
        let free = stored.map_or(0..0, |address| self.gap_around(address));
        let [first, last] = if free.is_empty() { [1, 0] } else { [free.start as u16, (free.end - 1) as u16] };
        let [block, request, request_size, reply, reply_size] = registers;
        let operands =
            [block, request, request_size, reply, reply_size, Value::constant(first), Value::constant(last)];
        self.steps.push(TraceStep::Exchange { operands, exit });

        let reply_size = reply_size.known().filter(|&size| size <= MAX_REPLY);
        let is_spared = |at: Value| {
            (free.is_empty() || !self.may_touch(at, &free))
                && reply_size.is_some_and(|size| {
                    (0..size).step_by(CELL).all(|offset| !self.may_overlap(at, reply.plus(offset)))
                })
        };
        self.known = self.known.iter().copied().filter(|&(at, _)| is_spared(at)).collect();
        self.fresh_loads.clear();
    }

    /// Drops the last store to an address, if no load or exit since can have seen it.
    fn drop_store(&mut self, graph: &Graph, address: Value) {
        let is_last_word = |step: &TraceStep| match step {
            TraceStep::Define(id) => {
                matches!(graph.nodes[usize::from(*id)], Node::Load(at, _) if self.may_overlap(at, address))
            }
            TraceStep::Store { address: at, exit: None, .. } => *at == address,
            _ => true,
        };
        if let Some(index) = self.steps.iter().rposition(is_last_word)
            && matches!(self.steps[index], TraceStep::Store { exit: None, .. })
        {
            self.steps.remove(index);
        }
    }
}

pub fn is_within_reach(address: Value) -> bool {
    (address.offset as i16).unsigned_abs() <= REACH
}
