//! The locals of the definition that is being read, as far as text alone can tell.

use std::collections::HashMap;

const DOUBLE_CELLS: usize = 2;
const FLOAT_CELLS: usize = 4;

/// The locals so far, each with a mark of where it is declared.
#[derive(Default)]
pub struct Locals<Mark> {
    marks: HashMap<String, Mark>,
    /// The name of each cell of the definition's frame. A double or a float has several, such as `d[0]` and `d[1]`.
    pub slots: Vec<String>,
    part: LocalsPart,
}

#[derive(Clone, Copy, Default)]
enum LocalsPart {
    #[default]
    Body,
    /// With the cells of the next name.
    Names(usize),
    /// `locals|` has no comment, ends at a bar, and takes the top of the stack first.
    NamesToBar,
    Comment,
}

impl<Mark: Copy + Default> Locals<Mark> {
    /// Takes the next name of the source, in lower case. If that is a local, it returns the mark of its declaration.
    pub fn declaration(&mut self, name: &str, mark: Mark) -> Option<Mark> {
        use LocalsPart::*;
        match (name, self.part) {
            (";" | "does>", _) => *self = Self::default(),
            // Only gforth's `{` adds to the declarations before it.
            ("{", Body) => self.part = Names(1),
            ("{:" | "locals|", Body) => {
                self.slots.clear();
                self.part = if name == "{:" { Names(1) } else { NamesToBar };
            }
            (":}" | "}", _) | ("|", NamesToBar) => self.part = Body,
            ("--", Names(_)) => self.part = Comment,
            ("d:" | "d^", Names(_)) => self.part = Names(DOUBLE_CELLS),
            ("f:" | "f^", Names(_)) => self.part = Names(FLOAT_CELLS),
            ("|" | "w:" | "w^" | "c:" | "c^", _) | (_, Body | Comment) => {}
            (_, NamesToBar) => self.declare(name, mark, 0, 1),
            (_, Names(cells)) => {
                self.declare(name, mark, self.slots.len(), cells);
                self.part = Names(1);
            }
        }
        self.marks.get(name).copied()
    }

    fn declare(&mut self, name: &str, mark: Mark, slot: usize, cells: usize) {
        self.marks.insert(name.into(), mark);
        let names = (0..cells).map(|cell| if cells == 1 { name.into() } else { format!("{name}[{cell}]") });
        self.slots.splice(slot..slot, names);
    }
}
