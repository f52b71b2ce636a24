//! Between the editor's addresses and ours: its URIs and its columns in UTF-16.

use gen_lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// Returns the path of a URI with its links followed, as a build names it. The file itself need not be saved yet.
pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.0.strip_prefix("file://")?;
    let path = PathBuf::from(OsString::from_vec(percent_decode_str(&rest[rest.find('/')?..]).collect()));
    path.canonicalize().ok().or_else(|| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?)))
}

pub fn uri_of(path: &Path) -> Uri {
    Uri(format!("file://{}", percent_encode(path.as_os_str().as_bytes(), ESCAPED)))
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
