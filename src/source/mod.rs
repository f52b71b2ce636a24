//! Source text: encodings, source trees, `require` and the map back to file and line.

mod lines;
mod requires;
mod stream;
mod tree;

pub use lines::{Encoding, LineError, MAX_LINE, read_line};
pub use stream::{Place, SourceError, Stream};
pub use tree::{BUILTIN, Builtin, Folder, Tree, builtin, join};

/// The names and values of the lines `NUMBER equate NAME` in a built-in file.
#[cfg(test)]
pub fn equates(path: &str) -> Vec<(String, i32)> {
    let text = str::from_utf8(builtin(path).unwrap()).unwrap();
    let equate = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [value, "equate", name, ..] => Some((name.into(), value.parse().ok()?)),
        _ => None,
    };
    text.lines().filter_map(equate).collect()
}
