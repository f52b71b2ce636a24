//! What a stack comment claims. An ambiguous one has several readings, and prose has none.

use super::items::{QUOTED, float_sizes, is_control, our_sizes, sizes, stem};
use super::state::Depths;
use std::collections::{BTreeMap, BTreeSet};

/// A comment with one of these is a sentence.
const PROSE: &str = "the of is an and if for with this on when are it into by as since after before which that per will be its";
/// These name items too, so they make a sentence only between two others.
const PREPOSITIONS: [&str; 2] = ["to", "in"];
const ARROWS: [&str; 5] = ["--", "---", "----", "-->", "->"];
/// After the arrow, one of these starts a description.
const BEFORE_DESCRIPTION: [&str; 3] = ["=", ":", "("];
/// So does a bar or a dash before one of these.
const VERBS: &str = "return returns compute computes calculate print display convert copy allocate create";
/// A comment with one of these tells of several effects, each at its own time.
const TIMES: [&str; 4] = ["compilation", "interpretation", "run-time", "runtime"];
/// A comment with one of these has an expression, whose names are not items each.
const OPERATORS: [&str; 12] = ["+", "-", "<", ">", "=", "<>", "<=", ">=", "mod", "^", "&", "xor"];
const LISTS: [&str; 5] = [".", "*", "xn", "xs", "xu"];
/// An item that holds one of these stands for any number of cells.
const MANY: [&str; 11] = ["*x", "x*k", "x*u", "*r", "*i", "*j", "*n", "..", "…", "??", "*\""];
const ZEROS: [&str; 3] = ["0", "false", "ff"];
/// A comment with more readings than this claims too little to be worth them.
const MAX_READINGS: usize = 4096;

