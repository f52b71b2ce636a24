//! Which words use which: by what was compiled, and by the source for what only ran while it loaded.

use super::loaded::LoadedCode;
use crate::image::{Word, printable_line};
use crate::pipeline::{Error, Result};
use crate::source::{BUILTIN, Locals, Place, Token, TokenKind, WordClass, tokens_of};
use serde::Serialize;
use std::collections::{BTreeSet, HashMap, HashSet};

/// The cell that holds where the machine goes at boot.
const BOOT_CELL: usize = 2;

#[derive(Serialize)]
pub struct Use {
    /// The word that is used.
    pub word: String,
    /// `None` outside any definition.
    pub caller: Option<String>,
    #[serde(flatten)]
    pub place: Place,
    pub source: String,
}

#[derive(Serialize)]
pub struct Unused {
    pub word: String,
    pub bytes: usize,
    #[serde(flatten)]
    pub place: Place,
}

/// One use of a word. Words are given by their indexes in the dictionary.
struct Edge<'a> {
    from: Caller<'a>,
    to: usize,
    /// The place and the text of its line.
    line: Option<(&'a Place, &'a str)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Caller<'a> {
    /// The use stands outside any definition.
    Interpreter,
    Word(usize),
    /// A definition that takes no room in the image, such as a macro or an `inline` phrase.
    BuildOnly(&'a str),
}

pub struct References<'a> {
    code: &'a LoadedCode,
    edges: Vec<Edge<'a>>,
    /// The indexes of the words of each name, oldest first.
    by_name: HashMap<String, Vec<usize>>,
}

impl<'a> References<'a> {
    pub fn new(code: &'a LoadedCode) -> Self {
        let dictionary = &code.dictionary;
        let mut references = Self { code, edges: Vec::new(), by_name: HashMap::new() };
        for (from, word) in dictionary.words.iter().enumerate() {
            references.by_name.entry(dictionary.name_text(word).to_lowercase()).or_default().push(from);
            for (address, target) in dictionary.references(word) {
                let line = code.map.line_at(address).map(|line| (&line.place, &*line.text));
                references.edges.extend(dictionary.index_at(target.start).map(|to| Edge {
                    from: Caller::Word(from),
                    to,
                    line,
                }));
            }
        }
        references.add_mentions();
        references
    }

    /// Adds the uses that only the text shows. An immediate word leaves no call behind, and nor does any word outside a
    /// definition.
    fn add_mentions(&mut self) {
        let LoadedCode { dictionary, lines, .. } = self.code;
        let compiled: HashSet<(&Place, usize)> = self.by_line().collect();
        let mut words_by_place = self.words_by_place();
        // A name means the newest word among the first so many.
        let mut defined = 0;
        let mut caller = Caller::Interpreter;
        let mut locals = Locals::default();
        for (index, line) in lines.lines().iter().enumerate() {
            let mut new_words = words_by_place.remove(&line.place).unwrap_or_default().into_iter().peekable();
            if line.observed.is_some_and(|state| !state.is_in_colon()) {
                caller = Caller::Interpreter;
            }
            // A defining word of the program may give a word any name, even `:`.
            let mut follows_name = false;
            for token in lines.names(index) {
                let name = token.text.to_lowercase();
                let is_named =
                    |&word: &usize| dictionary.name_text(&dictionary.words[word]).to_lowercase() == name;
                let is_outside = caller == Caller::Interpreter;
                let new_word = new_words.next_if(|word| is_outside && is_named(word));
                if let Some(word) = new_word {
                    defined = word + 1;
                    if token.opens_definition() {
                        caller = Caller::Word(word);
                    }
                } else if is_outside && !follows_name && token.kind == TokenKind::Name(WordClass::Colon) {
                    caller = Caller::BuildOnly(token.text);
                } else if locals.declaration(&name, ()).is_none()
                    && let Some(to) = self.look_up(&name, defined, caller)
                {
                    let is_known = matches!(caller, Caller::Word(_)) && compiled.contains(&(&line.place, to));
                    if !is_known {
                        self.edges.push(Edge {
                            from: caller,
                            to,
                            line: Some((&line.place, lines.line_text(index))),
                        });
                    }
                }
                follows_name = new_word.is_some();
                if token.kind == TokenKind::Word(WordClass::Closer) {
                    caller = Caller::Interpreter;
                }
            }
            defined = new_words.last().map_or(defined, |word| word + 1);
        }
    }

