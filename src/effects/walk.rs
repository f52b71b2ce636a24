//! Follows every path through a thread at once.
//!
//! Paths that come to a place with the same depths go on as one, and a place keeps only a few states.
//! So the work grows with the size of a word, and not with the number of its paths.

use super::cases::is_last_of_listed_cases;
use super::effect::{Effect, Summary};
use super::primitives::Primitive;
use super::state::{Depths, KnownValue, ReturnCell, StackState};
use crate::image::{Call, Kind, Word};
use std::collections::{BTreeMap, BTreeSet, HashMap};

const MAX_STATES: usize = 12;
/// A path with more than this on the return stack is given up.
const MAX_RETURN_CELLS: usize = 64;
const LOOP_CELLS: usize = 2;
const MAX_REACH: u16 = 32;

/// What a walk asks about the words that it meets.
pub trait Callees {
    fn primitive(&self, word: &Word) -> Option<Primitive>;
    /// Returns the summary of the word or the quotation at an address.
    fn summary(&self, xt: usize) -> Summary;
    fn cell(&self, address: u16) -> u16;
}

/// A test that a path passed, after those up to `before`.
pub struct Choice {
    pub before: Option<usize>,
    /// The index of the call.
    pub at: usize,
    pub truth: bool,
}

/// A loop's way back, with the state at its start and one round later.
pub struct LoopImbalance {
    pub at: usize,
    pub states: [StackState; 2],
    /// Whether its rounds could be counted, so that the walk went on with their sum.
    pub is_counted: bool,
}

#[derive(Default)]
pub struct Walk {
    /// Each path's last state, with the index of the call at which it leaves.
    pub ends: Vec<(usize, StackState)>,
    /// Two states with different depths, where they first came to one place.
    pub meetings: Vec<[StackState; 2]>,
    pub imbalances: Vec<LoopImbalance>,
    /// What a round seems to add in each loop that comes after the depths are lost.
    pub later_rounds: Vec<Depths>,
    pub choices: Vec<Choice>,
    /// The depths with which each call is reached, where all of them are known, by its index.
    pub arrivals: BTreeMap<usize, BTreeSet<Depths>>,
    /// How far below its entry any path reaches.
    pub taken: Depths,
    /// Why paths were lost.
    pub reasons: Vec<String>,
    /// Why some paths could not be followed at all.
    pub given_up: Option<String>,
    /// Whether something of unknown effect is called, which might make up for any fault.
    pub has_unknown: bool,
    /// Why the effect of a word that it calls may be another.
    pub doubt: Option<String>,
    /// Whether it reads or takes what its caller has on the return stack.
    pub changes_return_stack: bool,
}

#[derive(Clone, Copy)]
pub struct Rules {
    pub counts_floats: bool,
    /// Whether a `case` with no default is taken to list every case.
    pub trusts_cases: bool,
}

struct Walker<'a> {
    calls: &'a [Call<'a>],
    callees: &'a dyn Callees,
    rules: Rules,
    /// The states in which each call is reached, by its index.
    places: HashMap<usize, Vec<StackState>>,
    waiting: BTreeSet<(usize, usize)>,
    walk: Walk,
}

/// Follows every path from the call with the index `start`.
pub fn walk(calls: &[Call], start: usize, callees: &dyn Callees, rules: Rules) -> Walk {
    let places = HashMap::new();
    let mut walker =
        Walker { calls, callees, rules, places, waiting: BTreeSet::new(), walk: Walk::default() };
    walker.arrive(start, StackState::default());
    while let Some((at, index)) = walker.waiting.pop_first() {
        let state = walker.places[&at][index].clone();
        walker.step(at, state);
    }
    let mut walk = walker.walk;
    for (at, states) in
        walker.places.iter().filter(|(_, states)| states.iter().all(|state| state.lost.is_none()))
    {
        walk.arrivals.insert(*at, states.iter().map(|state| state.depths).collect());
        walk.taken = states.iter().fold(walk.taken, |taken, state| taken.each_max(state.taken));
    }
    walk
}

