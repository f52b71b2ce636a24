//! What a word does to the stacks, as its callers see it.

use super::comment::{Comment, Reading};
use super::state::{Depths, FIRST_RESULT, KnownValue, StackState, joined_tops};
use std::fmt;

/// More items than this are written as a count.
const MAX_SPELT: i32 = 6;
/// Each call has this many identities for its results.
const RESULTS_OF_A_CALL: u32 = 32;

#[derive(Clone, Debug, Default)]
pub struct Effect {
    pub takes: Depths,
    /// Empty if the word never returns.
    pub outcomes: Vec<Outcome>,
    /// Whether it may change items below those that it is known to take.
    pub clobbers: bool,
    /// Whether it rests on an ambiguous comment, or on the depth. No caller is then found at fault.
    pub is_doubtful: bool,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub change: Depths,
    /// The top of what it leaves, the top last.
    pub values: Vec<KnownValue>,
}

/// What a call of a word can be taken to do.
#[derive(Clone)]
pub enum Summary {
    Known(Effect),
    Unknown,
    /// It changes its caller's return stack, so even where the caller goes on is unknown.
    ChangesReturnStack,
}

impl Effect {
    pub fn plain(takes: i32, leaves: i32) -> Self {
        let outcome = Outcome { change: Depths::of_data(leaves - takes), values: Vec::new() };
        Self { takes: Depths::of_data(takes), outcomes: vec![outcome], ..Self::default() }
    }

    pub fn pushing(value: KnownValue) -> Self {
        Self {
            outcomes: vec![Outcome { change: Depths::of_data(1), values: vec![value] }],
            ..Self::default()
        }
    }

