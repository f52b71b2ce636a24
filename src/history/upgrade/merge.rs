//! A three-way merge by lines, in which every line of the user's that it does not touch keeps its bytes.

use crate::image::line_diff;
use crate::source::{Place, Stream, definitions};
use similar::{Algorithm, DiffTag};
use std::ops::Range;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// What becomes of two changes that touch, but share no line.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// They clash, as they do in git.
    Text,
    /// Both stay, if they are to different definitions.
    Forth,
    /// Both always stay, even where they overlap.
    List,
}

pub struct Merged {
    pub bytes: Vec<u8>,
    pub is_clean: bool,
}

/// A file as lines, each with its ending.
struct MergeText<'a> {
    lines: Vec<&'a [u8]>,
    /// The same without their endings, by which they are compared.
    keys: Vec<&'a [u8]>,
    /// The name and the lines of each definition.
    words: Vec<(String, Range<usize>)>,
}

/// Lines that one side has in place of some of the base's.
struct Hunk {
    is_mine: bool,
    base: Range<usize>,
    own: Range<usize>,
}

struct Merge<'a> {
    mine: MergeText<'a>,
    base: MergeText<'a>,
    new: MergeText<'a>,
    style: Style,
    /// The ending that most of the user's lines have.
    ending: &'static [u8],
    merged: Merged,
}

/// Whether two files differ in nothing but the endings of their lines.
pub fn is_same_text(one: &[u8], other: &[u8]) -> bool {
    MergeText::new(one, Style::Text).keys == MergeText::new(other, Style::Text).keys
}

/// Returns the share of their lines that two files have in common.
pub fn likeness(one: &[u8], other: &[u8]) -> f32 {
    let [one, other] = [one, other].map(|bytes| MergeText::new(bytes, Style::Text).keys);
    similar::diff_ratio(&line_diff(Algorithm::Myers, &one, &other, None), one.len(), other.len())
}

/// Brings the changes from `base` to `new` into `mine`. `label` names the new side in a conflict.
pub fn merge(mine: &[u8], base: &[u8], new: &[u8], style: Style, label: &str) -> Merged {
    let mark = if mine.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK } else { b"" };
    let [mine, base, new] = [mine, base, new].map(|bytes| MergeText::new(bytes, style));
    let with_cr = mine.lines.iter().filter(|line| line.ends_with(b"\r\n")).count();
    let ending: &[u8] = if 2 * with_cr > mine.lines.len() { b"\r\n" } else { b"\n" };
    let mut merge =
        Merge { mine, base, new, style, ending, merged: Merged { bytes: mark.into(), is_clean: true } };
    merge.run(label);
    merge.merged
}

impl<'a> MergeText<'a> {
    fn new(bytes: &'a [u8], style: Style) -> Self {
        let bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(bytes);
        let lines: Vec<&[u8]> = bytes.split_inclusive(|&byte| byte == b'\n').collect();
        let key = |line: &&'a [u8]| line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line);
        let keys: Vec<&[u8]> = lines.iter().map(key).collect();
        let mut stream = Stream::default();
        if style == Style::Forth {
            for key in &keys {
                stream.push(&String::from_utf8_lossy(key), &Place::default(), None);
            }
        }
        Self {
            lines,
            keys,
            words: definitions(&stream).into_iter().map(|word| (word.name, word.lines)).collect(),
        }
    }

    fn changes_from(&self, base: &Self, is_mine: bool) -> Vec<Hunk> {
        let operations = line_diff(Algorithm::Patience, &base.keys, &self.keys, None);
        let mut changes: Vec<Hunk> = Vec::new();
        // Counted here, since an insertion or a deletion does not always tell where it is on the other side.
        let mut base_line = 0;
        let mut own_line = 0;
        for operation in operations {
            let base = base_line..base_line + operation.old_range().len();
            let own = own_line..own_line + operation.new_range().len();
            base_line = base.end;
            own_line = own.end;
            match changes.last_mut() {
                _ if operation.tag() == DiffTag::Equal => {}
                Some(last) if last.base.end == base.start => {
                    last.base.end = base.end;
                    last.own.end = own.end;
                }
                _ => changes.push(Hunk { is_mine, base, own }),
            }
        }
        changes
    }

    fn is_between_definitions(&self, line: usize) -> bool {
        !self.words.iter().any(|(_, lines)| lines.start < line && line < lines.end)
    }

    fn names_in(&self, lines: &Range<usize>) -> Vec<&str> {
        let words = self.words.iter().filter(|(_, own)| own.start < lines.end && lines.start < own.end);
        words.map(|(name, _)| name.as_str()).collect()
    }
}

