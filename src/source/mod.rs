//! Source text: encodings, source trees, `require` and the map back to file and line.

mod classes;
mod definitions;
mod diagnostic;
mod glossary;
mod guide;
pub mod hints;
mod lexer;
mod lines;
mod locals;
mod map;
mod nearest;
mod numbers;
mod stream;
mod structure;
mod tree;

pub use classes::{WORD_CLASSES, WordClass};
pub use definitions::{Definition, defining_token, definitions};
pub use diagnostic::{Diagnostic, Mistake, Place};
pub use glossary::{libraries_by_word, library_names, library_words, system_words};
pub use guide::{GUIDE, GUIDED_FOLDERS, Guide};
pub use lexer::{Lexer, Mode, Token, TokenKind, Tokens, tokens_of};
pub use lines::{Encoding, LineError, MAX_LINE, read_line};
pub use locals::Locals;
pub use map::{SourceLine, SourceMap};
pub use nearest::{CHARACTERS_PER_SLIP, MAX_SLIPS, MAX_SUGGESTED, nearest};
pub use numbers::too_wide;
pub use stream::{Stream, StreamLine, decode_text};
pub use structure::{CLOSERS, CONTROL_WORDS, OPAQUE_WORDS, StructureMistake, Unfinished};
pub use tree::{
    BUILTIN, Buffers, Builtin, Folder, MAX_SOURCES, TUTORIAL_CHAPTERS, Tree, builtin, join, too_large,
};

/// The names and values of the lines `NUMBER equate NAME` and `NUMBER constant NAME` in a built-in file.
#[cfg(test)]
pub fn equates(path: &str) -> Vec<(String, i32)> {
    let text = str::from_utf8(builtin(path).unwrap()).unwrap();
    let equate = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [value, "equate" | "constant", name, ..] => Some((name.into(), value.parse().ok()?)),
        _ => None,
    };
    text.lines().filter_map(equate).collect()
}
