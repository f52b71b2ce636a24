//! What watching a build can tell of an image: its definitions, and the kind of each byte.

use std::collections::HashMap;
use std::ops::Range;

/// What a byte is known to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Byte {
    Data,
    /// The first of an instruction.
    Opcode,
    /// A part of a name or a string.
    Text,
    /// A part of the cell by which a header leads to another.
    Link,
}

/// One definition. It ends where the next starts.
#[derive(Clone)]
pub struct Outline {
    pub start: usize,
    /// Where a use of it points.
    pub entry: usize,
    pub naming: Naming,
    /// The names in the lines that laid it, and in those that define the host's constants among them.
    pub source: Vec<String>,
    /// The names that its bytes stand for, if it is a thread of one-byte tokens.
    pub tokens: HashMap<u8, String>,
}

#[derive(Clone)]
pub enum Naming {
    /// It has a header, with its name in these bytes.
    Header {
        bytes: Range<usize>,
        name: Vec<u8>,
    },
    /// Only the source has a name for it.
    Label(String),
    Place {
        file: String,
        line: u32,
    },
}

/// The definitions of an image of another design, and the kind of each of its bytes.
#[derive(Clone)]
pub struct InferredLayout {
    pub bytes: Vec<Byte>,
    /// One for each word.
    pub outlines: Vec<Outline>,
}

impl Outline {
    /// Whether its source has this very number, which then is no address.
    pub(super) fn spells(&self, value: u16) -> bool {
        let character = char::from_u32(value.into()).map(|character| format!("'{character}'"));
        let is_it = |name: &String| match name.strip_prefix('$') {
            Some(hex) => u16::from_str_radix(hex, 16) == Ok(value),
            None => name.parse() == Ok(value) || Some(name) == character.as_ref(),
        };
        self.source.iter().any(is_it)
    }

    /// What it shares with its counterpart in another image. A line's number would not do.
    pub fn key(&self) -> &[u8] {
        match &self.naming {
            Naming::Header { name, .. } => name,
            Naming::Label(name) | Naming::Place { file: name, .. } => name.as_bytes(),
        }
    }
}
