//! What a stack comment claims. An ambiguous one has several readings, and prose has none.

use super::state::Depths;
use std::collections::{BTreeMap, BTreeSet};

/// A comment with one of these is a sentence.
const PROSE: [&str; 16] = [
    "the", "of", "is", "an", "and", "if", "for", "with", "this", "on", "when", "are", "it", "into", "by",
    "as",
];
/// A comment with one of these tells of several effects, each at its own time.
const TIMES: [&str; 4] = ["compilation", "interpretation", "run-time", "runtime"];
/// A comment with one of these has an expression, whose names are not items each.
const OPERATORS: [&str; 12] = ["+", "-", "<", ">", "=", "<>", "<=", ">=", "mod", "^", "&", "xor"];
const NOTHING: [&str; 4] = ["nothing", "void", "none", "empty"];
const LISTS: [&str; 4] = ["*", "xn", "xs", "xu"];
/// An item that holds one of these stands for any number of cells.
const MANY: [&str; 9] = ["*x", "x*", "*r", "*i", "*j", "*n", "..", "…", "??"];
const ZEROS: [&str; 3] = ["0", "false", "ff"];
/// Parts of the names of items that may be an address and a length, or else a double.
const PAIRS: [&str; 22] = [
    "str", "text", "name", "path", "file", "line", "word", "msg", "message", "buf", "$", "token", "pair",
    "double", "time", "date", "span", "range", "point", "pos", "amount", "key",
];
/// Ends the name of what an open control structure leaves, whose size is the system's own affair.
const CONTROL: &str = "sys";
const MAX_CONTROL_CELLS: i32 = 7;
/// A comment with more readings than this claims too little to be worth them.
const MAX_READINGS: usize = 4096;

#[derive(Clone, Default)]
pub struct Comment {
    /// As it was written.
    pub text: String,
    data: Option<Picture>,
    floats: Option<Picture>,
    pub mentions_return_stack: bool,
}

/// The items of one stack in a comment. Each side of the `--` has one or more alternatives.
#[derive(Clone, Default)]
struct Picture {
    sides: [Vec<Vec<String>>; 2],
}

/// One way to count a comment's items.
pub struct Reading {
    pub takes: i32,
    /// For each alternative: its cells, and whether the last of them is a zero.
    pub leaves: Vec<(i32, bool)>,
}

impl Comment {
    /// Reads the comments at the start of a text. A list of locals with a `--` is one too.
    pub fn read(text: &str) -> Self {
        let mut comment = Self::default();
        let mut rest = text.trim_start();
        while let Some((inside, after)) = after_word(rest, "(").and_then(|rest| rest.split_once(')')) {
            comment.add(inside);
            comment.text = text[..text.len() - after.len()].trim().into();
            rest = after.trim_start();
        }
        if comment.text.is_empty()
            && let Some((written, picture)) = locals(rest).or_else(|| line_comment(rest))
        {
            comment.add(&picture);
            comment.text = written.into();
        }
        comment
    }

    fn add(&mut self, inside: &str) {
        let inside = inside.to_lowercase();
        for part in inside.split(" ; ") {
            let items = items(part);
            let (label, items) = match items.split_first() {
                Some((label, items)) if label.ends_with(':') => (label.as_str(), items),
                _ => ("", &items[..]),
            };
            self.mentions_return_stack |= label == "r:" || items.iter().any(|item| item == "r:");
            match label {
                "" | "s:" | "d:" if self.data.is_none() => self.data = Picture::read(items),
                "f:" => self.floats = Picture::read(items),
                _ => {}
            }
        }
    }

    fn picture(&self) -> Option<Picture> {
        let nothing = || Picture { sides: [vec![Vec::new()], vec![Vec::new()]] };
        self.data.clone().or_else(|| self.floats.as_ref().map(|_| nothing()))
    }

    pub fn without_floats(&self) -> Self {
        Self { data: self.picture(), floats: None, ..self.clone() }
    }

    /// Whether it says that the number of items is not fixed.
    pub fn varies(&self) -> bool {
        self.data.iter().chain(&self.floats).any(Picture::varies)
    }

