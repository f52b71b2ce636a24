//! Recognises a `case` in compiled code.

use crate::image::Call;

/// Whether a test is the last of a `case` that has no default, and so claims that every case is listed.
/// Such a `case` compiles `over = 0branch drop … branch drop`, where the test jumps to that last `drop`.
pub fn is_last_of_listed_cases(calls: &[Call], test: usize) -> bool {
    let is = |at: Option<usize>, label: &str| {
        at.and_then(|at| calls.get(at)).is_some_and(|call| call.is_of(label))
    };
    let Some(default) = calls[test].target else { return false };
    is(test.checked_sub(2), "over")
        && is(test.checked_sub(1), "=")
        && is(Some(default), "drop")
        && default
            .checked_sub(1)
            .is_some_and(|endof| calls[endof].is_of("branch") && calls[endof].target == Some(default + 1))
}
