//! What is known of the stacks at one point of one path through a word.

use std::ops::{Add, Sub};

/// So many of the top items are remembered, which keeps a step's cost from growing with the depth.
const REMEMBERED: usize = 24;
/// Depths stop here, far beyond any stack, so that loops in loops cannot make a sum overflow.
const MAX_DEPTH: i32 = 1 << 24;
/// The identities of a word's arguments count from 1, the top first, and lie below this.
pub const FIRST_RESULT: u32 = 1 << 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Depths {
    pub data: i32,
    pub floats: i32,
}

impl Add for Depths {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let sum = |one: i32, other| one.saturating_add(other).clamp(-MAX_DEPTH, MAX_DEPTH);
        Self { data: sum(self.data, other.data), floats: sum(self.floats, other.floats) }
    }
}

impl Sub for Depths {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other.times(-1)
    }
}

impl Depths {
    pub fn of_data(data: i32) -> Self {
        Self { data, floats: 0 }
    }

    pub fn times(self, factor: i32) -> Self {
        Self { data: self.data.saturating_mul(factor), floats: self.floats.saturating_mul(factor) }
    }

    pub fn each_max(self, other: Self) -> Self {
        Self { data: self.data.max(other.data), floats: self.floats.max(other.floats) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum KnownValue {
    Unknown,
    Number(u16),
    NonZero,
    /// Unknown, but equal to every other of this identity.
    Same(u32),
    /// Zero exactly if that is not.
    Not(u32),
    /// It tells which of a word's effects took place, so it must be tested.
    OutcomeFlag(bool),
}

impl KnownValue {
    pub fn truth(self) -> Option<bool> {
        match self {
            Self::Number(number) => Some(number != 0),
            Self::NonZero => Some(true),
            Self::OutcomeFlag(truth) => Some(truth),
            Self::Unknown | Self::Same(_) | Self::Not(_) => None,
        }
    }

    fn of_truth(truth: bool) -> Self {
        if truth { Self::NonZero } else { Self::Number(0) }
    }

    /// What `0=` makes of it.
    pub fn negated(self) -> Self {
        match self {
            Self::Same(identity) => Self::Not(identity),
            Self::OutcomeFlag(truth) => Self::OutcomeFlag(!truth),
            _ => self.truth().map_or(Self::Unknown, |truth| Self::Number(if truth { 0 } else { u16::MAX })),
        }
    }

    /// What holds of both.
    pub fn joined(self, other: Self) -> Self {
        match (self.truth(), other.truth()) {
            _ if self == other => self,
            (Some(one), Some(other)) if one == other => Self::of_truth(one),
            _ => Self::Unknown,
        }
    }
}

/// A cell that a word has put on the return stack.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReturnCell {
    Value(KnownValue),
    /// One of the two of a counted loop, with the number of its rounds if that is fixed.
    Loop(Option<u16>),
}

#[derive(Clone, Default, PartialEq)]
pub struct StackState {
    /// Counted from the word's entry.
    pub depths: Depths,
    /// How far below that the path has reached.
    pub taken: Depths,
    /// The top of the data stack, the top last.
    pub values: Vec<KnownValue>,
    pub return_stack: Vec<ReturnCell>,
    /// How many cells of its caller's the path has off the return stack.
    pub borrowed: i32,
    /// Why the depths are no longer known, as an index into the walk's reasons.
    pub lost: Option<usize>,
    /// The last choice that the path made, as an index into the walk's choices.
    pub trail: Option<usize>,
}

impl StackState {
    pub fn pop(&mut self) -> KnownValue {
        self.depths.data -= 1;
        let is_argument = -self.depths.data > self.taken.data;
        self.taken.data = self.taken.data.max(-self.depths.data);
        let below = if is_argument && self.lost.is_none() {
            KnownValue::Same(self.taken.data as u32)
        } else {
            KnownValue::Unknown
        };
        self.values.pop().unwrap_or(below)
    }

    /// Whether both paths have known depths, and these differ.
    pub fn disagrees_with(&self, other: &Self) -> bool {
        self.lost.is_none() && other.lost.is_none() && self.depths != other.depths
    }

    pub fn push(&mut self, value: KnownValue) {
        self.depths.data += 1;
        if self.values.len() == REMEMBERED {
            self.values.remove(0);
        }
        self.values.push(value);
    }

    /// Takes items without a look at them, however many.
    pub fn take(&mut self, count: Depths) {
        self.depths = self.depths - count;
        self.taken = self.taken.each_max(Depths::default() - self.depths);
        self.values.truncate(self.values.len().saturating_sub(count.data.max(0) as usize));
    }

    /// Adds items of which nothing is known.
    pub fn give(&mut self, count: Depths) {
        let remembered = count.data.clamp(0, REMEMBERED as i32);
        for _ in 0..remembered {
            self.push(KnownValue::Unknown);
        }
        self.depths = self.depths + count - Depths::of_data(remembered);
    }

    pub fn top(&self) -> KnownValue {
        self.values.last().copied().unwrap_or(KnownValue::Unknown)
    }

    fn all_values(&mut self) -> impl Iterator<Item = &mut KnownValue> {
        let saved = self
            .return_stack
            .iter_mut()
            .filter_map(|slot| if let ReturnCell::Value(value) = slot { Some(value) } else { None });
        self.values.iter_mut().chain(saved)
    }

    pub fn has_outcome_flag(&mut self) -> bool {
        self.all_values().any(|value| matches!(value, KnownValue::OutcomeFlag(_)))
    }

    /// The state on the path where a value that has been taken was zero or not, unless that cannot be.
    pub fn assuming(&self, tested: KnownValue, truth: bool) -> Option<Self> {
        if tested.truth() == Some(!truth) {
            return None;
        }
        let mut state = self.clone();
        for value in state.all_values() {
            *value = match (tested, *value) {
                (KnownValue::OutcomeFlag(_), KnownValue::OutcomeFlag(own)) => KnownValue::of_truth(own),
                (KnownValue::Same(one), KnownValue::Same(other))
                | (KnownValue::Not(one), KnownValue::Not(other))
                    if one == other =>
                {
                    KnownValue::of_truth(truth)
                }
                (KnownValue::Same(one), KnownValue::Not(other))
                | (KnownValue::Not(one), KnownValue::Same(other))
                    if one == other =>
                {
                    KnownValue::of_truth(!truth)
                }
                (_, value) => value,
            };
        }
        Some(state)
    }

    /// Forgets which results of calls are equal.
    /// The next round of a loop makes its results anew, under the same identities.
    pub fn forget_results(&mut self) {
        for value in self.all_values() {
            if matches!(*value, KnownValue::Same(FIRST_RESULT..) | KnownValue::Not(FIRST_RESULT..)) {
                *value = KnownValue::Unknown;
            }
        }
    }

    pub fn return_depth(&self) -> i32 {
        self.return_stack.len() as i32 - self.borrowed
    }

    /// Whether two paths may go on as one.
    pub fn is_like(&self, other: &Self) -> bool {
        let has_same_depths =
            self.lost.is_some() || (self.depths, self.top().truth()) == (other.depths, other.top().truth());
        (self.return_stack.len(), self.borrowed, self.lost.is_some())
            == (other.return_stack.len(), other.borrowed, other.lost.is_some())
            && has_same_depths
    }

    /// What holds on this path and on one like it.
    pub fn joined(&self, other: &Self) -> Self {
        let slot = |(&one, &other): (&ReturnCell, &ReturnCell)| match (one, other) {
            (ReturnCell::Value(one), ReturnCell::Value(other)) => ReturnCell::Value(one.joined(other)),
            (ReturnCell::Loop(_), ReturnCell::Loop(_)) if one != other => ReturnCell::Loop(None),
            _ if one == other => one,
            _ => ReturnCell::Value(KnownValue::Unknown),
        };
        Self {
            taken: if self.lost.is_some() { self.taken } else { self.taken.each_max(other.taken) },
            values: joined_tops(&self.values, &other.values),
            return_stack: self.return_stack.iter().zip(&other.return_stack).map(slot).collect(),
            ..self.clone()
        }
    }
}

pub fn joined_tops(one: &[KnownValue], other: &[KnownValue]) -> Vec<KnownValue> {
    let mut values: Vec<KnownValue> =
        one.iter().rev().zip(other.iter().rev()).map(|(one, other)| one.joined(*other)).collect();
    values.reverse();
    values
}
