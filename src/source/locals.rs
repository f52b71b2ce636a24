//! The locals of the definition that is being read, as far as text alone can tell.

use std::collections::HashMap;

/// Each with a mark of where it is declared.
pub struct Locals<Mark> {
    marks: HashMap<String, Mark>,
    part: LocalsPart,
}

enum LocalsPart {
    Body,
    Names,
    /// `locals|` has no comment, and ends at a bar.
    NamesToBar,
    Comment,
}

impl<Mark> Default for Locals<Mark> {
    fn default() -> Self {
        Self { marks: HashMap::new(), part: LocalsPart::Body }
    }
}

impl<Mark: Copy> Locals<Mark> {
    /// Takes the next name of the source, in lower case. If that is a local, it gives the mark of its declaration.
    pub fn declaration(&mut self, name: &str, mark: Mark) -> Option<Mark> {
        match (name, &self.part) {
            (";", _) => *self = Self::default(),
            ("{:" | "{", LocalsPart::Body) => self.part = LocalsPart::Names,
            ("locals|", LocalsPart::Body) => self.part = LocalsPart::NamesToBar,
            (":}" | "}", _) | ("|", LocalsPart::NamesToBar) => self.part = LocalsPart::Body,
            ("--", LocalsPart::Names) => self.part = LocalsPart::Comment,
            ("|", _) | (_, LocalsPart::Body | LocalsPart::Comment) => {}
            _ => _ = self.marks.insert(name.into(), mark),
        }
        self.marks.get(name).copied()
    }
}