impl Merge<'_> {
    fn run(&mut self, label: &str) {
        let mut changes = self.new.changes_from(&self.base, false);
        changes.extend(self.mine.changes_from(&self.base, true));
        // Where both sides add lines at one place, the user's come second, since they may use ours.
        changes.sort_by_key(|change| (change.base.start, change.base.end));

        // How far the base is done, and the line of each side that goes with that.
        let mut base_line = 0;
        let mut my_line = 0;
        let mut new_line = 0;
        for group in self.clashing_groups(&changes) {
            let unchanged = group[0].base.start - base_line;
            self.keep_mine(my_line..my_line + unchanged);
            let end = group.iter().map(|change| change.base.end).max().unwrap_or(base_line);
            let side = |is_mine: bool, from: usize| {
                let changes = group.iter().filter(|change| change.is_mine == is_mine);
                let (gained, lost) = changes.fold((0, 0), |(gained, lost), change| {
                    (gained + change.own.len(), lost + change.base.len())
                });
                from + unchanged..from + (end - base_line) + gained - lost
            };
            let mine = side(true, my_line);
            let new = side(false, new_line);
            base_line = end;
            my_line = mine.end;
            new_line = new.end;
            match group {
                [Hunk { is_mine: true, .. }] => self.keep_mine(mine),
                [_] => self.take_new(new),
                _ => self.settle(mine, new, label),
            }
        }
        self.keep_mine(my_line..self.mine.lines.len());
    }

    fn clashing_groups<'c>(&self, changes: &'c [Hunk]) -> Vec<&'c [Hunk]> {
        let mut groups = Vec::new();
        let mut start = 0;
        for (index, change) in changes.iter().enumerate().skip(1) {
            if !changes[start..index].iter().any(|earlier| self.clash(earlier, change)) {
                groups.push(&changes[start..index]);
                start = index;
            }
        }
        if start < changes.len() {
            groups.push(&changes[start..]);
        }
        groups
    }

    fn clash(&self, first: &Hunk, second: &Hunk) -> bool {
        if first.base.end != second.base.start {
            return first.base.end > second.base.start;
        }
        let side = |change: &Hunk| if change.is_mine { &self.mine } else { &self.new };
        let names =
            |change: &Hunk| [self.base.names_in(&change.base), side(change).names_in(&change.own)].concat();
        let lines = |change: &Hunk| &side(change).keys[change.own.clone()];
        let are_apart = self.base.is_between_definitions(first.base.end)
            && side(first).is_between_definitions(first.own.end)
            && side(second).is_between_definitions(second.own.start)
            && !names(first).iter().any(|name| names(second).contains(name))
            && !lines(first).iter().any(|line| !line.is_empty() && lines(second).contains(line));
        !(self.style == Style::Forth && are_apart)
    }

    /// Writes lines that both sides have changed. What they start and end with alike is no conflict.
    fn settle(&mut self, mut mine: Range<usize>, mut new: Range<usize>, label: &str) {
        let is_same = |(mine, new): &(usize, usize)| self.mine.keys[*mine] == self.new.keys[*new];
        let head = mine.clone().zip(new.clone()).take_while(is_same).count();
        let tail =
            mine.clone().skip(head).rev().zip(new.clone().skip(head).rev()).take_while(is_same).count();
        let after = mine.end - tail..mine.end;
        self.keep_mine(mine.start..mine.start + head);
        mine = mine.start + head..mine.end - tail;
        new = new.start + head..new.end - tail;
        if self.style == Style::List || mine.is_empty() && new.is_empty() {
            self.keep_mine(mine);
            self.take_new(new);
        } else {
            self.merged.is_clean = false;
            self.write_line(b"<<<<<<< yours");
            self.keep_mine(mine);
            self.write_line(b"=======");
            self.take_new(new);
            self.write_line(format!(">>>>>>> {label}").as_bytes());
        }
        self.keep_mine(after);
    }

    fn keep_mine(&mut self, lines: Range<usize>) {
        for index in lines {
            self.end_line();
            self.merged.bytes.extend(self.mine.lines[index]);
        }
    }

    fn take_new(&mut self, lines: Range<usize>) {
        for index in lines {
            self.write_line(self.new.keys[index]);
        }
    }

    fn write_line(&mut self, text: &[u8]) {
        self.end_line();
        self.merged.bytes.extend([text, self.ending].concat());
    }

    /// Ends the last line if it is open. The user's last line may have no ending, and no longer be the last.
    fn end_line(&mut self) {
        let bytes = &mut self.merged.bytes;
        if !bytes.is_empty() && !bytes.ends_with(b"\n") && bytes != BYTE_ORDER_MARK {
            bytes.extend(self.ending);
        }
    }
}
