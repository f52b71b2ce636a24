//! Numbers that a cell cannot hold.

use super::hints;

/// A warning, if a number has more digits than its cell or its double can hold.
pub fn too_wide(text: &str, base: u16) -> Option<String> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (base, rest) = match unsigned.split_at_checked(1)? {
        ("$", rest) => (16, rest),
        ("#" | "&", rest) => (10, rest),
        ("0", rest) if rest.starts_with('x') => (16, &rest[1..]),
        ("%", rest) => (2, rest),
        _ => (base.clamp(2, 36).into(), unsigned),
    };
    let (digits, bits) = rest.strip_suffix('.').map_or((rest, 16), |digits| (digits, 32));
    let size = digits.trim_start_matches('-');
    let is_negative = text.starts_with('-') || digits.starts_with('-');
    let size = size.chars().try_fold(0_u64, |sum, digit| {
        Some(sum.saturating_mul(base.into()).saturating_add(digit.to_digit(base)?.into()))
    })?;
    let most = if is_negative { 1 << (bits - 1) } else { (1 << bits) - 1 };
    let remedy = if bits == 16 { hints::DOUBLE } else { "" };
    (size > most).then(|| hints::fill(hints::TOO_WIDE, &[text, &bits.to_string()]) + remedy)
}
