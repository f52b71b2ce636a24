//! Tells the usual idioms from mistakes. A word that seems faulty, but is probably meant so, is undecided.

use super::comment::Comment;
use super::effect::Effect;
use super::state::Depths;
use super::verdict::StackFault;
use crate::image::{Call, Kind};

const DROPS: [&str; 3] = ["drop", "2drop", "fdrop"];
const FROM_RETURN: [&str; 2] = ["r>", "2r>"];

/// Returns the name of the word that a call is of, without what tells it from its namesakes.
fn name<'a>(call: &'a Call) -> &'a str {
    call.callee.map_or("", |callee| {
        callee
            .label
            .rsplit_once('#')
            .filter(|(name, _)| !name.is_empty())
            .map_or(&callee.label, |(name, _)| name)
    })
}

fn is_among(call: &Call, names: &[&str]) -> bool {
    names.contains(&name(call))
}

/// Returns why a program's word may be right all the same.
pub fn idiom(calls: &[Call], fault: &StackFault, comment: &Comment) -> Option<&'static str> {
    let makes_claim = !comment.readings().is_empty();
    match *fault {
        StackFault::Returns { cells: ..0, .. }
            if !makes_claim || only_discards_returns(calls) || keeps_own_return(calls) =>
        {
            Some("it leaves its caller, or takes its caller's cells")
        }
        StackFault::Returns { at, .. } if !makes_claim && at > 0 && is_among(&calls[at - 1], &[">r"]) => {
            Some("it ends by returning to an address of its own")
        }
        StackFault::Loop { returns: 0, at, .. } if only_drops(calls, at) => {
            Some("it drops as many items as a count says")
        }
        StackFault::Loop { .. } if comment.varies() => {
            Some("a loop changes the depth, as its comment allows")
        }
        StackFault::Comment(ref effect) if is_stub(calls, effect, comment) => {
            Some("it does nothing to the stack, and may stand for a word that is still to be written")
        }
        StackFault::Comment(_) | StackFault::Paths { .. } if comment.mentions_control_stack => {
            Some("it works on the control-flow stack")
        }
        StackFault::Paths { at: Some(at), .. } if !makes_claim && at > 0 && is_setting(&calls[at - 1]) => {
            Some("its effect depends on a variable")
        }
        _ => None,
    }
}

/// Whether it puts nothing of its own on the return stack first, and throws away what it takes from there.
fn only_discards_returns(calls: &[Call]) -> bool {
    let Some(first) =
        calls.iter().position(|call| is_among(call, &FROM_RETURN) || is_among(call, &["rdrop"]))
    else {
        return false;
    };
    let after = calls[first..].iter().find(|call| !is_among(call, &FROM_RETURN));
    !calls[..first].iter().any(|call| is_among(call, &[">r", "2>r"]))
        && after.is_some_and(|call| is_among(call, &DROPS) || is_among(call, &["rdrop", "nip"]))
}

/// Whether it starts by taking its own return address, and ends by putting that back.
fn keeps_own_return(calls: &[Call]) -> bool {
    matches!(calls, [first, .., last, _] if is_among(first, &["r>"]) && is_among(last, &[">r"]))
}

fn is_stub(calls: &[Call], effect: &Effect, comment: &Comment) -> bool {
    let does_nothing = effect.takes == Depths::default()
        && effect.outcomes.iter().all(|outcome| outcome.change == Depths::default());
    let is_empty = calls.first().is_some_and(|first| is_among(first, &["(;)", "(does>)"]));
    is_empty || does_nothing && comment.takes().is_some_and(|takes| takes.data >= 2)
}

/// Whether a call gives a flag that the program may have set, such as `debug @` or `debug?`.
fn is_setting(call: &Call) -> bool {
    is_among(call, &["@"])
        || name(call).ends_with('?')
        || call.callee.is_some_and(|callee| callee.kind() == Kind::Value)
}

/// Whether the loop that ends at a call does nothing but drop.
fn only_drops(calls: &[Call], end: usize) -> bool {
    let body = calls[end].target.and_then(|start| calls.get(start..end)).unwrap_or_default();
    !body.is_empty() && body.iter().all(|call| is_among(call, &DROPS))
}
