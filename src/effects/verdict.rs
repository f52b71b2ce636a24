//! Judges what a walk has found, by the word's comment. In doubt a word is undecided, and never at fault.

use super::comment::{Comment, Reading};
use super::effect::Effect;
use super::state::{Depths, KnownValue, ReturnCell, StackState};
use super::walk::{LoopImbalance, Walk};

/// So many numbers on the stack before a loop are a table for it to take.
const LEAST_TABLE: usize = 5;

#[derive(Clone)]
pub enum Verdict {
    Decided(Effect),
    Undecided(String),
    Faulty(StackFault),
}

/// A mistake in a word's use of the stacks. An `at` is the index of a call. Depths count from the word's entry.
#[derive(Clone)]
pub enum StackFault {
    /// The test at which two paths part, and their depths where they meet: the path of a true flag first.
    Paths {
        at: Option<usize>,
        depths: [Depths; 2],
        takes: Depths,
    },
    /// A loop's way back, and what one round adds to the stacks.
    Loop {
        at: usize,
        round: Depths,
        returns: i32,
    },
    Comment(Effect),
    /// What is left on the return stack at an exit, or else missing from it.
    Returns {
        at: usize,
        cells: i32,
    },
    NoUnloop {
        at: usize,
    },
}

pub fn judge(walk: &Walk, comment: &Comment) -> Verdict {
    if let Some(reason) = &walk.given_up {
        return Verdict::Undecided(reason.clone());
    }
    match return_fault(walk) {
        Some(_) if comment.mentions_return_stack => {
            return Verdict::Undecided("it plays with the return stack".into());
        }
        Some(fault) => return Verdict::Faulty(fault),
        None => {}
    }
    let lost = walk.ends.iter().find_map(|(_, end)| end.lost).map(|index| walk.reasons[index].clone());
    let mut effect = Effect::of_ends(walk.ends.iter().map(|(_, end)| end));
    if walk.ends.is_empty() && !walk.has_unknown && walk.imbalances.is_empty() {
        effect.takes = walk.taken;
    }
    let uncounted = walk.imbalances.iter().any(|imbalance| !imbalance.is_counted);
    match agrees(&effect, comment) {
        _ if lost.is_some() || uncounted => {}
        Some(true) => return Verdict::Decided(effect),
        None => return judge_ends(walk, effect, comment),
        Some(false) => {}
    }
    if let Some(imbalance) = walk.imbalances.first() {
        return judge_imbalance(walk, imbalance, comment);
    }
    if let Some(reason) = lost {
        return Verdict::Undecided(reason);
    }
    judge_ends(walk, effect, comment)
}

fn judge_ends(walk: &Walk, effect: Effect, comment: &Comment) -> Verdict {
    let claim = agrees(&effect, comment);
    let paths = || paths_fault(walk, effect.takes);
    match effect.outcomes.len() {
        0 | 1 if claim == Some(false) => Verdict::Faulty(StackFault::Comment(effect)),
        0 | 1 => Verdict::Decided(effect),
        _ if claim.is_none() && effect.is_plain_to_callers() => Verdict::Decided(effect),
        _ if comment.varies() || comment.has_control_items() => {
            Verdict::Undecided("its comment says that its effect varies".into())
        }
        _ if walk.has_unknown => Verdict::Undecided("its paths depend on the depth".into()),
        _ if comment.has_alternatives() => Verdict::Faulty(StackFault::Comment(effect)),
        // One slip makes two depths. More may come of two tests of one thing, which make up for each other.
        3.. if effect.outcomes.iter().any(|outcome| may_be_meant(outcome.change, &effect, comment)) => {
            Verdict::Undecided("its tests may depend on each other".into())
        }
        _ => Verdict::Faulty(paths().unwrap_or(StackFault::Comment(effect.clone()))),
    }
}

fn may_be_meant(change: Depths, effect: &Effect, comment: &Comment) -> bool {
    let outcomes = effect.outcomes.iter().filter(|outcome| outcome.change == change).cloned().collect();
    agrees(&Effect { outcomes, ..Effect::default() }, comment) != Some(false)
}