impl Walker<'_> {
    fn arrive(&mut self, at: usize, mut state: StackState) {
        if !self.rules.counts_floats {
            state.depths.floats = 0;
            state.taken.floats = 0;
        }
        let states = self.places.entry(at).or_default();
        if let Some(index) = states.iter().position(|known| known.is_like(&state)) {
            let joined = states[index].joined(&state);
            if joined != states[index] {
                states[index] = joined;
                self.waiting.insert((at, index));
            }
            return;
        }
        if states.len() == MAX_STATES || state.return_stack.len() > MAX_RETURN_CELLS {
            self.walk.given_up.get_or_insert_with(|| "its paths have too many different depths".into());
            return;
        }

        if self.calls.get(at).is_some_and(|call| call.is_target)
            && let Some(known) = states.iter().find(|known| known.disagrees_with(&state))
        {
            self.walk.meetings.push([known.clone(), state.clone()]);
        }
        self.waiting.insert((at, states.len()));
        states.push(state);
    }

    fn step(&mut self, at: usize, mut state: StackState) {
        let Some(callee) = self.calls.get(at).and_then(|call| call.callee) else {
            self.walk.given_up.get_or_insert_with(|| "its code holds a cell that is not a call".into());
            return;
        };
        let had_outcome_flag = state.has_outcome_flag();
        let primitive = self.callees.primitive(callee);
        let after = match primitive {
            Some(primitive) => self.perform(primitive, at, state),
            None => self.call(self.callees.summary(callee.xt), at, state),
        };
        let is_test = matches!(
            primitive,
            Some(Primitive::JumpIfZero | Primitive::Throw | Primitive::ThrowIf(_) | Primitive::DupIfNotZero)
        );
        for mut state in after {
            if had_outcome_flag && !is_test && !state.has_outcome_flag() {
                self.walk.has_unknown = true;
                self.lose(&mut state, "it does not test a flag that tells how many items there are".into());
            }
            self.arrive(at + 1, state);
        }
    }

    fn lose(&mut self, state: &mut StackState, reason: String) {
        if state.lost.is_none() {
            state.lost = Some(self.walk.reasons.len());
            self.walk.reasons.push(reason);
        }
        state.values.clear();
    }

    fn call(&mut self, summary: Summary, at: usize, mut state: StackState) -> Vec<StackState> {
        let call = &self.calls[at];
        let name = call.callee.map_or("", |callee| &callee.label);
        match summary {
            Summary::Known(effect) => {
                if effect.is_doubtful {
                    self.walk.doubt.get_or_insert_with(|| format!("the effect of {name} is in doubt"));
                }
                effect.apply(state, at)
            }
            Summary::Unknown => {
                self.walk.has_unknown = true;
                self.lose(&mut state, format!("the effect of {name} is not known"));
                vec![state]
            }
            Summary::ChangesReturnStack => {
                self.walk
                    .given_up
                    .get_or_insert_with(|| format!("{name} works on its caller's return stack"));
                Vec::new()
            }
        }
    }

    /// Returns the states with which the next call is reached.
    fn perform(&mut self, primitive: Primitive, at: usize, mut state: StackState) -> Vec<StackState> {
        let operand = self.calls[at].operand;
        match primitive {
            Primitive::Shuffle(takes, leaves) => {
                let items: Vec<KnownValue> = (0..takes).map(|_| state.pop()).collect();
                for &item in leaves {
                    state.push(items[takes - 1 - item]);
                }
            }
            Primitive::DupIfNotZero => return dup_if_not_zero(state),
            Primitive::IsZero => {
                let value = state.pop();
                state.push(value.negated());
            }
            Primitive::Literal => state.push(KnownValue::Number(operand)),
            Primitive::Constant => state.push(KnownValue::Number(self.callees.cell(operand))),
            Primitive::Locals => state.take(Depths::of_data(operand.into())),
            Primitive::Plain(takes, leaves) => return Effect::plain(takes, leaves).apply(state, at),
            Primitive::Pick | Primitive::Roll => reach(primitive, &mut state),
            Primitive::DropReturn => _ = self.pop_return(&mut state),
            Primitive::Depth => {
                self.walk.has_unknown = true;
                state.push(KnownValue::Unknown);
            }
            Primitive::ToReturn(count) | Primitive::FromReturn(count) | Primitive::CopyReturn(count) => {
                self.move_returns(primitive, count, &mut state);
            }
            Primitive::Execute | Primitive::Catch => return self.execute(primitive, at, state),
            Primitive::Throw => return self.throw(at, state),
            Primitive::ThrowIf(above) => {
                state.take(Depths::of_data(above));
                let flag = self.as_flag(state.pop(), at.checked_sub(1 + above as usize));
                return state.assuming(flag, false).into_iter().collect();
            }
            Primitive::NeverReturns => return Vec::new(),
            Primitive::Exit | Primitive::Does => {
                self.end(at, state);
                return Vec::new();
            }
            _ => return self.branch(primitive, at, state),
        }
        vec![state]
    }

    /// Returns a value as a test will see it.
    /// Nobody means `'x' if`, so that test hides neither path. `maker` is the index of the call that left the flag.
    fn as_flag(&self, value: KnownValue, maker: Option<usize>) -> KnownValue {
        let is_constant = |word: &Word| {
            word.kind() == Kind::Constant
                || matches!(self.callees.primitive(word), Some(Primitive::Literal | Primitive::Constant))
        };
        let is_written = maker.and_then(|maker| self.calls[maker].callee).is_some_and(is_constant);
        if is_written && matches!(value, KnownValue::Number(number) if number > 1 && number != u16::MAX) {
            KnownValue::Unknown
        } else {
            value
        }
    }

    fn end(&mut self, at: usize, state: StackState) {
        if let Some((_, known)) =
            self.walk.ends.iter().take(MAX_STATES).find(|(_, known)| known.disagrees_with(&state))
        {
            self.walk.meetings.push([known.clone(), state.clone()]);
        }
        self.walk.ends.push((at, state));
    }

    fn move_returns(&mut self, primitive: Primitive, count: usize, state: &mut StackState) {
        let mut cells = Vec::new();
        if !matches!(primitive, Primitive::ToReturn(_)) {
            cells.extend((0..count).map(|_| self.pop_return(state)));
            cells.reverse();
            for cell in &cells {
                state.push(if let ReturnCell::Value(value) = cell { *value } else { KnownValue::Unknown });
            }
        } else {
            cells.extend((0..count).map(|_| ReturnCell::Value(state.pop())));
            cells.reverse();
        }
        if !matches!(primitive, Primitive::FromReturn(_)) {
            for cell in cells {
                if state.borrowed > 0 && state.return_stack.is_empty() {
                    state.borrowed -= 1
                } else {
                    state.return_stack.push(cell)
                }
            }
        }
    }

    fn pop_return(&mut self, state: &mut StackState) -> ReturnCell {
        state.return_stack.pop().unwrap_or_else(|| {
            self.walk.changes_return_stack = true;
            state.borrowed += 1;
            ReturnCell::Value(KnownValue::Unknown)
        })
    }

    fn execute(&mut self, primitive: Primitive, at: usize, mut state: StackState) -> Vec<StackState> {
        let summary = match state.pop() {
            KnownValue::Number(xt) => self.callees.summary(xt.into()),
            _ => Summary::Unknown,
        };
        let Summary::Known(effect) = &summary else { return self.call(Summary::Unknown, at, state) };
        if primitive == Primitive::Execute {
            return self.call(summary, at, state);
        }
        // A throw leaves as many items as there were, but not the same ones.
        let mut thrown = state.clone();
        thrown.take(effect.takes);
        thrown.give(effect.takes);
        let mut states = effect.apply(state, at);
        let depths_differ = states.iter().any(|state| state.depths != thrown.depths);
        for state in &mut states {
            state.push(if depths_differ { KnownValue::OutcomeFlag(false) } else { KnownValue::Unknown });
        }
        thrown.push(if depths_differ { KnownValue::OutcomeFlag(true) } else { KnownValue::Unknown });
        states.push(thrown);
        states
    }

    fn throw(&mut self, at: usize, mut state: StackState) -> Vec<StackState> {
        let code = state.pop();
        // In `dup 0< if throw then` the test has shown, in a way of its own, that the code is not 0.
        let follows_test = state.trail.is_some_and(|choice| self.walk.choices[choice].at + 1 == at);
        if follows_test && code.truth().is_none() {
            return Vec::new();
        }
        state.assuming(code, false).into_iter().collect()
    }

    fn branch(&mut self, primitive: Primitive, at: usize, mut state: StackState) -> Vec<StackState> {
        match primitive {
            Primitive::Quotation => {
                state.push(KnownValue::Number(self.calls[at].end as u16));
                self.jump(at, state);
                Vec::new()
            }
            Primitive::JumpIfZero => {
                let flag = self.as_flag(state.pop(), at.checked_sub(1));
                let is_listed = self.rules.trusts_cases && is_last_of_listed_cases(self.calls, at);
                if !is_listed && let Some(zero) = state.assuming(flag, false) {
                    let zero = self.choose(zero, at, false);
                    self.jump(at, zero);
                }
                state.assuming(flag, true).map(|state| self.choose(state, at, true)).into_iter().collect()
            }
            Primitive::Do | Primitive::DoUnlessEqual => {
                let rounds = match [state.pop(), state.pop()] {
                    [KnownValue::Number(index), KnownValue::Number(limit)] => {
                        Some(limit.wrapping_sub(index)).filter(|&rounds| rounds > 0)
                    }
                    _ => None,
                };
                state.return_stack.extend([ReturnCell::Loop(rounds); LOOP_CELLS]);
                if primitive == Primitive::DoUnlessEqual && rounds.is_none() {
                    self.jump(at, state.clone());
                }
                vec![state]
            }
            Primitive::Loop(takes) => {
                state.take(Depths::of_data(takes));
                self.close_loop(at, state, primitive).into_iter().collect()
            }
            Primitive::Unloop => {
                for _ in 0..LOOP_CELLS {
                    self.pop_return(&mut state);
                }
                vec![state]
            }
            _ => {
                self.jump(at, state);
                Vec::new()
            }
        }
    }

    fn choose(&mut self, state: StackState, at: usize, truth: bool) -> StackState {
        self.walk.choices.push(Choice { before: state.trail, at, truth });
        StackState { trail: Some(self.walk.choices.len() - 1), ..state }
    }

    /// Returns the state after the loop's last round.
    fn close_loop(&mut self, at: usize, mut state: StackState, closer: Primitive) -> Option<StackState> {
        let start = self.calls[at].target.and_then(|target| self.unbalanced_start(target, &state));
        match (start, state.return_stack.last()) {
            (None, _) => self.jump(at, state.clone()),
            (Some(start), Some(&ReturnCell::Loop(Some(rounds))))
                if closer == Primitive::Loop(0) && start.return_depth() == state.return_depth() =>
            {
                let taken_later = (start.depths - state.depths).times(i32::from(rounds) - 1);
                self.walk.imbalances.push(LoopImbalance {
                    at,
                    states: [start, state.clone()],
                    is_counted: true,
                });
                state.take(taken_later);
                state.values.clear();
            }
            (Some(_), _) => {
                self.jump(at, state);
                return None;
            }
        }
        Some(state)
    }

    /// The state in which a loop began, if no round has begun with the depths of this one.
    fn unbalanced_start(&self, target: usize, state: &StackState) -> Option<StackState> {
        let starts = self.places.get(&target)?;
        let has_same_depths = |start: &StackState| {
            start.return_depth() == state.return_depth()
                && (state.lost.is_some() || start.lost.is_some() || start.depths == state.depths)
        };
        if starts.iter().any(has_same_depths) { None } else { starts.first().cloned() }
    }

    fn jump(&mut self, at: usize, mut state: StackState) {
        let Some(target) = self.calls[at].target else {
            self.walk.given_up.get_or_insert_with(|| "it jumps out of its own definition".into());
            return;
        };
        if target <= at {
            state.forget_results();
            let lost_start =
                self.places.get(&target).into_iter().flatten().find(|start| start.lost.is_some());
            if state.lost.is_some()
                && let Some(start) = lost_start
                && state.depths != start.depths
            {
                self.walk.later_rounds.push(state.depths - start.depths);
            }
            if let Some(start) = self.unbalanced_start(target, &state) {
                self.walk.imbalances.push(LoopImbalance {
                    at,
                    states: [start.clone(), state.clone()],
                    is_counted: false,
                });
                self.lose(&mut state, "a loop changes the depth".into());
                state = StackState { return_stack: start.return_stack, borrowed: start.borrowed, ..state };
            }
        }
        self.arrive(target, state);
    }
}

