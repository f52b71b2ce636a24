//! Unified diffs of listings and of raw bytes.

use super::{ListingLine, hex, line_diff};
use similar::{Algorithm, DiffOp, DiffTag};
use std::ops::Range;
use std::time::{Duration, Instant};

const CONTEXT: usize = 3;
const BYTES_PER_ROW: usize = 16;

/// The hunks between two listings, a line to an element. Empty if their text is the same.
pub(super) fn of_listings(old: &[ListingLine], new: &[ListingLine]) -> Vec<String> {
    with_addresses(old, new).0
}

/// Returns the hunks, and the address of each new line that differs or lies beside a gap.
pub(super) fn with_addresses(old: &[ListingLine], new: &[ListingLine]) -> (Vec<String>, Vec<usize>) {
    let last_byte = |index: usize| Some(new.get(index)?.extent.end.saturating_sub(1));
    let [old, new] = [old, new].map(|lines| lines.iter().map(|line| line.text.as_str()).collect::<Vec<_>>());
    let deadline = Instant::now() + Duration::from_secs(1);
    let [old_bytes, new_bytes] =
        [&old, &new].map(|lines| lines.iter().map(|line| line.as_bytes()).collect::<Vec<_>>());
    let ops = line_diff(Algorithm::Myers, &old_bytes, &new_bytes, Some(deadline));
    let differing = ops.iter().filter(|op| op.tag() != DiffTag::Equal).map(DiffOp::new_range);
    let around = |lines: Range<usize>| {
        if lines.is_empty() { lines.start.saturating_sub(1)..lines.end + 1 } else { lines }
    };
    let addresses = differing.flat_map(around).filter_map(last_byte).collect();
    let mut lines = Vec::new();
    for hunk in similar::group_diff_ops(ops, CONTEXT) {
        if let Some(heading) = heading(&hunk) {
            lines.push(heading);
        }
        for (tag, before, after) in hunk.iter().map(DiffOp::as_tag_tuple) {
            let sign = if tag == DiffTag::Equal { ' ' } else { '-' };
            lines.extend(old[before].iter().map(|text| format!("{sign}{text}")));
            if tag != DiffTag::Equal {
                lines.extend(new[after].iter().map(|text| format!("+{text}")));
            }
        }
    }
    (lines, addresses)
}

fn heading(hunk: &[DiffOp]) -> Option<String> {
    let first = hunk.first()?;
    let last = hunk.last()?;
    let range = |start: usize, end: usize| format!("{},{}", start + usize::from(end > start), end - start);
    let old = range(first.old_range().start, last.old_range().end);
    let new = range(first.new_range().start, last.new_range().end);
    Some(format!("@@ -{old} +{new} @@"))
}

/// The rows of bytes that differ, each with its offset.
pub(super) fn of_bytes(old: &[u8], new: &[u8]) -> Vec<String> {
    let mut lines = Vec::new();
    for row in 0..old.len().max(new.len()).div_ceil(BYTES_PER_ROW) {
        let before = old.chunks(BYTES_PER_ROW).nth(row);
        let after = new.chunks(BYTES_PER_ROW).nth(row);
        if before != after {
            let line = |sign, bytes| format!("{sign}{:04X}  {}", row * BYTES_PER_ROW, hex(bytes));
            if let Some(bytes) = before {
                lines.push(line('-', bytes));
            }
            if let Some(bytes) = after {
                lines.push(line('+', bytes));
            }
        }
    }
    lines
}
