//! The word at which an exported program starts, and the host services that it can reach from there.

use crate::image::format::{ACTION_FIELD, cell};
use crate::image::{Dictionary, Image, Kind, Word};
use crate::source::{Diagnostic, nearest};
use std::collections::hash_map::{Entry, HashMap};
use std::collections::{HashSet, VecDeque};

/// The words that ask the host, and that throw if there is none: the system's, and that of the floats.
const ASKERS: [&str; 2] = ["service", "ask"];
/// A word that uses one of these does without the host where there is none.
const HOST_TESTS: [&str; 2] = ["hosted", "in-lines?"];

fn other_design() -> Diagnostic {
    Diagnostic::new("--main needs an image whose kernel boots through the deferred word `main`, as ours does")
}

/// The cell that holds the action of the oldest word of a name, if that is deferred.
fn action_cell(dictionary: &Dictionary, name: &str) -> Option<usize> {
    dictionary
        .oldest(name.as_bytes())
        .filter(|word| word.kind() == Kind::Defer)
        .map(|word| word.xt + ACTION_FIELD)
}

/// The cell that holds a saved program's word, and the word that runs it.
fn program_hook(image: &[u8], dictionary: &Dictionary) -> Option<(usize, usize)> {
    let runner = dictionary.oldest(b"run-program")?.xt;
    (runner < dictionary.fence(image)?).then_some((action_cell(dictionary, "program")?, runner))
}

/// Returns a copy of an image that starts at the newest word of a name, as `save-program` does.
pub fn with_entry(image: &Image, name: &str) -> Result<Image, Diagnostic> {
    let dictionary = Dictionary::read(image).map_err(|_| other_design())?;
    let main = action_cell(&dictionary, "main").ok_or_else(other_design)?;
    let is_meant =
        |word: &&Word| !name.is_empty() && dictionary.name(word).eq_ignore_ascii_case(name.as_bytes());
    // The kernel's own `main` would call itself for ever.
    let words = || dictionary.public_words().filter(|word| word.xt + ACTION_FIELD != main);
    let Some(word) = words().filter(is_meant).last() else {
        let names: Vec<String> = words().map(|word| dictionary.name_text(word)).collect();
        let like = nearest(name, names.iter().map(String::as_str));
        let like = like.map(|like| format!("; did you mean {like}?")).unwrap_or_default();
        return Err(Diagnostic::new(format!("--main {name}: the program has no such word{like}")));
    };
    let changes = match program_hook(image, &dictionary) {
        Some((program, runner)) => vec![(program, word.xt), (main, runner)],
        None => vec![(main, word.xt)],
    };
    if changes.iter().any(|&(place, _)| place + size_of::<u16>() > image.len()) {
        return Err(other_design());
    }
    Ok(image.patched(|bytes| {
        for (place, xt) in changes {
            bytes[place..][..size_of::<u16>()].copy_from_slice(&(xt as u16).to_le_bytes());
        }
    }))
}

/// Returns the shortest chain of names from the entry to each word that needs the host.
pub fn chains_to_the_host(image: &[u8]) -> Vec<Vec<String>> {
    let dictionary = Dictionary::read_or_bare(image);
    let Some(entry) = saved_entry(image, &dictionary) else { return Vec::new() };
    let graph = CallGraph::new(image, &dictionary);
    let mut callers: HashMap<usize, Option<&Word>> = HashMap::from([(entry.xt, None)]);
    let mut waiting = VecDeque::from([entry]);
    let mut chains = Vec::new();
    while let Some(word) = waiting.pop_front() {
        let used = graph.used_by(word);
        if used.iter().any(|each| graph.is_asker(each)) {
            let chain = std::iter::successors(Some(word), |word| callers.get(&word.xt).copied().flatten());
            let public = chain.filter(|word| graph.is_public(word));
            let mut names: Vec<String> = public.map(|word| dictionary.name_text(word)).collect();
            names.retain(|name| !name.is_empty());
            names.reverse();
            chains.push(names);
            continue;
        }
        for next in used {
            if let Entry::Vacant(place) = callers.entry(next.xt) {
                place.insert(Some(word));
                waiting.push_back(next);
            }
        }
    }
    chains.sort();
    chains.dedup();
    chains
}

fn saved_entry<'a>(image: &[u8], dictionary: &'a Dictionary) -> Option<&'a Word> {
    let (program, runner) = program_hook(image, dictionary)?;
    let is_saved = usize::from(cell(image, action_cell(dictionary, "main")?)) == runner;
    if is_saved { dictionary.word_at(cell(image, program).into()) } else { None }
}

struct CallGraph<'a> {
    dictionary: &'a Dictionary,
    fence: usize,
    public: HashSet<usize>,
}

impl<'a> CallGraph<'a> {
    fn new(image: &[u8], dictionary: &'a Dictionary) -> Self {
        let public = dictionary.public_words().map(|word| word.xt).collect();
        Self { dictionary, fence: dictionary.fence(image).unwrap_or_default(), public }
    }

    fn is_public(&self, word: &Word) -> bool {
        self.public.contains(&word.xt)
    }

    /// Whether a word is a private one with one of these names.
    /// A program may have a word of such a name too, but that is public.
    fn is_among(&self, word: &Word, names: &[&str]) -> bool {
        !self.is_public(word) && names.iter().any(|name| self.dictionary.name(word) == name.as_bytes())
    }

    fn is_asker(&self, word: &Word) -> bool {
        self.is_among(word, &ASKERS)
    }

    /// Returns the words that a word can reach. The system's deferred words lead to the interpreter, which copes with
    /// no host. Data that names a private word is no part of the program, but a note that a library has left after it.
    fn used_by(&self, word: &'a Word) -> Vec<&'a Word> {
        let is_data = |at: usize| self.dictionary.is_data(word, at);
        let references = self.dictionary.references(word).into_iter();
        let used: Vec<&Word> = references
            .filter(|&(at, used)| self.is_public(used) || !is_data(at))
            .map(|(_, used)| used)
            .collect();
        let is_hook = word.xt < self.fence && word.kind() == Kind::Defer;
        if is_hook || used.iter().any(|each| self.is_among(each, &HOST_TESTS)) { Vec::new() } else { used }
    }
}