    /// Whether it has what an open control structure leaves, whose size may depend on that structure.
    pub fn has_control_items(&self) -> bool {
        self.data
            .iter()
            .flat_map(Picture::all_items)
            .any(|item| sizes(stem(item)).len() > MAX_CONTROL_CELLS as usize)
    }

    pub fn has_alternatives(&self) -> bool {
        self.data.iter().chain(&self.floats).any(|picture| picture.sides[1].len() > 1)
    }

    /// Returns each way to count its items, the usual one first.
    pub fn readings(&self) -> Vec<Reading> {
        self.readings_by(sizes)
    }

    /// Returns the readings for a word that uses floats. If the comment has no part for them, any of its items may be one.
    pub fn readings_with_floats(&self) -> Vec<Reading> {
        if self.floats.is_some() { self.readings() } else { self.readings_by(sizes_or_float) }
    }

    fn readings_by(&self, sizes_of: fn(&str) -> Vec<i32>) -> Vec<Reading> {
        match self.picture() {
            Some(picture) if !self.varies() => picture.readings(sizes_of),
            _ => Vec::new(),
        }
    }

    /// How many floats it takes, and how many each alternative leaves.
    pub fn float_reading(&self) -> Option<Reading> {
        let [takes, leaves] = &self.floats.as_ref().filter(|picture| !picture.varies())?.sides;
        let leaves = leaves.iter().map(|items| (items.len() as i32, false)).collect();
        Some(Reading { takes: takes[0].len() as i32, leaves })
    }

    /// What its usual reading takes, if it makes a claim.
    pub fn takes(&self) -> Option<Depths> {
        let floats = self.float_reading().map_or(0, |reading| reading.takes);
        Some(Depths { data: self.readings().first()?.takes, floats })
    }
}

/// Returns the rest of a text that starts with this word.
fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.strip_prefix(word).filter(|rest| rest.starts_with(char::is_whitespace))
}

/// Returns a list of locals, and the stack comment that it stands for. A list with types or no results stands for none.
fn locals(text: &str) -> Option<(&str, String)> {
    let (opener, closer) =
        [("{:", ":}"), ("{", "}")].into_iter().find(|(opener, _)| after_word(text, opener).is_some())?;
    let end = text.find(closer)?;
    let (arguments, results) = text[opener.len()..end].split_once("--")?;
    let names = arguments.split('|').next()?.split_whitespace();
    let is_plain = names.clone().all(|name| !name.ends_with([':', '^']));
    let picture = format!("{} -- {results}", "x ".repeat(names.count()));
    (is_plain && !results.trim().is_empty()).then(|| (&text[..end + closer.len()], picture))
}

fn line_comment(text: &str) -> Option<(&str, String)> {
    let inside = after_word(text, "\\")?.trim();
    let picture = inside.trim_start_matches("( ").split(')').next()?;
    picture.contains("--").then(|| (text.trim_end(), picture.into()))
}

/// The items up to any remark. Text in quotes is parsed from the input, and is no item.
fn items(text: &str) -> Vec<String> {
    let mut items = Vec::new();
    let mut is_quoted = false;
    for item in text.split_whitespace().take_while(|item| ![",", ";", "\\"].contains(item)) {
        if !is_quoted && !item.starts_with('"') {
            items.push(item.trim_end_matches([',', ';']).to_string());
        }
        is_quoted ^= item.matches('"').count() % 2 == 1 && (is_quoted || item.starts_with('"'));
    }
    items
}

impl Picture {
    fn read(items: &[String]) -> Option<Self> {
        let is_heading =
            |item: &String| item.ends_with(':') || TIMES.iter().any(|time| item.starts_with(time));
        if items.iter().any(|item| {
            PROSE.contains(&item.as_str()) || OPERATORS.contains(&item.as_str()) || is_heading(item)
        }) {
            return None;
        }
        let sides: Vec<&[String]> = items.split(|item| item == "--" || item == "---").collect();
        let alternatives = |side: &[String]| {
            side.split(|item| ["|", "/", "or"].contains(&item.as_str())).map(Vec::from).collect()
        };
        Some(Self { sides: <[&[String]; 2]>::try_from(sides).ok()?.map(alternatives) })
    }

    fn all_items(&self) -> impl Iterator<Item = &String> {
        self.sides.iter().flatten().flatten()
    }

