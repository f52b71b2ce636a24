//! Breakpoints, watches and catchpoints: setting them, and telling when one is hit.

use super::expression::{Location, cell_address, location, names_in, value};
use super::session::{Answer, Session};
use super::sites::{Site, after_declarations, arrivals, code_of_line};
use crate::debug::lines::is_same;
use crate::image::{Role, Word, best_spelt};
use crate::runtime::Throw;
use crate::source::{Lexer, Place, WordClass};
use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;

/// Each point is looked at whenever one may be hit.
const MAX_POINTS: usize = 1000;

type Comparator = fn(u16, u16) -> bool;
/// The longer spellings come first, for a condition written without spaces.
const COMPARISONS: [(&str, Comparator); 10] = [
    ("==", |a, b| a == b),
    ("!=", |a, b| a != b),
    ("<=", |a, b| a as i16 <= b as i16),
    (">=", |a, b| a as i16 >= b as i16),
    ("<>", |a, b| a != b),
    ("=", |a, b| a == b),
    ("<", |a, b| (a as i16) < b as i16),
    (">", |a, b| a as i16 > b as i16),
    ("u<", |a, b| a < b),
    ("u>", |a, b| a > b),
];

enum PointTarget {
    Word(String),
    Address(u16),
    Line(Place),
    /// A local is watched only while a call of its `owner` holds it.
    Watch {
        bytes: Range<usize>,
        owner: Option<usize>,
    },
    Throw,
}

struct Condition {
    text: String,
    sides: [String; 2],
    holds: Comparator,
}

struct Point {
    target: PointTarget,
    condition: Option<Condition>,
    /// Where it is as the dictionary stands.
    sites: Vec<Site>,
}

#[derive(Default)]
pub struct Points {
    points: BTreeMap<u32, Point>,
    made: u32,
}

impl Points {
    pub fn add_breakpoint(&mut self, session: &Session, text: &str) -> Answer {
        let (place, condition) = split_condition(text)?;
        let place = place.as_str();
        let is_word = !session.inspector.dictionary.matching(place).is_empty();
        let is_address = place.starts_with(['*', '$'])
            || place.starts_with("0x")
            || place.bytes().all(|c| c.is_ascii_digit())
            || is_offset(session, place);
        let target = match parse_place(place) {
            _ if is_word => PointTarget::Word(place.into()),
            Some(place) => PointTarget::Line(first_line_with_code(session, place?)?),
            None if is_address || session.is_bare() => {
                PointTarget::Address(cell_address(session, if place.is_empty() { "$pc" } else { place })?)
            }
            None => PointTarget::Word(place.into()),
        };
        let shown = target.to_string();
        let is_awaited = matches!(target, PointTarget::Word(_)) && !is_word;
        if session.inspector.dictionary.layout.has_unknown_runtime() && target.sites(session).is_empty() {
            let remedy = "the debugger knows only what the sources put in the image, and --at FILE:LINE stops at input";
            return Err(format!("the image has nothing of {shown}: {remedy}"));
        }
        let number = self.add(target, condition)?;
        if is_awaited {
            return Err(format!(
                "unknown word {place}: breakpoint {number} waits for it to be defined (delete {number} removes it)"
            ));
        }
        Ok(format!("breakpoint {number} at {shown}\n"))
    }

    pub fn add_watch(&mut self, session: &Session, text: &str) -> Answer {
        let (place, condition) = split_condition(text)?;
        let place = place.as_str();
        let (bytes, owner) = match location(session, place)? {
            Location::Memory(bytes) => (bytes, None),
            Location::Local { slots, owner } => (slots, Some(owner)),
            Location::Register(_) => {
                return Err(format!(
                    "{place} is a register: watch *{place} watches the cell that it points at"
                ));
            }
            Location::Index { .. } => {
                return Err(format!(
                    "{place} is a loop's index: stop in the loop with break FILE:LINE if {place} == 5"
                ));
            }
        };
        let start = bytes.start as u16;
        let state = match bytes.len() {
            2 => format!("now {}", session.machine().cell(start) as i16),
            size => format!("{size} bytes"),
        };
        let number = self.add(PointTarget::Watch { bytes, owner }, condition)?;
        Ok(format!("watch {number} on ${start:04X}, {state}\n"))
    }

