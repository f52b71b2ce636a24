//! Help, hints and warnings. Their text would not fit in the image.

use super::mistakes::{hint, name_hint};
use super::sources::{SourceService, word_names};
use crate::effects::{Analysis, Comment, Verdict, WordComments};
use crate::image::format::BODY_FIELD;
use crate::image::{Dictionary, Word, printable};
use crate::runtime::failure::Exception;
use crate::runtime::requests::{Reply, Span, requests};
use crate::runtime::{Console, Throw, WARNING_NOTE};
use crate::source::{Definition, StructureMistake, Tree, hints, library_words, system_words, too_wide};
use crate::vm::Vm;
use std::collections::{HashMap, HashSet};
use std::io;
use std::rc::Rc;

/// After this many, a program gets no more warnings.
const MAX_WARNINGS: usize = 20;

requests! {
    9 => Advise { code: u16, name: Span },
    10 => Help { name: Span },
    11 => CheckNumber { text: Span, base: u16 },
    12 => UnclosedComment {},
    14 => ListCode { xt: u16 },
}

pub struct Advice {
    system_sources: Rc<dyn Tree>,
    warned: HashSet<String>,
    /// The advice for the last exception.
    pub last_hint: Option<String>,
}

impl Advice {
    pub fn new(system_sources: Rc<dyn Tree>) -> Self {
        Self { system_sources, warned: HashSet::new(), last_hint: None }
    }

    pub(super) fn serve(
        &mut self,
        request: Request,
        vm: &Vm,
        sources: &SourceService,
        mistake: Option<&StructureMistake>,
        console: &mut Console,
    ) -> Reply {
        let text = |span: Span| String::from_utf8_lossy(&span.bytes(vm)).to_ascii_lowercase();
        match request {
            Request::Advise { code, name } => {
                console.discard_pasted()?;
                let line = console.line.as_ref().map_or("", |line| &line.text);
                self.last_hint = None;
                if let Some(mistake) = mistake {
                    let excerpt = mistake.opener.as_ref().map(|opener| opener.excerpt());
                    console.write_all(excerpt.unwrap_or_default().as_bytes())?;
                } else if let Some(hint) = hint(Throw(code as i16), &text(name), line, vm.machine()) {
                    console.write_all(format!("  {hint}\n").as_bytes())?;
                    self.last_hint = Some(hint);
                }
            }
            Request::Help { name } => console.write_all(self.help(&text(name), vm, sources).as_bytes())?,
            Request::CheckNumber { text: span, base } => {
                if let Some(warning) = too_wide(&text(span), base) {
                    console.note(WARNING_NOTE, warning.clone().into())?;
                    self.warn(&warning, console)?;
                }
            }
            Request::ListCode { xt } => console.write_all(instructions(xt, vm)?.as_bytes())?,
            Request::UnclosedComment {} => {
                self.warn("the file ends inside a comment: add the missing )", console)?
            }
        }
        Ok(Vec::new())
    }

    fn warn(&mut self, warning: &str, console: &mut Console) -> io::Result<()> {
        let place = console.line.as_ref().map(|line| format!("{}: ", line.place)).unwrap_or_default();
        let start = if console.is_terminal && !console.is_at_margin() { "\n" } else { "" };
        let text = format!("{place}warning: {warning}\n");
        if self.warned.len() < MAX_WARNINGS && !self.warned.contains(&text) {
            self.warned.insert(text.clone());
            let last =
                if self.warned.len() == MAX_WARNINGS { "warning: any more are left out\n" } else { "" };
            console.write_error(format!("{start}{text}{last}").as_bytes())?;
        }
        Ok(())
    }