fn judge_imbalance(walk: &Walk, imbalance: &LoopImbalance, comment: &Comment) -> Verdict {
    let round = |imbalance: &LoopImbalance| imbalance.states[1].depths - imbalance.states[0].depths;
    let grows = |round: Depths| round > Depths::default();
    let mut rounds = walk
        .imbalances
        .iter()
        .filter(|other| other.at != imbalance.at)
        .map(round)
        .chain(walk.later_rounds.iter().copied());
    let is_opposed = rounds.any(|other| grows(other) != grows(round(imbalance)));
    if comment.varies() || comment.has_control_items() {
        return Verdict::Undecided("a loop changes the depth, as its comment allows".into());
    }
    if comment.readings().is_empty() {
        return Verdict::Undecided("a loop changes the depth, and no comment says that it should not".into());
    }
    if walk.has_unknown || is_opposed {
        return Verdict::Undecided("a loop changes the depth, and something else may make up for it".into());
    }
    let is_searching = !matches!(imbalance.states[1].return_stack.last(), Some(ReturnCell::Loop(_)))
        && round(imbalance).data < 0;
    let has_own_mark =
        imbalance.states[0].values.iter().rev().skip(2).any(|value| value.truth() == Some(false));
    let numbers = imbalance.states[0].values.iter().filter(|value| matches!(value, KnownValue::Number(_)));
    let has_own_mark = has_own_mark || numbers.count() >= LEAST_TABLE;
    if is_searching && walk.meetings.is_empty() && has_own_mark {
        return Verdict::Undecided("a loop takes items until it comes to some mark".into());
    }
    // Where only one path through the loop changes the depth, that is the better thing to say.
    let is_inside =
        |fault: &StackFault| matches!(fault, StackFault::Paths { at: Some(at), .. } if *at < imbalance.at);
    let paths = paths_fault(walk, imbalance.states[1].taken).filter(is_inside);
    Verdict::Faulty(paths.unwrap_or(StackFault::Loop {
        at: imbalance.at,
        round: round(imbalance),
        returns: 0,
    }))
}

fn return_fault(walk: &Walk) -> Option<StackFault> {
    let of_imbalance = |imbalance: &LoopImbalance| {
        let returns = imbalance.states[1].return_depth() - imbalance.states[0].return_depth();
        (returns != 0).then_some(StackFault::Loop { at: imbalance.at, round: Depths::default(), returns })
    };
    let of_end = |&(at, ref end): &(usize, StackState)| match end.return_depth() {
        0 => None,
        _ if matches!(end.return_stack[..], [ReturnCell::Loop(_), ReturnCell::Loop(_), ..]) => {
            Some(StackFault::NoUnloop { at })
        }
        cells => Some(StackFault::Returns { at, cells }),
    };
    walk.imbalances.iter().find_map(of_imbalance).or_else(|| walk.ends.iter().find_map(of_end))
}

/// The first meeting at which no flag tells the paths apart, or else the last.
fn paths_fault(walk: &Walk, takes: Depths) -> Option<StackFault> {
    let has_flag = |[one, other]: &[StackState; 2]| {
        one.top().truth().zip(other.top().truth()).is_some_and(|(one, other)| one != other)
    };
    let meeting = walk.meetings.iter().find(|meeting| !has_flag(meeting)).or(walk.meetings.last())?;
    let [one, other] = meeting.each_ref().map(|state| {
        let trail = std::iter::successors(state.trail, |&choice| walk.choices[choice].before);
        let mut choices: Vec<_> =
            trail.map(|choice| (walk.choices[choice].at, walk.choices[choice].truth)).collect();
        choices.reverse();
        choices
    });
    let parting = one.iter().rev().find(|&&(at, truth)| other.contains(&(at, !truth)));
    let mut depths = meeting.each_ref().map(|state| state.depths);
    if parting.is_some_and(|(_, truth)| !truth) {
        depths.reverse();
    }
    Some(StackFault::Paths { at: parting.map(|(at, _)| *at), depths, takes })
}

/// Returns `None` if the comment makes no claim.
pub fn agrees(effect: &Effect, comment: &Comment) -> Option<bool> {
    let fits = |reading: &Reading, of: fn(Depths) -> i32| {
        let is_claimed =
            |change: i32| reading.leaves.iter().any(|(cells, _)| cells - reading.takes == change);
        of(effect.takes) <= reading.takes
            && effect.outcomes.iter().all(|outcome| is_claimed(of(outcome.change)))
    };
    let readings = if effect.has_floats() { comment.readings_with_floats() } else { comment.readings() };
    let float_readings = comment.float_readings();
    let floats_agree = if float_readings.is_empty() {
        comment.has_alternatives()
            || effect.outcomes.windows(2).all(|pair| pair[0].change.floats == pair[1].change.floats)
    } else {
        float_readings.iter().any(|reading| fits(reading, |depths| depths.floats))
    };
    let data_agrees = readings.iter().any(|reading| fits(reading, |depths| depths.data));
    // Such a comment shows all the floats, or none of them.
    let leaves_data_alone =
        effect.takes.data == 0 && effect.outcomes.iter().all(|outcome| outcome.change.data == 0);
    let shows_none =
        |reading: &Reading| fits(reading, |depths| depths.data) && (reading.takes == 0 || !leaves_data_alone);
    let with_all = || if leaves_data_alone { comment.readings_as_floats() } else { comment.mixed_readings() };
    let is_mixed_right = !effect.has_floats()
        || !comment.may_mix_floats()
        || comment.readings().iter().any(shows_none)
        || with_all().iter().any(|reading| fits(reading, |depths| depths.data + depths.floats));
    (!readings.is_empty()).then_some(floats_agree && data_agrees && is_mixed_right)
}
