//! The topics, examples and run-time effects of `guide.txt`, which `help` adds to the comments in the sources.

use super::Definition;
use serde::Serialize;
use std::collections::BTreeMap;
use std::sync::LazyLock;

/// Parts the fields of a line.
const GAP: &str = "  ";
/// The guide is about the words of these folders, and not about another word of the same name.
pub const GUIDED_FOLDERS: [&str; 2] = ["stage0/", "lib/compat/"];

pub static GUIDE: LazyLock<Guide> = LazyLock::new(|| Guide::read(include_str!("guide.txt")));

#[derive(Default, Serialize)]
pub struct Guide {
    pub notation: String,
    pub topics: Vec<Topic>,
    /// The stack effect and the phrase of each word whose comment is about compiling it.
    runs: BTreeMap<&'static str, (&'static str, &'static str)>,
    examples: BTreeMap<&'static str, &'static str>,
}

#[derive(Serialize)]
pub struct Topic {
    pub name: &'static str,
    pub title: &'static str,
    pub words: Vec<&'static str>,
}

impl Guide {
    fn read(text: &'static str) -> Self {
        let mut guide = Self::default();
        for line in text.lines() {
            let (keyword, rest) = line.split_once(' ').unwrap_or((line, ""));
            let (subject, text) = rest.split_once(GAP).unwrap_or_default();
            match keyword {
                "notation" => guide.notation += &format!("{rest}\n"),
                "topic" => guide.topics.push(Topic { name: subject, title: text, words: Vec::new() }),
                "example" => guide.examples.extend(subject.split(' ').map(|name| (name, text))),
                "runs" => {
                    guide.runs.extend(subject.split_once(' ').map(|(name, stack)| (name, (stack, text))))
                }
                "" => {
                    if let Some(topic) = guide.topics.last_mut() {
                        topic.words.extend(rest.split_whitespace());
                    }
                }
                _ => {}
            }
        }
        guide
    }

    pub fn covers(word: &Definition) -> bool {
        GUIDED_FOLDERS.iter().any(|folder| word.place.file.starts_with(folder))
    }

    /// Returns a word's stack effect and phrase, as they are when a program runs.
    pub fn at_run_time<'a>(&self, word: &'a Definition) -> (&'a str, &'a str) {
        match self.runs.get(&*word.name) {
            Some(&described) if Self::covers(word) => described,
            _ => (&word.stack, &word.phrase),
        }
    }

    pub fn example(&self, word: &Definition) -> Option<&'static str> {
        if Self::covers(word) { self.examples.get(&*word.name).copied() } else { None }
    }
}
