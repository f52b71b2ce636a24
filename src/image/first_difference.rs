//! Where two images that should be the same start to differ.

use super::Dictionary;

/// The first address at which two images differ, and the first inside a word, with that word's label.
pub fn first_differences(
    one: &[u8],
    other: &[u8],
    inferred: Option<&Dictionary>,
) -> (usize, Option<(usize, String)>) {
    let mut addresses = (0..one.len().max(other.len())).filter(|&at| one.get(at) != other.get(at)).peekable();
    let first = addresses.peek().copied().unwrap_or(0);
    let own = Dictionary::read(one).unwrap_or_else(|_| Dictionary::read_or_bare(other));
    let dictionary = inferred.unwrap_or(&own);
    (first, addresses.find_map(|at| Some((at, dictionary.word_at(at)?.label.clone()))))
}

pub fn describe_difference(one: &[u8], other: &[u8], inferred: Option<&Dictionary>) -> String {
    let (first, in_word) = first_differences(one, other, inferred);
    let place = match in_word {
        Some((at, word)) if at == first => format!("in the word {word}"),
        Some((at, word)) => format!("in the descriptor, and among the words at ${at:04X}, in {word}"),
        None => "outside any word".into(),
    };
    format!("first at address ${first:04X}, {place}")
}
