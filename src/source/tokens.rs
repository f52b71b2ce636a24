//! The names of a line that the interpreter would read, as far as text alone can tell.

use super::cursor::Cursor;

/// The name after one of these is a character.
const CHARACTERS: [&str; 2] = ["char", "[char]"];
/// After one of these even a bracket, a backslash or a quote is a name.
const NAMING: [&str; 8] = [":", "code", "postpone", "'", "[']", "[compile]", "synonym", "defer"];

/// Each name with its offset in the line. Comments, strings and characters are left out.
pub fn tokens(line: &str) -> Vec<(usize, &str)> {
    let mut tokens: Vec<(usize, &str)> = Vec::new();
    let mut cursor = Cursor::new(line);
    let mut is_named = false;
    loop {
        let name = cursor.word();
        let is_among = |names: &[&str]| names.iter().any(|each| name.eq_ignore_ascii_case(each));
        let token = (cursor.at - name.len(), name);
        match name {
            "" => return tokens,
            _ if is_named => tokens.push(token),
            "\\" => return tokens,
            "(" | ".(" => _ = cursor.skip_past(')'),
            _ => {
                tokens.push(token);
                if is_among(&CHARACTERS) {
                    cursor.word();
                } else if name.ends_with("\\\"") {
                    cursor.skip_escaped_string();
                } else if name.ends_with('"') && name.len() > 1 && !name.starts_with('\'') {
                    cursor.skip_past('"');
                }
            }
        }
        is_named = !is_named && is_among(&NAMING);
    }
}
