//! What a trace knows of memory while it is recorded, so that it need not load or store it again.

use super::stacks::{REACH, surroundings};
use super::trace::{Exit, Step};
use super::values::{Graph, Id, Node, Value, Width};

#[derive(Default)]
pub struct Memory {
    pub steps: Vec<Step>,
    /// The inputs that are stack pointers, each with its window.
    pub windows: Vec<(Id, u16)>,
    /// Addresses, and what their cells hold.
    known: Vec<(Value, Value)>,
    /// The loads since the last store.
    fresh_loads: Vec<Value>,
    /// What the cell one byte above the last store held before it.
    overlapped: Option<Value>,
}

impl Memory {
    pub fn window_of(&self, address: Value) -> Option<u16> {
        let &(_, window) = self.windows.iter().find(|(id, _)| Some(*id) == address.node)?;
        is_within_reach(address).then_some(window)
    }

    fn may_overlap(&self, one: Value, other: Value) -> bool {
        if one.node == other.node {
            return one.offset.wrapping_sub(other.offset).wrapping_add(1) <= 2;
        }
        let is_near = |window, address: Value| {
            address.known().is_none_or(|at| surroundings(window).contains(&at.into()))
        };
        match (self.window_of(one), self.window_of(other)) {
            (Some(_), Some(_)) => false,
            (Some(window), None) => is_near(window, other),
            (None, Some(window)) => is_near(window, one),
            (None, None) => true,
        }
    }

    fn content(&self, address: Value) -> Option<Value> {
        self.known.iter().find(|(at, _)| *at == address).map(|(_, value)| *value)
    }

    pub fn load(&mut self, graph: &mut Graph, address: Value) -> Value {
        if let Some(value) = self.content(address) {
            return value;
        }
        let value = self.define(graph, Node::Load(address, Width::Cell));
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
            self.steps.push(Step::Define(id));
        }
        value
    }

    pub fn store(&mut self, graph: &Graph, address: Value, value: Value, exit: Exit) {
        if self.content(address) == Some(value) {
            return;
        }
        let restores = self.overlapped == Some(value);
        match self.steps.last_mut() {
            // A cell is stored, and then what its high byte covered is put back: that is a store of one byte.
            Some(Step::Store { address: below, width, exit: Some(_), .. })
                if restores && below.plus(1) == address =>
            {
                *width = Width::Byte;
                self.overlapped = None;
            }
            _ => {
                self.overlapped = self.content(address.plus(1));
                let exit = self.window_of(address).is_none().then_some(exit);
                if exit.is_none() {
                    self.drop_store(graph, address);
                }
                self.steps.push(Step::Store { address, value, width: Width::Cell, exit });
            }
        }
        let known = std::mem::take(&mut self.known);
        self.known = known.into_iter().filter(|(at, _)| !self.may_overlap(*at, address)).collect();
        self.known.push((address, value));
        self.fresh_loads.clear();
    }

    /// Drops the last store to an address, if no load or exit since can have seen it.
    fn drop_store(&mut self, graph: &Graph, address: Value) {
        let is_last_word = |step: &Step| match step {
            Step::Define(id) => {
                matches!(graph.nodes[usize::from(*id)], Node::Load(at, _) if self.may_overlap(at, address))
            }
            Step::Store { address: at, exit: None, .. } => *at == address,
            _ => true,
        };
        if let Some(index) = self.steps.iter().rposition(is_last_word)
            && matches!(self.steps[index], Step::Store { exit: None, .. })
        {
            self.steps.remove(index);
        }
    }
}

pub fn is_within_reach(address: Value) -> bool {
    (address.offset as i16).unsigned_abs() <= REACH
}
