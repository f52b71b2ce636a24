//! Between the editor's lines and columns, which are in UTF-16, and ours.

use gen_lsp_types::{Position, Range};
use serde_json::Value;

pub const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// Moves each position on a first line by one, in the texts that start with a byte-order mark. The editor counts that mark.
/// `uri` is the text that the value is about, until it names another.
pub fn count_marks(value: &mut Value, uri: &str, has_mark: &dyn Fn(&str) -> bool, change: i64) {
    let uri = value["uri"].as_str().unwrap_or(uri).to_string();
    match value {
        Value::Object(position) if position.get("line").is_some_and(|line| line == 0) && has_mark(&uri) => {
            if let Some(character) = position.get_mut("character") {
                *character = character.as_u64().unwrap_or(0).saturating_add_signed(change).into();
            }
        }
        Value::Object(fields) => {
            fields.values_mut().for_each(|field| count_marks(field, &uri, has_mark, change))
        }
        Value::Array(items) => items.iter_mut().for_each(|item| count_marks(item, &uri, has_mark, change)),
        _ => {}
    }
}

/// Returns the lines of a text. The protocol ends a line as our sources do: with a line feed, a CR, or both.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let text = text.trim_start_matches(BYTE_ORDER_MARK);
    text.split('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}

/// Returns some bytes of a line as the protocol's range.
/// `number` counts from 1, as a place does, and 0 stands for the whole file.
pub fn range(number: u32, text: &str, bytes: std::ops::Range<usize>) -> Range {
    let position = |offset: usize| Position {
        line: number.saturating_sub(1),
        character: text.get(..offset).unwrap_or(text).encode_utf16().count() as u32,
    };
    Range { start: position(bytes.start), end: position(bytes.end) }
}

pub fn whole_line(number: u32, text: &str) -> Range {
    let end = text.trim_end().len();
    range(number, text, end.min(text.len() - text.trim_start().len())..end)
}