    fn varies(&self) -> bool {
        let is_many = |item: &String| {
            MANY.iter().any(|mark| item.contains(mark))
                || item.starts_with(['[', '{'])
                || LISTS.contains(&item.as_str())
        };
        let takes_either = self.sides[0].iter().any(|items| items.len() != self.sides[0][0].len());
        self.all_items().any(is_many) || takes_either
    }

    fn readings(&self, sizes_of: fn(&str) -> Vec<i32>) -> Vec<Reading> {
        let mut ways = vec![BTreeMap::new()];
        for stem in self.all_items().map(|item| stem(item)).collect::<BTreeSet<_>>() {
            let sizes = sizes_of(stem);
            let with = |way: &BTreeMap<_, _>, size| way.clone().into_iter().chain([(stem, size)]).collect();
            ways = ways.iter().flat_map(|way| sizes.iter().map(|&size| with(way, size))).collect();
            if ways.len() > MAX_READINGS {
                return Vec::new();
            }
        }
        ways.iter().flat_map(|way| self.counted(way)).collect()
    }

    /// Returns the readings for one choice of the items' sizes.
    /// In `a b | c` the bar may part the whole sides, or only `b` and `c`.
    fn counted(&self, sizes: &BTreeMap<&str, i32>) -> Vec<Reading> {
        let cells = |items: &[String]| items.iter().map(|item| sizes[stem(item)]).sum::<i32>();
        let [takes, leaves] = &self.sides;
        let ends_in_zero = |items: &[String]| items.last().is_some_and(|last| ZEROS.contains(&last.as_str()));
        let whole: Vec<_> = leaves.iter().map(|items| (cells(items), ends_in_zero(items))).collect();
        let mut readings = vec![Reading { takes: cells(&takes[0]), leaves: whole.clone() }];
        if let [one, other] = &leaves[..]
            && let (Some((_, before)), Some((_, after))) = (one.split_last(), other.split_first())
        {
            let leaves = vec![(whole[0].0 + cells(after), false), (cells(before) + whole[1].0, false)];
            readings.push(Reading { takes: cells(&takes[0]), leaves });
        }
        readings
    }
}

/// An item without what tells it from others of its kind: `d` for `d2` and `d'`.
fn stem(item: &str) -> &str {
    let stem = item.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
    match stem {
        "" => item,
        // The two are of one size in any system.
        "dest" => "orig",
        _ => stem,
    }
}

/// The cells that an item may stand for, the usual number first.
fn sizes(stem: &str) -> Vec<i32> {
    let unsigned = stem.trim_start_matches(['+', '-']);
    let first = unsigned.split(['-', '_', '.', '|']).next().unwrap_or_default();
    let last = unsigned.rsplit(['-', '_']).next().unwrap_or_default();
    match stem {
        _ if NOTHING.contains(&stem) => vec![0, 1],
        "orig" => vec![2, 1],
        "do-sys" => vec![3, 2, 1],
        "colon-sys" | "code-sys" => vec![1, 2, 0],
        _ if stem.ends_with(CONTROL) => [2, 1, 0].into_iter().chain(3..=MAX_CONTROL_CELLS).collect(),
        _ if ["ud", "xd"].contains(&first) => vec![2],
        _ if first == "d" || last == "d" || last == "ud" => vec![2, 1],
        _ if stem.starts_with(['<', '\'']) || ["ccc", "name"].contains(&stem) => vec![1, 0, 2],
        "?" => vec![1, 0, 2],
        _ if stem.contains("addr") || stem.ends_with("id") || stem.starts_with('#') => vec![1],
        _ if stem == "s" || PAIRS.iter().any(|part| stem.contains(part)) => vec![1, 2],
        // Such as dsum or udlimit.
        _ if (stem.starts_with('d') || stem.starts_with("ud")) && stem.len() > 2 => vec![1, 2],
        _ => vec![1],
    }
}

/// Returns the sizes of an item that may also be a float, which takes no cell of the data stack.
fn sizes_or_float(stem: &str) -> Vec<i32> {
    let mut sizes = sizes(stem);
    if !sizes.contains(&0) {
        sizes.push(0);
    }
    sizes
}
