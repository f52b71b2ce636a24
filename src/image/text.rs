//! Bytes as text.

use std::fmt::Write;

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

/// Whether a character could make a name or a line look like another.
fn reorders_or_hides(character: char) -> bool {
    matches!(character, '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

fn escape(text: &mut String, bytes: &[u8]) {
    for byte in bytes {
        _ = write!(text, "\\x{byte:02X}");
    }
}

/// Bytes as text that is safe to print: anything else becomes `\xNN`.
pub fn printable(bytes: &[u8]) -> String {
    let mut text = String::new();

    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_control() || reorders_or_hides(character) {
                escape(&mut text, character.encode_utf8(&mut [0; 4]).as_bytes());
            } else {
                text.push(character);
            }
        }
        escape(&mut text, chunk.invalid());
    }
    text
}

/// Returns a line of source as text that is safe to print. A tab becomes one space, so columns keep their numbers.
pub fn printable_line(line: impl AsRef<[u8]>) -> String {
    let spaced: Vec<u8> = line.as_ref().iter().map(|&byte| if byte == b'\t' { b' ' } else { byte }).collect();
    printable(&spaced)
}

/// The items that have this among their names, or if there are none, those that have it in another letter case.
pub fn best_spelt<'a, T>(
    name: &str,
    items: &'a [T],
    names_of: impl Fn(&'a T) -> Vec<&'a [u8]>,
) -> Vec<&'a T> {
    let matching = |is_same: fn(&[u8], &[u8]) -> bool| -> Vec<&T> {
        items.iter().filter(|item| names_of(item).iter().any(|each| is_same(each, name.as_bytes()))).collect()
    };
    let exact = matching(|one, other| one == other);
    if exact.is_empty() { matching(<[u8]>::eq_ignore_ascii_case) } else { exact }
}