    /// Returns the effect with one outcome for each change of depth among the ends of a word's paths.
    pub fn of_ends<'a>(ends: impl Iterator<Item = &'a StackState>) -> Self {
        let mut effect = Self::default();
        for end in ends {
            effect.takes = effect.takes.each_max(end.taken);
            match effect.outcomes.iter_mut().find(|outcome| outcome.change == end.depths) {
                Some(outcome) => outcome.values = joined_tops(&outcome.values, &end.values),
                None => effect.outcomes.push(Outcome { change: end.depths, values: end.values.clone() }),
            }
        }
        effect
    }

    pub fn of_reading(reading: &Reading, comment: &Comment) -> Self {
        let end = |&(cells, is_zero): &(i32, bool)| StackState {
            depths: Depths::of_data(cells - reading.takes),
            taken: Depths::of_data(reading.takes),
            values: vec![if is_zero { KnownValue::Number(0) } else { KnownValue::NonZero }],
            ..StackState::default()
        };
        let mut effect = Self::of_ends(reading.leaves.iter().map(end).collect::<Vec<_>>().iter());
        if let [outcome] = &mut effect.outcomes[..] {
            outcome.values.clear();
        }
        effect.with_floats_of(comment)
    }

    /// Returns the effect with the floats that a comment claims. Of two alternatives, the first goes with a true flag.
    pub fn with_floats_of(mut self, comment: &Comment) -> Self {
        let Reading { takes, leaves } =
            comment.float_reading().unwrap_or(Reading { takes: 0, leaves: vec![(0, false)] });
        self.takes.floats = takes;
        if let ([outcome], [_, _]) = (&self.outcomes[..], &leaves[..]) {
            let has_flag = self.takes.data + outcome.change.data > 0;
            let flagged =
                |flag| Outcome { values: if has_flag { vec![flag] } else { Vec::new() }, ..outcome.clone() };
            self.outcomes = vec![flagged(KnownValue::NonZero), flagged(KnownValue::Number(0))];
        }
        for (outcome, (floats, _)) in self.outcomes.iter_mut().zip(leaves.iter().cycle()) {
            outcome.change.floats = floats - takes;
        }
        self
    }

    /// Returns the effect with nothing known of what it leaves, but for a flag that tells its outcomes apart.
    pub fn without_values(mut self) -> Self {
        let kept = usize::from(self.outcomes.len() > 1);
        for outcome in &mut self.outcomes {
            outcome.values.drain(..outcome.values.len().saturating_sub(kept));
        }
        Self { clobbers: true, ..self }
    }

    /// Whether a caller can tell its outcomes apart: there is at most one, or a flag on top says which of two.
    pub fn is_plain_to_callers(&self) -> bool {
        let truth = |outcome: &Outcome| outcome.values.last().and_then(|top| top.truth());
        match &self.outcomes[..] {
            [] | [_] => true,
            [one, other] => truth(one).zip(truth(other)).is_some_and(|(one, other)| one != other),
            _ => false,
        }
    }

    pub fn summary(self) -> Summary {
        if self.is_plain_to_callers() { Summary::Known(self) } else { Summary::Unknown }
    }

    pub fn has_floats(&self) -> bool {
        self.takes.floats != 0 || self.outcomes.iter().any(|outcome| outcome.change.floats != 0)
    }

    /// Returns the effect of a word that is handed an address first, as a `does>` part is.
    pub fn after_address(&self) -> Self {
        let mut state = StackState::default();
        state.push(KnownValue::NonZero);
        Self { is_doubtful: self.is_doubtful, ..Self::of_ends(self.apply(state, 0).iter()) }
    }

    /// Returns the states after the call with the index `at`.
    pub fn apply(&self, mut state: StackState, at: usize) -> Vec<StackState> {
        let seen = self.takes.data.min(RESULTS_OF_A_CALL as i32);
        let arguments: Vec<KnownValue> = (0..seen).map(|_| state.pop()).collect();
        state.take(self.takes - Depths::of_data(seen));
        if self.clobbers {
            state.values.clear();
        }
        let argument = |identity: u32| arguments.get((identity as usize).wrapping_sub(1)).copied();
        let after = |outcome: &Outcome| {
            let mut state = state.clone();
            let leaves = self.takes + outcome.change;
            let told = leaves.data.clamp(0, RESULTS_OF_A_CALL as i32);
            state.give(leaves - Depths::of_data(told));
            for below_top in (0..told as usize).rev() {
                let fresh = KnownValue::Same(FIRST_RESULT + at as u32 * RESULTS_OF_A_CALL + below_top as u32);
                state.push(match outcome.values.iter().rev().nth(below_top) {
                    Some(top) if below_top == 0 && self.outcomes.len() > 1 => {
                        KnownValue::OutcomeFlag(top.truth() == Some(true))
                    }
                    Some(&KnownValue::Same(identity)) => argument(identity).unwrap_or(fresh),
                    Some(&KnownValue::Not(identity)) => argument(identity).map_or(fresh, KnownValue::negated),
                    Some(KnownValue::Unknown | KnownValue::OutcomeFlag(_)) | None => fresh,
                    Some(&value) => value,
                });
            }
            state
        };
        self.outcomes.iter().map(after).collect()
    }
}

/// As a stack comment.
impl fmt::Display for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items = |name: &str, count: i32| match count {
            ..=MAX_SPELT => format!(" {name}").repeat(count.max(0) as usize),
            _ => format!(" {count}*{name}"),
        };
        let picture = |name: &str, of: fn(Depths) -> i32| {
            let mut leaves: Vec<String> =
                self.outcomes.iter().map(|each| items(name, of(self.takes + each.change))).collect();
            leaves.dedup();
            format!("{} --{} )", items(name, of(self.takes)), leaves.join(" |"))
        };
        if self.outcomes.is_empty() {
            return f.write_str("( it never returns )");
        }
        write!(f, "({}", picture("x", |depths| depths.data))?;
        if self.has_floats() {
            write!(f, " ( F:{}", picture("r", |depths| depths.floats))?;
        }
        Ok(())
    }
}
