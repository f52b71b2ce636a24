//! A recorded trace: what it does to memory, and where it may end.

use super::values::{Graph, Id, Test, Value, Width};

/// What comes after an exit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Onward {
    /// The trace that starts there, if there is one.
    Trace,
    /// The plain machine, for one instruction.
    Plain,
    /// The same, because a stack pointer is outside its window.
    Strayed,
}

/// The exact state of the machine at a place where a trace may end.
#[derive(Clone)]
pub struct NativeExit {
    /// The registers that have changed, but for the two that follow.
    pub writes: Vec<(usize, Value)>,
    pub pc: Value,
    pub cursor: Value,
    /// Instructions completed between the start of the trace and here.
    pub steps: u16,
    pub onward: Onward,
}

impl NativeExit {
    pub fn nodes(&self) -> impl Iterator<Item = Id> {
        self.writes.iter().map(|write| write.1).chain([self.pc, self.cursor]).filter_map(|value| value.node)
    }
}

pub enum TraceStep {
    /// Computes a node. A load happens here, and any other node once it is needed.
    Define(Id),
    /// Takes its exit if the address is watched. With no exit, the address is in a window.
    Store {
        address: Value,
        value: Value,
        width: Width,
        exit: Option<NativeExit>,
    },
    /// Takes its exit unless the test has this outcome.
    Guard {
        test: Test,
        outcome: bool,
        exit: NativeExit,
    },
    /// Takes its exit if the host declines.
    Exchange {
        /// The cells of `Operands`, in order.
        operands: [Value; 7],
        exit: NativeExit,
    },
    Leave(NativeExit),
}

impl TraceStep {
    pub fn exit(&self) -> Option<&NativeExit> {
        match self {
            Self::Define(_) => None,
            Self::Store { exit, .. } => exit.as_ref(),
            Self::Guard { exit, .. } | Self::Exchange { exit, .. } | Self::Leave(exit) => Some(exit),
        }
    }

    /// Visits the nodes that the step needs when it does not take its exit.
    pub fn for_each_operand(&self, graph: &Graph, visit: impl FnMut(Id)) {
        match self {
            Self::Define(id) => graph.nodes[usize::from(*id)].operands().for_each(visit),
            Self::Store { address: left, value: right, .. }
            | Self::Guard { test: Test(left, _, right), .. } => {
                left.node.into_iter().chain(right.node).for_each(visit)
            }
            Self::Exchange { operands, .. } => operands.iter().filter_map(|value| value.node).for_each(visit),
            Self::Leave(exit) => exit.nodes().for_each(visit),
        }
    }
}

pub struct Trace {
    pub graph: Graph,
    pub steps: Vec<TraceStep>,
    /// The stack pointers and the bases of confinements. Guards hold each offset from them that is used inside memory.
    pub bases: Vec<Id>,
}