    pub fn add_catch(&mut self, session: &Session, text: &str) -> Answer {
        let (what, condition) = split_condition(text)?;
        if what != "throw" {
            return Err("catch takes throw, as in catch throw".into());
        }
        session.inspector.raise_entry().ok_or("this image has no (raise), so its throws cannot be seen")?;
        Ok(format!("catchpoint {} at every throw\n", self.add(PointTarget::Throw, condition)?))
    }

    fn add(&mut self, target: PointTarget, condition: Option<Condition>) -> Answer<u32> {
        if self.points.len() == MAX_POINTS {
            return Err(format!("there are {MAX_POINTS} breakpoints already: delete some"));
        }
        self.made += 1;
        self.points.insert(self.made, Point { target, condition, sites: Vec::new() });
        Ok(self.made)
    }

    pub fn delete(&mut self, number: &str) -> Answer {
        if number.is_empty() {
            self.points.clear();
        } else if let Ok(known) = number.parse()
            && self.points.contains_key(&known)
        {
            self.points.remove(&known);
        } else {
            return Err(format!("no breakpoint {number}: info breakpoints lists them"));
        }
        Ok(String::new())
    }

    pub fn list(&self) -> String {
        let row = |(number, point): (&u32, &Point)| {
            let kind = match point.target {
                PointTarget::Watch { .. } => "watch on",
                PointTarget::Throw => "catch",
                _ => "break at",
            };
            let condition = point.condition.as_ref().map(|condition| format!(" if {}", condition.text));
            format!("{number}  {kind} {}{}\n", point.target, condition.unwrap_or_default())
        };
        if self.points.is_empty() {
            "no breakpoints or watches\n".into()
        } else {
            self.points.iter().map(row).collect()
        }
    }

    /// Finds each point in the dictionary as it is now, and returns the addresses at which one may be hit.
    pub fn locate(&mut self, session: &Session) -> Vec<u16> {
        for point in self.points.values_mut() {
            let sites = point.target.sites(session).into_iter();
            let sides = point.condition.iter().flat_map(|condition| &condition.sides);
            let names: Vec<String> = sides.flat_map(|side| names_in(side)).collect();
            point.sites =
                sites.map(|site| after_declarations(session, site, &names).unwrap_or(site)).collect();
        }
        self.points.values().flat_map(|point| &point.sites).map(|(pc, _)| *pc).collect()
    }

    pub fn watched(&self) -> impl Iterator<Item = Range<usize>> {
        self.points.values().filter_map(|point| match &point.target {
            PointTarget::Watch { bytes, .. } => Some(bytes.clone()),
            _ => None,
        })
    }

    /// Whether a breakpoint on a word or an address lies at the start of the word that the machine is entering.
    pub fn is_at_entry(&self, session: &Session) -> bool {
        let here = (session.machine().registers[0], None);
        let is_here = |point: &Point| {
            matches!(point.target, PointTarget::Word(_) | PointTarget::Address(_))
                && point.sites.contains(&here)
        };
        session.inspector.entering(session.machine()).is_some() && self.points.values().any(is_here)
    }

    /// What to say if the machine is at a breakpoint or a catchpoint.
    pub fn reached(&self, session: &Session) -> Option<String> {
        self.points.iter().find_map(|(&number, point)| point.reached(session, number))
    }

