//! The public words of the system and of the built-in libraries, as their sources describe them.

use super::{BUILTIN, Builtin, Definition, Stream, Tree, definitions};
use std::collections::BTreeMap;

/// The kernel comes first, so that the system's version of a word is the later.
const SYSTEM: [&str; 2] = ["stage0/kernel.fs", "stage0/bootstrap.fs"];

/// The names that `require` finds without a folder.
pub fn library_names() -> impl Iterator<Item = &'static str> {
    BUILTIN.iter().filter_map(|(path, _)| path.strip_prefix("lib/")).filter(|name| !name.contains('/'))
}

/// Returns the public words of the kernel and the system, in order. Sources that do not load give none.
pub fn system_words(tree: &dyn Tree) -> Vec<Definition> {
    let streams = SYSTEM.iter().filter_map(|path| Stream::load(tree, &[path]).ok());
    streams
        .flat_map(|stream| definitions(&stream))
        .filter(|word| word.is_public && !word.is_build_only())
        .collect()
}

/// Each word of a library that has a phrase, with the name to require. A library's parts lie in a folder of its name.
pub fn library_words() -> Vec<(String, Definition)> {
    let words_of = |path: &'static str| {
        let library = path.trim_start_matches("lib/").split(['/', '.']).next().unwrap_or_default();
        let words = Stream::verbatim(&Builtin, path).map(|stream| definitions(&stream)).unwrap_or_default();
        words
            .into_iter()
            .filter(|word| word.is_public && !word.phrase.is_empty())
            .map(move |word| (format!("{library}.fs"), word))
    };
    BUILTIN.iter().map(|(path, _)| *path).filter(|path| path.starts_with("lib/")).flat_map(words_of).collect()
}

/// For each word of a library, what to write after `require`. Where several libraries have it, the simplest comes first.
pub fn libraries_by_word() -> BTreeMap<String, String> {
    let mut words = library_words();
    words.sort_by_key(|(library, _)| library.len());
    let mut all: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (library, word) in words {
        let libraries = all.entry(word.name).or_default();
        if !libraries.contains(&library) {
            libraries.push(library);
        }
    }
    all.into_iter().map(|(name, libraries)| (name, libraries.join(", or require "))).collect()
}
