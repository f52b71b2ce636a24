//! What `help` says. `ports/web/help.js` does the same for the page.

use super::mistakes::name_hint;
use super::sources::{SourceService, word_names};
use crate::effects::{Analysis, Comment, Verdict, WordComments};
use crate::image::{Dictionary, Word, printable};
use crate::source::{Definition, GUIDE, Guide, Tree, hints, library_words, system_words};
use crate::vm::Machine;
use std::collections::HashMap;

pub struct Help<'a> {
    machine: &'a Machine,
    system: Vec<Definition>,
    loaded: Vec<Definition>,
    /// Each with the name to require.
    libraries: Vec<(String, Definition)>,
}

impl<'a> Help<'a> {
    pub fn new(system_sources: &dyn Tree, sources: &SourceService, machine: &'a Machine) -> Self {
        Self {
            machine,
            system: system_words(system_sources),
            loaded: sources.definitions(),
            libraries: library_words(),
        }
    }

    /// A name may be that of a word and of a topic too, and then gets both.
    pub fn about(&self, name: &str) -> String {
        let text = self.word(name) + &self.listing(name);
        if !text.is_empty() {
            return text;
        }
        let hint = name_hint(name, self.machine).map(|hint| format!(": {hint}")).unwrap_or_default();
        format!("{}{hint}\n", hints::fill(hints::NO_SUCH_WORD, &[&printable(name.as_bytes())]))
    }

    fn word(&self, name: &str) -> String {
        let is_it = |word: &&Definition| word.name == name;
        let loaded = self.loaded.iter().rfind(is_it);
        let shown = printable(name.as_bytes());
        let undescribed = hints::fill(hints::UNDESCRIBED, &[&shown, &shown]);
        if loaded.is_none_or(|word| word.stack.is_empty())
            && let Some(effect) = self.inferred_effect(name)
        {
            return format!(
                "{}  by its code: {effect}\n",
                loaded.map_or(undescribed, |word| self.entry(word))
            );
        }
        let first = loaded.or_else(|| self.system.iter().rfind(is_it));
        let others = self.libraries.iter().map(|(_, word)| word).filter(is_it);
        let others = others.filter(|word| first.is_none_or(|first| first.place != word.place));
        let entries: String = first.into_iter().chain(others).map(|word| self.entry(word)).collect();
        let exists = || word_names(&self.machine.memory[..]).iter().any(|known| known == name);
        if entries.is_empty() && exists() { undescribed } else { entries }
    }

    fn entry(&self, word: &Definition) -> String {
        let (stack, phrase) = GUIDE.at_run_time(word);
        let mut lines = vec![format!("{} {stack}", word.name).trim_end().to_string()];
        if !phrase.is_empty() {
            lines.push(phrase.into());
        }
        lines.extend(GUIDE.example(word).map(|example| format!("example:  {example}")));
        if stack != word.stack {
            lines.push(format!("inside the compiler, which matters only if you extend it: {}", word.stack));
        }
        let require =
            self.library_of(word).map(|library| format!(" (require {library})")).unwrap_or_default();
        format!("{}\n  defined at {}{require}\n", lines.join("\n  "), word.place)
    }

    fn library_of(&self, word: &Definition) -> Option<&str> {
        self.libraries.iter().find(|(_, each)| each.place == word.place).map(|(library, _)| &**library)
    }

    /// Returns the topics, the notation, or the words of one topic or library.
    fn listing(&self, name: &str) -> String {
        let row = |word: &Definition| {
            let (stack, phrase) = GUIDE.at_run_time(word);
            format!("{} {stack}  {phrase}", word.name)
        };
        if let Some(topic) = GUIDE.topics.iter().find(|topic| topic.name == name) {
            let all = self.system.iter().rev().chain(self.libraries.iter().map(|(_, word)| word));
            let find = |name: &&str| all.clone().find(|word| word.name == *name && Guide::covers(word));
            let rows = topic.words.iter().filter_map(find).map(|word| match self.library_of(word) {
                Some(library) => format!("{} (require {library})\n", row(word)),
                None => row(word) + "\n",
            });
            return format!("{}\n{}", topic.title, rows.collect::<String>());
        }
        match name {
            "" | "topics" | "help" => {
                let topics = GUIDE.topics.iter().map(|topic| format!("  {:14}{}\n", topic.name, topic.title));
                hints::USAGE.to_string() + &topics.collect::<String>()
            }
            "notation" => GUIDE.notation.clone(),
            _ => {
                let is_it = |library: &str| library == name || library.strip_suffix(".fs") == Some(name);
                self.libraries
                    .iter()
                    .filter(|(library, _)| is_it(library))
                    .map(|(_, word)| row(word) + "\n")
                    .collect()
            }
        }
    }

    /// Returns the effect of a user's word. The words that it calls are known by their names, since no build was watched.
    fn inferred_effect(&self, name: &str) -> Option<String> {
        let dictionary = Dictionary::running(&self.machine.memory[..]).ok()?;
        let fence = dictionary.fence(&self.machine.memory[..])?;
        let word = dictionary.matching(name).pop().filter(|word| word.xt >= fence)?;
        let [system, loaded] = [&self.system, &self.loaded]
            .map(|words| words.iter().map(|word| (&word.name, word)).collect::<HashMap<_, _>>());
        let comments = |word: &Word| {
            let found = if word.xt < fence { &system } else { &loaded }.get(&dictionary.name_text(word));
            found
                .map(|found| WordComments::new(Comment::read(&found.stack), &found.place.file))
                .unwrap_or_default()
        };
        Some(match Analysis::new(&dictionary, fence, &comments).verdict(word)? {
            Verdict::Decided(effect) => effect.to_string(),
            Verdict::Undecided(reason) => format!("undecided, since {reason}"),
            Verdict::Faulty(_) => "it has a stack mistake, which bootstrap check shows".into(),
        })
    }
}