    /// What to say about watched bytes that have just changed from `old`.
    pub fn changed(&self, session: &Session, watched: &Range<usize>, old: &[u8]) -> Option<String> {
        let machine = session.machine();
        let differs = |offset: &usize| old[*offset] != machine.byte((watched.start + offset) as u16);
        let offset = (0..old.len()).find(differs)? & !1;
        let address = (watched.start + offset) as u16;
        let change = match old[offset..] {
            [low, high, ..] => {
                format!("{} -> {}", i16::from_le_bytes([low, high]), machine.cell(address) as i16)
            }
            _ => format!("{} -> {}", old[offset], machine.byte(address)),
        };
        self.points.iter().find_map(|(number, point)| match &point.target {
            PointTarget::Watch { bytes, owner }
                if bytes == watched && owner.is_none_or(|xt| session.has_local_at(xt, address)) =>
            {
                point.if_condition_holds(session, format!("watch {number}, ${address:04X}: {change}"))
            }
            _ => None,
        })
    }
}

/// Whether a place is such as `dup+2`, and not a word that is still to come.
fn is_offset(session: &Session, place: &str) -> bool {
    let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit() || c == '$');
    place.rsplit_once('+').is_some_and(|(word, offset)| !word.is_empty() && is_number(offset))
        && value(session, place).is_ok()
}

/// The exception that the machine is about to raise.
pub fn thrown(session: &Session) -> String {
    match Throw(session.register(Role::X) as i16) {
        throw if throw.is_known() => format!("exception {}: {throw}", throw.0),
        throw => format!("exception {}", throw.0),
    }
}

impl Point {
    fn reached(&self, session: &Session, number: u32) -> Option<String> {
        let registers = &session.machine().registers;
        let pc = registers[0];
        let is_here =
            |site: &&Site| site.0 == pc && site.1.is_none_or(|(register, only)| registers[register] == only);
        let &(_, caller) = self.sites.iter().find(is_here)?;
        let what = match &self.target {
            PointTarget::Throw => format!("catchpoint {number}, {}", thrown(session)),
            PointTarget::Line(place)
                if session.inspector.xt("find-name") == Some(pc)
                    && caller.is_none()
                    && !(session.is_at_token() && starts_line(session, place)) =>
            {
                return None;
            }
            target => format!("breakpoint {number}, {target}"),
        };
        self.if_condition_holds(session, what)
    }

    /// A condition that cannot be worked out stops the run too, and says why.
    fn if_condition_holds(&self, session: &Session, what: String) -> Option<String> {
        let Some(condition) = &self.condition else { return Some(what) };
        match condition.sides.each_ref().map(|side| value(session, side)) {
            [Ok(left), Ok(right)] => (condition.holds)(left, right).then_some(what),
            [Err(why), _] | [_, Err(why)] => Some(format!("{what}, whose condition fails: {why}")),
        }
    }
}

impl PointTarget {
    fn sites<'a>(&self, session: &'a Session) -> Vec<Site> {
        let dictionary = &session.inspector.dictionary;
        let anywhere = |pc: u16| (pc, None);
        match self {
            Self::Word(name) => {
                // A fused word stands for each of its parts.
                let names_of = |word: &'a Word| {
                    dictionary.name(word).split(|&c| c == b' ').chain([word.label.as_bytes()]).collect()
                };
                best_spelt(name, &dictionary.words, names_of)
                    .iter()
                    .flat_map(|word| arrivals(session, word.xt))
                    .collect()
            }
            Self::Address(address) => vec![anywhere(*address)],
            Self::Line(place) => {
                let interpreted = session.inspector.xt("find-name").map(anywhere);
                code_of_line(session, place).into_iter().chain(interpreted).collect()
            }
            Self::Watch { .. } => Vec::new(),
            Self::Throw => session.inspector.raise_entry().map(anywhere).into_iter().collect(),
        }
    }
}

impl fmt::Display for PointTarget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(name) => f.write_str(name),
            Self::Address(address) => write!(f, "${address:04X}"),
            Self::Watch { bytes, .. } => write!(f, "${:04X}", bytes.start),
            Self::Line(place) => place.fmt(f),
            Self::Throw => f.write_str("throw"),
        }
    }
}

