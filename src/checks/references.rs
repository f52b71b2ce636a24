//! Which words use which: by what was compiled, and by the source for what only ran while it loaded.

use super::subject::Subject;
use crate::image::Word;
use crate::pipeline::{Error, Result};
use crate::source::{BUILTIN, Locals, SourceLine, tokens};
use serde::Serialize;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

const OPENERS: [&str; 4] = [":", "code", ":noname", "fusion"];
const CLOSERS: [&str; 2] = [";", "end-code"];
/// The cell that holds where the machine goes at boot.
const BOOT_CELL: usize = 2;

#[derive(Serialize)]
pub struct Use {
    /// The word that is used.
    pub word: String,
    /// `None` outside any definition.
    pub caller: Option<String>,
    pub file: String,
    pub line: u32,
    pub source: String,
}

#[derive(Serialize)]
pub struct Unused {
    pub word: String,
    pub bytes: usize,
    pub file: String,
    pub line: u32,
}

/// Words are given by their indexes.
struct Edge<'a> {
    from: Option<usize>,
    to: usize,
    line: Option<&'a Arc<SourceLine>>,
}

pub struct References<'a> {
    subject: &'a Subject,
    edges: Vec<Edge<'a>>,
    /// The indexes of the words of each name, oldest first.
    by_name: HashMap<String, Vec<usize>>,
}

type Key<'a> = (&'a str, u32);

fn key(line: &SourceLine) -> Key<'_> {
    (&line.place.file, line.place.line)
}

impl<'a> References<'a> {
    pub fn new(subject: &'a Subject) -> Self {
        let dictionary = &subject.dictionary;
        let mut references = Self { subject, edges: Vec::new(), by_name: HashMap::new() };
        for (from, word) in dictionary.words.iter().enumerate() {
            references.by_name.entry(dictionary.name_text(word).to_lowercase()).or_default().push(from);
            for (address, target) in dictionary.references(word) {
                let line = subject.map.line_at(address);
                references.edges.extend(dictionary.index_at(target.start).map(|to| Edge {
                    from: Some(from),
                    to,
                    line,
                }));
            }
        }
        references.add_mentions();
        references
    }

    /// An immediate word leaves no call behind, and nor does any word outside a definition.
    fn add_mentions(&mut self) {
        let subject = self.subject;
        let words = &subject.dictionary.words;
        let compiled: HashSet<(Key, usize)> =
            self.edges.iter().filter_map(|edge| Some((key(edge.line?), edge.to))).collect();
        let mut starting: HashMap<Key, Vec<usize>> = HashMap::new();
        for (index, word) in words.iter().enumerate() {
            if let Some(line) = subject.map.line_at(word.start) {
                starting.entry(key(line)).or_default().push(index);
            }
        }
        let mut defined = 0;
        let mut open = None;
        let mut locals = Locals::default();
        for line in &subject.lines {
            let mut starts = starting.remove(&key(line)).unwrap_or_default().into_iter().peekable();
            let mut is_opened = false;
            for (_, name) in tokens(&line.text) {
                let name = name.to_lowercase();
                let is_named =
                    |index: &usize| subject.dictionary.name_text(&words[*index]).to_lowercase() == name;
                if let Some(index) = starts.next_if(|index| open.is_none() && is_named(index)) {
                    defined = index + 1;
                    open = (is_opened || name == ":noname").then_some(index);
                    continue;
                }
                if locals.declaration(&name, ()).is_some() {
                    continue;
                }
                let used = self.by_name.get(&name).and_then(|all| {
                    all.iter().copied().rfind(|&index| index < defined && Some(index) != open)
                });
                let is_new = |&to: &usize| open.is_none() || !compiled.contains(&(key(line), to));
                self.edges.extend(used.filter(is_new).map(|to| Edge { from: open, to, line: Some(line) }));
                is_opened = OPENERS.contains(&name.as_str());
                open = open.filter(|_| !CLOSERS.contains(&name.as_str()));
            }
            defined = starts.last().map_or(defined, |index| index + 1);
        }
    }

