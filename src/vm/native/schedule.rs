//! Decides when each value is computed. One that only an exit needs, such as a scratch register
//! or a flag that is tested and dropped, is left for that exit to compute.

use super::trace::{Trace, TraceStep};
use super::values::{Graph, Id, Node};

/// An exit computes no more nodes than this for one register.
const MAX_LEFT: usize = 6;

/// A step, and the nodes that its exit must first compute, each after its operands.
pub type Scheduled = (TraceStep, Vec<Id>);

struct Scheduler<'a> {
    graph: &'a Graph,
    is_defined: Vec<bool>,
    steps: Vec<Scheduled>,
}

pub fn schedule(trace: &mut Trace) -> Vec<Scheduled> {
    let steps = std::mem::take(&mut trace.steps);
    let graph = &trace.graph;
    let is_used = used_nodes(graph, &steps);
    let mut scheduler = Scheduler {
        graph,
        is_defined: vec![false; graph.nodes.len()],
        steps: Vec::with_capacity(steps.len() + graph.nodes.len()),
    };
    for step in steps {
        match step {
            TraceStep::Define(id) if is_used[usize::from(id)] => scheduler.define(id),
            TraceStep::Define(_) => {}
            _ => scheduler.place(step),
        }
    }
    scheduler.steps
}

fn used_nodes(graph: &Graph, steps: &[TraceStep]) -> Vec<bool> {
    let mut is_used = vec![false; graph.nodes.len()];
    for step in steps.iter().filter(|step| !matches!(step, TraceStep::Define(_))) {
        step.for_each_operand(graph, |id| is_used[usize::from(id)] = true);
        for id in step.exit().into_iter().flat_map(|exit| exit.nodes()) {
            is_used[usize::from(id)] = true;
        }
    }
    // A node comes after its operands.
    for (id, node) in graph.nodes.iter().enumerate().rev() {
        if is_used[id] {
            for operand in node.operands() {
                is_used[usize::from(operand)] = true;
            }
        }
    }
    is_used
}

impl Scheduler<'_> {
    fn define(&mut self, id: Id) {
        if self.is_defined[usize::from(id)] {
            return;
        }
        self.is_defined[usize::from(id)] = true;
        for operand in self.graph.nodes[usize::from(id)].operands() {
            self.define(operand);
        }
        self.steps.push((TraceStep::Define(id), Vec::new()));
    }

    fn place(&mut self, step: TraceStep) {
        step.for_each_operand(self.graph, |id| self.define(id));
        let mut left = Vec::new();
        let mut needed = Vec::new();
        for id in step.exit().into_iter().flat_map(|exit| exit.nodes()) {
            if !self.gather(id, &mut needed) {
                self.define(id);
            }
            left.append(&mut needed);
        }
        left.retain(|&id| !self.is_defined[usize::from(id)]);
        left.sort_unstable();
        left.dedup();
        self.steps.push((step, left));
    }

    /// Collects what is still to be computed for a node, and tells whether that is little enough.
    fn gather(&mut self, id: Id, needed: &mut Vec<Id>) -> bool {
        let node = self.graph.nodes[usize::from(id)];
        // An exit overwrites the registers, so it cannot read them.
        if matches!(node, Node::Input(_)) {
            self.define(id);
        }
        if self.is_defined[usize::from(id)] || needed.contains(&id) {
            return true;
        }
        needed.push(id);
        if needed.len() > MAX_LEFT {
            return false;
        }
        for operand in node.operands() {
            if !self.gather(operand, needed) {
                return false;
            }
        }
        true
    }
}
