//! The values that a trace computes, as a graph that is simplified while it is built.

use crate::vm::assumptions::Multiply;
use crate::vm::machine::{compute, opcode};
use std::collections::HashMap;

/// An index into `Graph::nodes`.
pub type Id = u16;

const ALL_BITS: u16 = u16::MAX;
const SIGN_SHIFT: u16 = 15;

/// A node plus an offset, or with no node a constant. Adding a constant costs nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value {
    pub node: Option<Id>,
    pub offset: u16,
}

impl Value {
    pub fn constant(offset: u16) -> Self {
        Self { node: None, offset }
    }

    pub fn known(self) -> Option<u16> {
        self.node.is_none().then_some(self.offset)
    }

    pub fn plus(self, offset: u16) -> Self {
        Self { offset: self.offset.wrapping_add(offset), ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    And,
    Or,
    Xor,
    Shl,
    Shr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Equal,
    Less,
    /// Less, with both unsigned.
    Below,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Test(pub Value, pub Relation, pub Value);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    Byte,
    Cell,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// What a register of the machine held at the start of the trace.
    Input(usize),
    Binary(Operator, Value, Value),
    /// The first value if the test holds, and else the second.
    Select(Test, Value, Value),
    Load(Value, Width),
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = Id> {
        let nodes = match self {
            Self::Input(_) => [None; 4],
            Self::Binary(_, left, right) => [left.node, right.node, None, None],
            Self::Select(Test(left, _, right), yes, no) => [left.node, right.node, yes.node, no.node],
            Self::Load(address, _) => [address.node, None, None, None],
        };
        nodes.into_iter().flatten()
    }
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    /// All but the loads, so that nothing is computed twice.
    shared: HashMap<Node, Id, Multiply>,
    /// The latest subtraction: its result, and its two operands.
    last_difference: Option<[Value; 3]>,
    /// The tests that guards have decided.
    facts: Vec<(Test, bool)>,
}

impl Graph {
    pub fn add(&mut self, node: Node) -> Value {
        let fresh = self.nodes.len() as Id;
        let id =
            if matches!(node, Node::Load(..)) { fresh } else { *self.shared.entry(node).or_insert(fresh) };
        if id == fresh {
            self.nodes.push(node);
        }
        Value { node: Some(id), offset: 0 }
    }

    /// The node that a value is, with nothing added.
    pub fn node(&self, value: Value) -> Option<Node> {
        if value.offset != 0 {
            return None;
        }
        value.node.map(|id| self.nodes[usize::from(id)])
    }

    /// An instruction from ADD to SHR. The caller rules out a division by zero.
    pub fn arithmetic(&mut self, code: u8, left: Value, right: Value) -> Value {
        if let (Some(left), Some(right)) = (left.known(), right.known()) {
            return Value::constant(compute(code, left, right));
        }
        // A choice between constants stays one, so a flag never hides its test.
        for (choice, other, is_left) in [(left, right, true), (right, left, false)] {
            if code != opcode::DIV
                && let Some((test, arms)) = self.choice(choice)
                && let Some(other) = other.known()
            {
                let arm = |arm| if is_left { compute(code, arm, other) } else { compute(code, other, arm) };
                let [yes, no] = arms.map(arm).map(Value::constant);
                return self.select(test, yes, no);
            }
        }
        match code {
            opcode::ADD => self.sum(left, right),
            opcode::SUB => self.difference(left, right),
            opcode::MUL => self.product(left, right),
            opcode::DIV => self.add(Node::Binary(Operator::Div, left, right)),
            opcode::NAND => self.nand(left, right),
            _ if right.known() == Some(0) => left,
            _ if right.known().is_some_and(|count| count > SIGN_SHIFT) => Value::constant(0),
            opcode::SHL => self.add(Node::Binary(Operator::Shl, left, right)),
            _ => self.shift_right(left, right),
        }
    }

    fn choice(&self, value: Value) -> Option<(Test, [u16; 2])> {
        let Node::Select(test, yes, no) = self.nodes[usize::from(value.node?)] else { return None };
        Some((test, [yes.plus(value.offset).known()?, no.plus(value.offset).known()?]))
    }

    fn sum(&mut self, left: Value, right: Value) -> Value {
        let bare = |value| Value { offset: 0, ..value };
        match (left.known(), right.known()) {
            (Some(offset), _) => right.plus(offset),
            (_, Some(offset)) => left.plus(offset),
            _ => self
                .add(Node::Binary(Operator::Add, bare(left), bare(right)))
                .plus(left.offset)
                .plus(right.offset),
        }
    }

    fn difference(&mut self, left: Value, right: Value) -> Value {
        let result = match right.node {
            None => left.plus(right.offset.wrapping_neg()),
            node if node == left.node => Value::constant(left.offset.wrapping_sub(right.offset)),
            _ => self.add(Node::Binary(Operator::Sub, left, right)),
        };
        self.last_difference = Some([result, left, right]);
        result
    }

    fn product(&mut self, left: Value, right: Value) -> Value {
        match (left.known(), right.known()) {
            (Some(_), None) => self.product(right, left),
            (_, Some(0)) => right,
            (_, Some(1)) => left,
            _ => self.add(Node::Binary(Operator::Mul, left, right)),
        }
    }

    /// What a value is the complement of, where that needs no computing.
    fn complemented(&self, value: Value) -> Option<Value> {
        match self.node(value) {
            Some(Node::Binary(Operator::Xor, inner, mask)) if mask.known() == Some(ALL_BITS) => Some(inner),
            _ => value.known().map(|bits| Value::constant(!bits)),
        }
    }

    fn not(&mut self, value: Value) -> Value {
        match self.complemented(value) {
            Some(complement) => complement,
            None => self.add(Node::Binary(Operator::Xor, value, Value::constant(ALL_BITS))),
        }
    }

    fn nand(&mut self, left: Value, right: Value) -> Value {
        if left != right
            && let Some(left) = self.complemented(left)
            && let Some(right) = self.complemented(right)
        {
            return self.or(left, right);
        }
        let both = self.and(left, right);
        self.not(both)
    }

    fn and(&mut self, left: Value, right: Value) -> Value {
        match (left.known(), right.known()) {
            (Some(_), None) => self.and(right, left),
            (_, Some(0)) => right,
            (_, Some(ALL_BITS)) => left,
            _ if left == right => left,
            _ => self.add(Node::Binary(Operator::And, left, right)),
        }
    }

    fn or(&mut self, left: Value, right: Value) -> Value {
        let node = self.exclusive_or(left, right).unwrap_or(Node::Binary(Operator::Or, left, right));
        self.add(node)
    }

    /// Recognises an XOR. Four NANDs make an XOR, which arrives here as `a & n | b & n`, where n is `!(a & b)`.
    fn exclusive_or(&self, left: Value, right: Value) -> Option<Node> {
        let left = self.conjunction(left)?;
        let right = self.conjunction(right)?;
        let neither = |n| self.conjunction(self.complemented(n)?);
        let shared = *left.iter().find(|&&each| right.contains(&each) && neither(each).is_some())?;
        let unshared = |[one, other]: [Value; 2]| if one == shared { other } else { one };
        let a = unshared(left);
        let b = unshared(right);
        [[a, b], [b, a]].contains(&neither(shared)?).then_some(Node::Binary(Operator::Xor, a, b))
    }

    fn conjunction(&self, value: Value) -> Option<[Value; 2]> {
        match self.node(value) {
            Some(Node::Binary(Operator::And, left, right)) => Some([left, right]),
            _ => None,
        }
    }

    fn shift_right(&mut self, value: Value, count: Value) -> Value {
        match (self.node(value), count.known()) {
            (Some(Node::Binary(Operator::Shl, inner, same)), Some(bits)) if same == count => {
                return self.and(inner, Value::constant(ALL_BITS >> bits));
            }
            (Some(Node::Select(test, yes, no)), Some(SIGN_SHIFT)) => {
                if let Some(order) = self.order(test, yes, no) {
                    return self.select(order, Value::constant(1), Value::constant(0));
                }
            }
            _ => {}
        }
        self.add(Node::Binary(Operator::Shr, value, count))
    }

    /// Recognises a comparison. With no instruction to compare, a program takes the sign of a difference if the signs
    /// of its operands agree, and else the sign of one of them. Returns the comparison that this choice is.
    fn order(&mut self, signs_agree: Test, difference: Value, decider: Value) -> Option<Test> {
        // With the difference taken, the shifts below cannot come back here, though an operand be this very choice.
        let [_, left, right] = self.last_difference.take_if(|[result, ..]| *result == difference)?;
        let left_sign = self.arithmetic(opcode::SHR, left, Value::constant(SIGN_SHIFT));
        let right_sign = self.arithmetic(opcode::SHR, right, Value::constant(SIGN_SHIFT));
        let disagreement = self.arithmetic(opcode::SUB, left_sign, right_sign);
        let relation = if decider == left {
            Relation::Less
        } else if decider == right {
            Relation::Below
        } else {
            return None;
        };
        (self.is_zero(disagreement) == (signs_agree, true)).then_some(Test(left, relation, right))
    }

    /// A test, and the outcome of it for which the value is 0.
    pub fn is_zero(&self, value: Value) -> (Test, bool) {
        let equal = |left, right| (Test(left, Relation::Equal, right), true);
        match (self.choice(value), self.node(value)) {
            (Some((test, [yes, no])), _) if (yes == 0) != (no == 0) => (test, yes == 0),
            (_, Some(Node::Binary(Operator::Sub, left, right))) if left.known() == Some(0) => {
                self.is_zero(right)
            }
            (_, Some(Node::Binary(Operator::Sub, left, right))) => equal(left, right),
            _ => equal(Value { offset: 0, ..value }, Value::constant(value.offset.wrapping_neg())),
        }
    }

    pub fn outcome(&self, test: Test) -> Option<bool> {
        match (test.0.known(), test.1, test.2.known()) {
            (Some(left), Relation::Equal, Some(right)) => Some(left == right),
            _ => self.facts.iter().find(|fact| fact.0 == test).map(|fact| fact.1),
        }
    }

    pub fn learn(&mut self, test: Test, outcome: bool) {
        self.facts.push((test, outcome));
    }

    /// What a value comes to, given the outcome of a test.
    pub fn given(&self, value: Value, test: Test, outcome: bool) -> Value {
        match value.node.map(|id| self.nodes[usize::from(id)]) {
            Some(Node::Select(own, yes, no)) if own == test => {
                if outcome { yes } else { no }.plus(value.offset)
            }
            _ => value,
        }
    }

    pub fn select(&mut self, test: Test, yes: Value, no: Value) -> Value {
        match self.outcome(test) {
            Some(false) => no,
            None if yes != no => self.add(Node::Select(test, yes, no)),
            _ => yes,
        }
    }
}