    /// Each line that uses a word, with the index of that word.
    pub fn by_line(&self) -> impl Iterator<Item = (&'a Arc<SourceLine>, usize)> {
        self.edges.iter().filter_map(|edge| Some((edge.line?, edge.to)))
    }

    pub fn uses_of(&self, name: &str) -> Result<Vec<Use>> {
        let subject = self.subject;
        let words = &subject.dictionary.words;
        let meant: HashSet<usize> = subject.dictionary.matching(name).iter().map(|word| word.xt).collect();
        if meant.is_empty() {
            return Err(Error::Refused(format!(
                "no word is named {name}, but for any macro, inline phrase or equate, which takes no room"
            )));
        }
        let program: HashSet<Key> =
            subject.lines[subject.image_lines..].iter().map(|line| key(line)).collect();
        let is_asked = |line: &&Arc<SourceLine>| {
            !subject.is_program() || program.contains(&key(line)) && subject.is_own(line)
        };
        let edges = self.edges.iter().filter(|edge| meant.contains(&words[edge.to].xt));
        let places: BTreeSet<_> = edges
            .filter_map(|edge| {
                let line = edge.line.filter(is_asked)?;
                Some((key(line), edge.from, edge.to, &line.text))
            })
            .collect();
        let row = |((file, line), from, to, text): (Key, Option<usize>, usize, &String)| Use {
            word: words[to].label.clone(),
            caller: from.map(|from| words[from].label.clone()),
            file: subject.shown_file(file),
            line,
            source: text.trim().into(),
        };
        Ok(places.into_iter().map(row).collect())
    }

    /// A program's words are all its own. In a project any program may use a public word, and a library a private one.
    pub fn unused(&self, with_public: bool) -> Vec<Unused> {
        let subject = self.subject;
        let dictionary = &subject.dictionary;
        let index_of = |word: &Word| dictionary.index_at(word.start);
        let mut open: Vec<usize> =
            self.edges.iter().filter(|edge| edge.from.is_none()).map(|edge| edge.to).collect();
        open.extend(dictionary.index_at(dictionary.cell(BOOT_CELL).into()));
        open.extend(dictionary.words.iter().filter(|word| !subject.is_asked(word)).filter_map(index_of));
        if !subject.is_program() {
            open.extend(dictionary.public_words().filter(|_| !with_public).filter_map(index_of));
            open.extend(names_in_libraries().iter().filter_map(|name| self.by_name.get(name)?.last()));
        }
        // A nameless word is there for whoever took its token off the stack.
        open.extend(self.by_name.get(":noname").into_iter().flatten());

        let mut callees: HashMap<usize, Vec<usize>> = HashMap::new();
        for edge in &self.edges {
            if let Some(from) = edge.from {
                callees.entry(from).or_default().push(edge.to);
            }
        }
        let mut reached = HashSet::new();
        while let Some(index) = open.pop() {
            if reached.insert(index) {
                open.extend(callees.get(&index).into_iter().flatten());
            }
        }
        let row = |word: &Word| {
            let place = &subject.map.line_at(word.start)?.place;
            Some(Unused {
                word: word.label.clone(),
                bytes: word.size(),
                file: subject.shown_file(&place.file),
                line: place.line,
            })
        };
        dictionary
            .words
            .iter()
            .enumerate()
            .filter(|(index, _)| !reached.contains(index))
            .filter_map(|(_, word)| row(word))
            .collect()
    }
}

/// The libraries, the ports and the tests' harness all build on the system's private words.
fn names_in_libraries() -> HashSet<String> {
    let is_library = |path: &str| {
        path.ends_with(".fs")
            && ["lib/", "ports/", "tests/forth/harness"].iter().any(|start| path.starts_with(start))
    };
    let texts = BUILTIN
        .iter()
        .filter(|(path, _)| is_library(path))
        .filter_map(|(_, bytes)| str::from_utf8(bytes).ok());
    texts.flat_map(str::lines).flat_map(tokens).map(|(_, name)| name.to_lowercase()).collect()
}