/// Follows a `pick` or a `roll`, as deep as it reaches if its count is known.
fn reach(primitive: Primitive, state: &mut StackState) {
    let KnownValue::Number(count @ ..MAX_REACH) = state.pop() else {
        if primitive == Primitive::Pick {
            state.push(KnownValue::Unknown)
        } else {
            state.values.clear()
        }
        return;
    };
    let mut items: Vec<KnownValue> = (0..=count).map(|_| state.pop()).collect();
    items.reverse();
    let deepest = if primitive == Primitive::Pick { items[0] } else { items.remove(0) };
    for item in items.into_iter().chain([deepest]) {
        state.push(item);
    }
}

fn dup_if_not_zero(mut state: StackState) -> Vec<StackState> {
    let value = state.pop();
    let flag = |truth| {
        if matches!(value, KnownValue::Number(_) | KnownValue::NonZero) {
            value
        } else {
            KnownValue::OutcomeFlag(truth)
        }
    };
    let mut states = Vec::new();
    for truth in [true, false] {
        let Some(mut state) = state.assuming(value, truth) else { continue };
        if truth {
            state.push(if matches!(value, KnownValue::Number(_)) { value } else { KnownValue::NonZero });
        }
        state.push(flag(truth));
        states.push(state);
    }
    states
}
