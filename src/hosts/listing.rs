//! Commented hex listings: `ADDRESS: VALUE VALUE … \ comment`, with each address checked.

use crate::source::{Diagnostic, Place, Stream, Tree};

const ADDRESS_DIGITS: usize = 4;

/// The values of a listing. Each has exactly `digits` digits, and there are at most `limit`.
pub fn load(
    tree: &dyn Tree,
    path: &str,
    digits: usize,
    origin: usize,
    limit: usize,
) -> Result<Vec<u16>, Diagnostic> {
    let listing = Stream::verbatim(tree, path)?;
    let mut values = Vec::new();
    for (index, line) in listing.text().lines().enumerate() {
        let place = listing.place(index);
        let line = line.split('\\').next().unwrap_or_default();
        if !line.trim().is_empty() {
            values
                .extend(parse_line(line, digits, origin + values.len()).map_err(|cause| place.error(cause))?);
        }
        if values.len() > limit {
            return Err(place.error(format!("the listing grows past its limit of {limit} values")));
        }
    }
    if values.is_empty() {
        return Err(Place::file(path).error("the listing is empty"));
    }
    Ok(values)
}

fn parse_line(line: &str, digits: usize, expected: usize) -> Result<Vec<u16>, String> {
    let (address, values) =
        line.split_once(':').ok_or("malformed line: it must start with an address and a colon")?;
    let parse = |text: &str, digits: usize| {
        let is_hex = text.len() == digits && text.bytes().all(|digit| digit.is_ascii_hexdigit());
        match u16::from_str_radix(text, 16) {
            Ok(value) if is_hex => Ok(value),
            _ => Err(format!("malformed line: {text:?} is not {digits} hex digits")),
        }
    };
    if usize::from(parse(address.trim(), ADDRESS_DIGITS)?) != expected {
        return Err(format!(
            "malformed line: the lines above end at {expected:04X}, so this address is wrong"
        ));
    }
    values.split_whitespace().map(|value| parse(value, digits)).collect()
}