/// Whether the interpreter has read the first name of this line, and is going to run it.
/// On a line that opens a definition, a breakpoint waits instead for that code to run.
pub fn starts_line(session: &Session, place: &Place) -> bool {
    let is_compiling =
        session.inspector.dictionary.variable(session.machine(), "state").is_some_and(|state| state != 0);
    first_token_read(session, place).is_some_and(|first| !is_compiling && !WordClass::of(first).opens_body())
}

/// Returns the first token of a line, if the interpreter has just come to it.
pub fn first_token_read<'a>(session: &'a Session, place: &Place) -> Option<&'a str> {
    let line = session.timeline.line().filter(|line| is_same(&line.place, place))?;
    let (source, offset) = session.inspector.dictionary.input(session.machine())?;
    let is_first = source == line.text.as_bytes() && source[..offset].trim_ascii().is_empty();
    if is_first { line.text.split_whitespace().next() } else { None }
}

/// Returns `None` for what does not look like `FILE:LINE`.
pub fn parse_place(text: &str) -> Option<Answer<Place>> {
    let (file, line) = text.rsplit_once(':')?;
    let is_number = !line.is_empty() && line.bytes().all(|c| c.is_ascii_digit());
    let place = line
        .parse()
        .ok()
        .filter(|&line| line > 0 && !file.is_empty())
        .map(|line| Place { line, ..Place::file(file) });
    (is_number || file.contains(['.', '/']) || file == "-e")
        .then(|| place.ok_or_else(|| format!("{text} is not a place: write FILE:LINE, as in main.fs:12")))
}

/// Returns the first line from a place on that is neither blank nor a comment, as gdb does.
pub fn first_line_with_code(session: &Session, place: Place) -> Answer<Place> {
    if &*place.file == "<stdin>" {
        return Ok(place);
    }
    let text = session
        .lines
        .text_of(&place.file, None)
        .ok_or_else(|| format!("there is no source file {}", place.file))?;
    let (before, rest) = text.split_at(text.len().min(place.line as usize - 1));
    let mut lexer = before.iter().fold(Lexer::default(), |lexer, line| lexer.after(line));
    let skipped = rest.iter().position(|line| {
        let has_code = lexer.tokens(line).any(|token| !token.is_comment());
        lexer = lexer.after(line);
        has_code
    });
    let skipped = skipped.ok_or_else(|| {
        format!("{} has no code from line {} on: it has {} lines", place.file, place.line, text.len())
    })?;
    Ok(Place { line: place.line + skipped as u32, ..place })
}

fn split_condition(text: &str) -> Answer<(String, Option<Condition>)> {
    let words = terms(text);
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let usage =
        || format!("{text:?} is malformed: write a place, and perhaps a condition such as if *total == 77");
    let (left, operator, right) = match words[..] {
        [] | [_] => return Ok((words.concat(), None)),
        [_, "if", left, operator, right] => (left, operator, right),
        [_, "if", packed] => {
            let split = |&(operator, _): &(&'static str, Comparator)| {
                packed.split_once(operator).map(|(left, right)| (left, operator, right))
            };
            COMPARISONS.iter().find_map(split).unwrap_or((packed, "!=", "0"))
        }
        _ => return Err(usage()),
    };
    let comparison =
        COMPARISONS.iter().find(|(name, _)| *name == operator && !left.is_empty() && !right.is_empty());
    let text = words[2..].join(" ");
    let sides = [left.into(), right.into()];
    Ok((words[0].into(), Some(Condition { text, sides, holds: comparison.ok_or_else(usage)?.1 })))
}

/// The parts of a command, with each sum as one, however it is spaced.
fn terms(text: &str) -> Vec<String> {
    let mut terms: Vec<String> = Vec::new();
    let mut words = text.split_whitespace().peekable();
    while let Some(word) = words.next() {
        match (terms.last_mut(), words.peek()) {
            (Some(sum), Some(&next)) if ["+", "-"].contains(&word) && sum != "if" => {
                *sum = format!("{sum} {word} {next}");
                words.next();
            }
            _ => terms.push(word.into()),
        }
    }
    terms
}