#[derive(Clone, Default)]
pub struct Comment {
    /// As it was written.
    pub text: String,
    data: Option<Picture>,
    /// Later comments on the data stack, which are alternatives to the first.
    others: Vec<Picture>,
    floats: Option<Picture>,
    pub mentions_return_stack: bool,
    pub mentions_control_stack: bool,
    /// Whether it says, even in prose, that the number of items is not fixed.
    has_many: bool,
    /// Whether it is in our own sources, whose names for items are known.
    pub is_ours: bool,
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

impl Reading {
    /// Adds the alternatives of another comment, which may reach less deep or deeper.
    fn admit(&mut self, other: &Self) {
        let takes = self.takes.max(other.takes);
        let from = |reading: &Self| -> Vec<(i32, bool)> {
            reading.leaves.iter().map(|&(cells, is_zero)| (cells + takes - reading.takes, is_zero)).collect()
        };
        *self = Self { takes, leaves: [from(self), from(other)].concat() };
    }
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
        let mut inside = inside.to_lowercase();
        // As in `( n--n)`.
        if inside.matches('-').count() == 2 && !inside.contains(" -- ") {
            inside = inside.replace("--", " -- ");
        }
        for part in inside.split(" ; ") {
            if has_phrases(part) {
                continue;
            }
            let items = items(part);
            let (label, items) = match items.split_first() {
                Some((label, items)) if label.ends_with(':') => (label.as_str(), items),
                _ => ("", &items[..]),
            };
            self.mentions_return_stack |= label == "r:" || items.iter().any(|item| item == "r:");
            self.mentions_control_stack |= label == "c:";
            self.has_many |= label != "r:" && without_description(items).iter().any(|item| is_many(item));
            match label {
                "" | "s:" | "d:" if self.data.is_none() => self.data = Picture::read(items),
                // After a semicolon comes what the word's children do, or what it does at another time.
                "" | "s:" | "d:" if !inside.contains(" ; ") => self.others.extend(Picture::read(items)),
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
        self.has_many || self.data.iter().chain(&self.floats).any(Picture::varies)
    }

    /// Whether it has what an open control structure leaves, whose size may depend on that structure.
    pub fn has_control_items(&self) -> bool {
        let is_open =
            |item: &String| is_control(item) && our_sizes(stem(item)).len() > our_sizes("do-sys").len();
        self.data.iter().flat_map(Picture::all_items).any(is_open)
    }

    /// Whether it takes an execution token, and so may well leave out what that takes.
    pub fn takes_token(&self) -> bool {
        let is_token = |item: &String| {
            item.starts_with('\'') || ["xt", "cfa", "quot", "func"].iter().any(|part| item.contains(part))
        };
        self.data.iter().flat_map(|picture| &picture.sides[0]).flatten().any(is_token)
    }

    pub fn has_alternatives(&self) -> bool {
        !self.others.is_empty()
            || self.data.iter().chain(&self.floats).any(|picture| picture.sides[1].len() > 1)
    }

    /// Returns each way to count its items, the usual one first.
    pub fn readings(&self) -> Vec<Reading> {
        self.readings_by(&|stem| self.sizes_of(stem))
    }

    fn sizes_of(&self, stem: &str) -> Vec<i32> {
        if self.is_ours { our_sizes(stem) } else { sizes(stem) }
    }

    /// Returns the readings for a word that uses floats. If the comment has no part for them, any of its items may be one,
    /// which takes no cell of the data stack.
    pub fn readings_with_floats(&self) -> Vec<Reading> {
        let or_float = |stem: &str| {
            let sizes = self.sizes_of(stem);
            if sizes.contains(&0) { sizes } else { [sizes, vec![0]].concat() }
        };
        if self.floats.is_some() { self.readings() } else { self.readings_by(&or_float) }
    }

    /// Whether it has no part for floats, and so may show them among the other items.
    pub fn may_mix_floats(&self) -> bool {
        self.floats.is_none() && !self.is_ours
    }

    /// Returns the readings in which every item is a float or a complex number.
    pub fn readings_as_floats(&self) -> Vec<Reading> {
        self.readings_by(&float_sizes)
    }

    /// Returns the readings in which cells and floats are counted together.
    pub fn mixed_readings(&self) -> Vec<Reading> {
        self.readings_by(&|stem| {
            Vec::from_iter(BTreeSet::from_iter([sizes(stem), float_sizes(stem)].concat()))
        })
    }

    fn readings_by(&self, sizes_of: &dyn Fn(&str) -> Vec<i32>) -> Vec<Reading> {
        let (Some(picture), false) = (self.picture(), self.varies()) else { return Vec::new() };
        let mut readings = picture.readings(sizes_of);
        for other in self.others.iter().filter_map(|other| other.readings(sizes_of).into_iter().next()) {
            for reading in &mut readings {
                reading.admit(&other);
            }
        }
        readings
    }

    /// Returns each way to count its floats, which is none if it has no part for them.
    pub fn float_readings(&self) -> Vec<Reading> {
        match &self.floats {
            Some(picture) if !self.is_ours && !picture.varies() => picture.readings(&float_sizes),
            _ => self.float_reading().into_iter().collect(),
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

/// The items up to any remark. Text in quotes is one item, which is parsed from the input.
fn items(text: &str) -> Vec<String> {
    let mut items = Vec::new();
    let mut is_quoted = false;
    for item in text.split_whitespace().take_while(|item| ![",", ";", "\\"].contains(item)) {
        if !is_quoted && (item.starts_with('"') || item.starts_with("<\"")) {
            items.push(QUOTED.into());
        } else if !is_quoted {
            // As in `x true/ false`.
            let bare = item.trim_end_matches([',', ';']);
            match bare
                .strip_suffix(['/', '|'])
                .filter(|rest| rest.chars().all(char::is_alphanumeric) && rest.len() > 2)
            {
                Some(rest) => items.extend([rest.into(), "|".into()]),
                None => items.push(bare.into()),
            }
        }
        is_quoted ^= item.matches('"').count() % 2 == 1 && (is_quoted || item.starts_with('"'));
    }
    items
}

/// Whether commas part items that have names of several words, as in `start address, byte count --`.
fn has_phrases(text: &str) -> bool {
    let takes = text.split_once("--").map_or("", |(takes, _)| takes);
    takes.contains(", ") && takes.split(", ").any(|phrase| phrase.split_whitespace().count() > 1)
}

fn is_prose(item: &str) -> bool {
    PROSE.split(' ').any(|word| word == item)
}

fn is_many(item: &str) -> bool {
    let opens_group = item.starts_with(['[', '{']) || item.contains(['[', '{']) && !item.contains([']', '}']);
    MANY.iter().any(|mark| item.contains(mark)) || opens_group || LISTS.contains(&item)
}

/// Returns the items up to any description after the effect. A bar or a dash starts one only if a sentence follows.
fn without_description(items: &[String]) -> &[String] {
    const LEAST_WORDS: usize = 3;
    let Some(arrow) = items.iter().position(|item| ARROWS.contains(&item.as_str())) else { return items };
    let is_sentence = |rest: &[String]| {
        let is_word = |item: &&String| {
            item.len() > LEAST_WORDS && item.chars().all(char::is_alphabetic) && sizes(item).len() > 1
        };
        rest.len() > 1 && VERBS.split(' ').any(|verb| verb == rest[0])
            || rest.iter().any(|item| is_prose(item))
            || rest.len() >= LEAST_WORDS && rest.iter().filter(is_word).count() >= 2
    };
    let starts_description = |at: &usize| {
        let rest = &items[at + 1..];
        let is_last_bar = ["|", "-"].contains(&items[*at].as_str()) && !rest.iter().any(|item| item == "|");
        BEFORE_DESCRIPTION.contains(&items[*at].as_str()) || is_last_bar && is_sentence(rest)
    };
    &items[..(arrow + 1..items.len()).find(starts_description).unwrap_or(items.len())]
}

impl Picture {
    fn read(items: &[String]) -> Option<Self> {
        let items = without_description(items);
        let is_heading = |item: &String| {
            item.ends_with(':') || item.starts_with("r:") || TIMES.iter().any(|time| item.starts_with(time))
        };
        if items.iter().any(|item| is_prose(item) || OPERATORS.contains(&item.as_str()) || is_heading(item)) {
            return None;
        }
        let sides: Vec<&[String]> = items.split(|item| ARROWS.contains(&item.as_str())).collect();
        let has_preposition =
            |[before, item, _]: &[String; 3]| PREPOSITIONS.contains(&item.as_str()) && before != "from";
        if sides.iter().any(|side| side.array_windows().any(has_preposition)) {
            return None;
        }
        let alternatives = |side: &[String]| {
            side.split(|item| ["|", "/", "or"].contains(&item.as_str())).map(Vec::from).collect()
        };
        Some(Self { sides: <[&[String]; 2]>::try_from(sides).ok()?.map(alternatives) })
    }

    fn all_items(&self) -> impl Iterator<Item = &String> {
        self.sides.iter().flatten().flatten()
    }

    fn varies(&self) -> bool {
        let count = |items: &[String]| items.iter().filter(|item| *item != QUOTED).count();
        let takes_either = self.sides[0].iter().any(|items| count(items) != count(&self.sides[0][0]));
        self.all_items().any(|item| is_many(item)) || takes_either
    }

    fn readings(&self, sizes_of: &dyn Fn(&str) -> Vec<i32>) -> Vec<Reading> {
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
