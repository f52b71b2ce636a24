//! The names that a mistyped one may have meant.

pub const MAX_SUGGESTED: usize = 3;
/// One slip is allowed for each this many characters, and at least one.
pub const CHARACTERS_PER_SLIP: usize = 4;
pub const MAX_SLIPS: usize = 2;

/// The nearest few of `known`, joined by "or".
pub fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    let length = name.chars().count();
    let allowed = (length / CHARACTERS_PER_SLIP).clamp(1, MAX_SLIPS).min(length.saturating_sub(1));
    let is_close = |known: &&str| *known != name && known.chars().count().abs_diff(length) <= allowed;
    let mut near: Vec<(usize, &str)> =
        known.filter(is_close).map(|known| (strsim::osa_distance(name, known), known)).collect();
    near.sort_by_key(|&(distance, known)| (distance, known.chars().next() != name.chars().next(), known));
    near.dedup();
    let least = near.first().map(|&(distance, _)| distance).filter(|&distance| distance <= allowed)?;
    let names: Vec<&str> = near
        .iter()
        .take_while(|(distance, _)| *distance == least)
        .map(|(_, name)| *name)
        .take(MAX_SUGGESTED)
        .collect();
    Some(names.join(" or "))
}