    /// Returns the words that start on each line.
    fn words_by_place(&self) -> HashMap<&'a Place, Vec<usize>> {
        let mut by_place: HashMap<&Place, Vec<usize>> = HashMap::new();
        for (index, word) in self.code.dictionary.words.iter().enumerate() {
            if let Some(line) = self.code.map.line_at(word.start) {
                by_place.entry(&line.place).or_default().push(index);
            }
        }
        by_place
    }

    /// Returns the newest word of a name among the first `defined`. A word cannot find itself.
    fn look_up(&self, name: &str, defined: usize, caller: Caller) -> Option<usize> {
        self.by_name.get(name)?.iter().copied().rfind(|&word| word < defined && caller != Caller::Word(word))
    }

    /// Each line that uses a word, with the index of that word.
    pub fn by_line(&self) -> impl Iterator<Item = (&'a Place, usize)> {
        self.edges.iter().filter_map(|edge| Some((edge.line?.0, edge.to)))
    }

    pub fn uses_of(&self, name: &str) -> Result<Vec<Use>> {
        let code = self.code;
        let words = &code.dictionary.words;
        let meant: HashSet<usize> = code.dictionary.matching(name).iter().map(|word| word.xt).collect();
        if meant.is_empty() {
            return Err(Error::new(format!(
                "no word is named {name}; a macro, an inline phrase or an equate is not in the image, so its uses cannot be listed"
            )));
        }
        let program: HashSet<&Place> =
            code.lines.lines()[code.image_lines..].iter().map(|line| &line.place).collect();
        let is_asked = |place: &Place| !code.is_program() || program.contains(place) && code.is_own(place);
        let mut uses = BTreeSet::new();
        for edge in self.edges.iter().filter(|edge| meant.contains(&words[edge.to].xt)) {
            if let Some((place, text)) = edge.line
                && is_asked(place)
            {
                uses.insert((place, edge.from, edge.to, text));
            }
        }
        let row = |(place, from, to, text): (&Place, Caller, usize, &str)| Use {
            word: words[to].label.clone(),
            caller: match from {
                Caller::Interpreter => None,
                Caller::Word(word) => Some(words[word].label.clone()),
                Caller::BuildOnly(name) => Some(printable_line(name.to_lowercase())),
            },
            place: code.shown(place),
            source: text.trim().into(),
        };
        // The kernel and the system read some of the same files.
        let mut rows: Vec<Use> = uses.into_iter().map(row).collect();
        let mut seen = HashSet::new();
        rows.retain(|row| seen.insert((row.place.clone(), row.caller.clone(), row.word.clone())));
        Ok(rows)
    }

    /// Returns the words that nothing reaches. A project's public words count as reached, since any program may use them.
    pub fn unused(&self) -> Vec<Unused> {
        let dictionary = &self.code.dictionary;
        if self.code.is_program() {
            return self.unused_even_if_public();
        }
        self.unreached_from(
            dictionary.public_words().filter_map(|word| dictionary.index_at(word.start)).collect(),
        )
    }

    pub fn unused_even_if_public(&self) -> Vec<Unused> {
        self.unreached_from(Vec::new())
    }

    /// Returns the words that are reached neither from those in `open`, nor from the boot code, the interpreter or a
    /// library.
    fn unreached_from(&self, mut open: Vec<usize>) -> Vec<Unused> {
        let code = self.code;
        let dictionary = &code.dictionary;
        let index_of = |word: &Word| dictionary.index_at(word.start);
        open.extend(
            self.edges.iter().filter(|edge| !matches!(edge.from, Caller::Word(_))).map(|edge| edge.to),
        );
        open.extend(dictionary.index_at(dictionary.cell(BOOT_CELL).into()));
        open.extend(dictionary.words.iter().filter(|word| !code.is_asked(word)).filter_map(index_of));
        if !code.is_program() {
            open.extend(names_in_libraries().iter().filter_map(|name| self.by_name.get(name)?.last()));
        }
        // A nameless word is there for whoever took its token off the stack.
        open.extend(self.by_name.get(":noname").into_iter().flatten());

        let mut callees: HashMap<usize, Vec<usize>> = HashMap::new();
        for edge in &self.edges {
            if let Caller::Word(from) = edge.from {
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
            let place = &code.map.line_at(word.start)?.place;
            Some(Unused { word: word.label.clone(), bytes: word.size(), place: code.shown(place) })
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
    texts.flat_map(tokens_of).filter(Token::is_name).map(|token| token.text.to_lowercase()).collect()
}
