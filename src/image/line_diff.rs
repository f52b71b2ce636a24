//! Compares two lists of lines. Each type that `similar` is called with compiles all its algorithms again, so there is one.

use similar::{Algorithm, DiffOp};
use std::time::Instant;

/// Returns the edits that turn the old lines into the new.
/// Past the deadline the result is still right, only longer than it need be.
pub fn line_diff(
    algorithm: Algorithm,
    old: &[&[u8]],
    new: &[&[u8]],
    deadline: Option<Instant>,
) -> Vec<DiffOp> {
    similar::capture_diff_slices_deadline(algorithm, old, new, deadline)
}
