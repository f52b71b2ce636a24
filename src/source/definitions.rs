//! Finds the words that Forth source defines, with their stack comments and phrases, without running it.

use super::{Place, Stream};
use std::ops::Range;

/// Words that start a definition whose body follows, and those that end one.
const OPENERS: [&str; 4] = [":", "code", "macro", "inline"];
const CLOSERS: [&str; 2] = [";", "end-code"];
const DEFINERS: [&str; 17] = [
    "constant",
    "2constant",
    "fconstant",
    "variable",
    "2variable",
    "value",
    "create",
    "defer",
    "service",
    "monadic",
    "dyadic",
    "scratch",
    "vocabulary",
    "synonym",
    "equate",
    "word-equate",
    "label",
];
/// Words that take the next name as data.
const QUOTING: [&str; 10] = [
    "postpone",
    "hook",
    "'",
    "[']",
    "[char]",
    "char",
    "directive",
    "spare-directive",
    "stands-in",
    "[undefined]",
];

#[derive(Clone, Debug)]
pub struct Definition {
    /// In lower case.
    pub name: String,
    /// The word that defines it, such as `:`.
    pub definer: &'static str,
    pub place: Place,
    /// The lines of the stream that it takes up.
    pub lines: Range<usize>,
    pub stack: String,
    /// The comment at the end of its first line.
    pub phrase: String,
    /// Whether programs can find it: not between `private` and `public`, nor in scaffolding.
    pub is_public: bool,
    /// Whether it lies between `private` and `public`.
    pub is_private: bool,
}

impl Definition {
    /// Whether it takes no room in an image.
    pub fn is_build_only(&self) -> bool {
        matches!(self.definer, "macro" | "inline" | "equate" | "word-equate" | "label")
    }
}

#[derive(Default)]
struct Finder {
    found: Vec<Definition>,
    is_inside: bool,
    is_nameless: bool,
    is_private: bool,
    is_scaffolding: bool,
}

pub fn definitions(stream: &Stream) -> Vec<Definition> {
    let mut finder = Finder::default();
    for index in 0..stream.lines().len() {
        finder.scan(stream, index);
    }
    finder.found
}

impl Finder {
    fn scan(&mut self, stream: &Stream, index: usize) {
        // A kernel of another design may have no word that ends its machine code.
        let is_in_code = !self.is_nameless && self.found.last().is_some_and(|open| open.definer == "code");
        let opens = ["code ", ": "].iter().any(|opener| stream.line_text(index).starts_with(opener));
        self.is_inside &= !(is_in_code && opens);
        self.is_inside &=
            index.checked_sub(1).is_none_or(|before| stream.place(before).file == stream.place(index).file);
        if self.is_inside
            && !self.is_nameless
            && let Some(open) = self.found.last_mut()
        {
            open.lines.end = index + 1;
        }
        let mut rest = stream.line_text(index);
        while let Some(word) = take_word(&mut rest).filter(|word| *word != "\\") {
            let among =
                |words: &[&'static str]| words.iter().copied().find(|each| word.eq_ignore_ascii_case(each));
            if word == "(" || word == ".(" {
                skip_past(&mut rest, ')');
            } else if among(&QUOTING).is_some() {
                take_word(&mut rest);
            } else if word.ends_with('"') && word.len() > 1 {
                skip_past(&mut rest, '"');
            } else if self.is_inside {
                self.is_inside = among(&CLOSERS).is_none();
            } else if let Some(definer) = among(&OPENERS).or(among(&DEFINERS)) {
                self.is_inside = OPENERS.contains(&definer);
                self.is_nameless = false;
                let name = take_word(&mut rest).unwrap_or_default().to_ascii_lowercase();
                let place = stream.place(index);
                let lines = index..index + 1;
                let stack = stack_comment(rest).into();
                let phrase = phrase(rest).into();
                let is_public = !self.is_private && !self.is_scaffolding;
                self.found.push(Definition {
                    name,
                    definer,
                    place,
                    lines,
                    stack,
                    phrase,
                    is_public,
                    is_private: self.is_private,
                });
            } else {
                self.follow(word);
            }
        }
    }

    fn follow(&mut self, word: &str) {
        match word {
            "private" => self.is_private = true,
            "public" | "definitions" => self.is_private = false,
            "[scaffolding" => self.is_scaffolding = true,
            "scaffolding]" => self.is_scaffolding = false,
            ":noname" | "fusion" => {
                self.is_inside = true;
                self.is_nameless = true;
            }
            _ => {}
        }
    }
}

fn take_word<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start_matches(|c| c <= ' ');
    let (word, after) = text.split_at(text.find(|c| c <= ' ').unwrap_or(text.len()));
    *rest = after;
    (!word.is_empty()).then_some(word)
}

fn skip_past(rest: &mut &str, end: char) {
    *rest = rest.split_once(end).map_or("", |(_, after)| after);
}

/// The comments in brackets that come straight after a name, or after the old name of a synonym.
fn stack_comment(rest: &str) -> &str {
    let text = rest.trim_start();
    let text = text
        .split_once(' ')
        .map(|(_, after)| after.trim_start())
        .filter(|_| !text.starts_with("( "))
        .unwrap_or(text);
    let mut after = text;
    while after.trim_start().starts_with("( ") {
        skip_past(&mut after, ')');
    }
    &text[..text.len() - after.len()]
}

fn phrase(rest: &str) -> &str {
    rest.rsplit_once("  \\ ").map_or("", |(_, phrase)| phrase.trim())
}