    /// Returns the effect of a user's word. The words that it calls are known by their names, since no build was watched.
    fn inferred_effect(&self, name: &str, vm: &Vm, sources: &SourceService) -> Option<String> {
        let dictionary = Dictionary::running(&vm.machine().memory[..]).ok()?;
        let fence = vm.machine().cell((dictionary.oldest(b"fence")?.xt + BODY_FIELD) as u16).into();
        let word = dictionary.matching(name).pop().filter(|word| word.xt >= fence)?;
        let by_name = |words: Vec<Definition>| -> HashMap<_, _> {
            words.into_iter().map(|word| (word.name.clone(), word)).collect()
        };
        let [system, loaded] = [system_words(&*self.system_sources), sources.definitions()].map(by_name);
        let comments = |word: &Word| {
            let found = if word.xt < fence { &system } else { &loaded }.get(&dictionary.name_text(word));
            found
                .map(|found| WordComments::new(Comment::read(&found.stack), &found.place.file))
                .unwrap_or_default()
        };
        Some(match Analysis::new(&dictionary, fence, &comments).verdict(word)? {
            Verdict::Decided(effect) => effect.to_string(),
            Verdict::Undecided(reason) => format!("undecided, since {reason}"),
            Verdict::Faulty(_) => "it leaves a stack wrong, and bootstrap check shows where".into(),
        })
    }

    fn help(&self, name: &str, vm: &Vm, sources: &SourceService) -> String {
        if name.is_empty() {
            return hints::USAGE.into();
        }
        let is_it = |word: &Definition| word.name == name;
        let loaded = sources.definitions().into_iter().rfind(is_it);
        let in_system = || system_words(&*self.system_sources).into_iter().rfind(is_it);
        let libraries = library_words();

        let shown = printable(name.as_bytes());
        let has_comment = loaded.as_ref().is_some_and(|word| !word.stack.is_empty());
        if !has_comment && let Some(effect) = self.inferred_effect(name, vm, sources) {
            let entry = loaded.map_or(undescribed(&shown), |word| help_entry(&word, &libraries));
            return format!("{entry}  by its code: {effect}\n");
        }

        let mut found: Vec<Definition> = loaded.or_else(in_system).into_iter().collect();
        let others = libraries
            .iter()
            .map(|(_, word)| word)
            .filter(|word| is_it(word) && found.iter().all(|first| first.place != word.place));
        found.extend(others.cloned().collect::<Vec<_>>());

        let listed = library_entry(name, &libraries);
        match name_hint(name, vm.machine()) {
            _ if !found.is_empty() => found.iter().map(|word| help_entry(word, &libraries)).collect(),
            _ if word_names(&vm.machine().memory[..]).iter().any(|known| known == name) => {
                undescribed(&shown)
            }
            _ if !listed.is_empty() => listed,
            Some(hint) => format!("no word is named {shown}: {hint}\n"),
            None => format!("no word is named {shown}\n"),
        }
    }
}

/// The body of a code word, on lines of its own.
fn instructions(xt: u16, vm: &Vm) -> Result<String, Exception> {
    let dictionary = Dictionary::running_or_bare(&vm.machine().memory[..]);
    let damaged = || Exception::new(Throw::INVALID_ADDRESS, "the dictionary is damaged");
    let word = dictionary.word_with_xt(xt).ok_or_else(damaged)?;
    let lines = dictionary.listing(word);
    let body = lines.iter().filter(|line| word.body().contains(&line.extent.start));
    Ok(body.fold("\n".into(), |text, line| text + &line.text + "\n"))
}

/// The words of the library of this name, if there is one.
fn library_entry(name: &str, libraries: &[(String, Definition)]) -> String {
    let words =
        libraries.iter().filter(|(library, _)| library == name || library.strip_suffix(".fs") == Some(name));
    words.map(|(_, word)| format!("{} {}  {}\n", word.name, word.stack, word.phrase)).collect()
}

fn undescribed(name: &str) -> String {
    format!("{name} has no description: see {name} shows its code\n")
}

fn help_entry(word: &Definition, libraries: &[(String, Definition)]) -> String {
    let heading = format!("{} {}", word.name, word.stack);
    let phrase = if word.phrase.is_empty() { String::new() } else { format!("  {}\n", word.phrase) };
    let library = libraries.iter().find(|(_, each)| each.place == word.place);
    let require = library.map(|(library, _)| format!(": require {library}")).unwrap_or_default();
    format!("{}\n{phrase}  defined at {}{require}\n", heading.trim_end(), word.place)
}
