//! Help, hints and warnings. Their text would not fit in the image.

use super::sources::{SourceService, word_names};
use crate::effects::{Analysis, Comment, Verdict, WordComments};
use crate::image::format::BODY_FIELD;
use crate::image::{Dictionary, Word, printable};
use crate::runtime::failure::Exception;
use crate::runtime::requests::{Reply, Span, requests};
use crate::runtime::{Console, Throw, WARNING_NOTE, floats};
use crate::source::{Definition, Tree, hints, library_words, nearest, system_words, too_wide};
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
        console: &mut Console,
    ) -> Reply {
        let text = |span: Span| String::from_utf8_lossy(&span.bytes(vm)).to_ascii_lowercase();
        match request {
            Request::Advise { code, name } => {
                console.discard_pasted()?;
                let hint = match Throw(code as i16) {
                    Throw::UNDEFINED_WORD if name.length > 0 => Self::hint(&text(name), vm),
                    Throw::COMPILE_ONLY_WORD if name.length > 0 => Some(hints::COMPILE_ONLY.into()),
                    Throw::STACK_UNDERFLOW => console.line.as_ref().and_then(|line| infix_hint(&line.text)),
                    _ => None,
                };
                self.last_hint = hint;
                if let Some(hint) = &self.last_hint {
                    console.write_all(format!("  {hint}\n").as_bytes())?;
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

    /// What may be wrong with a name that is no word.
    fn hint(name: &str, vm: &Vm) -> Option<String> {
        if let Some(odd) =
            name.chars().find(|&c| !c.is_ascii() && (c.is_whitespace() || INVISIBLE.contains(&c)))
        {
            let what = if odd == '\u{A0}' { "a no-break space" } else { "an invisible character" };
            return Some(format!(
                "the name holds U+{:04X}, {what}: only an ordinary space separates names",
                u32::from(odd)
            ));
        }
        let mut libraries: Vec<String> = library_words()
            .into_iter()
            .filter(|(_, word)| word.name == name)
            .map(|(library, _)| library)
            .collect();
        libraries.dedup();
        libraries.sort_by_key(String::len);
        if !libraries.is_empty() {
            return Some(hints::fill(hints::IN_LIBRARY, &[name, &libraries.join(", or require ")]));
        }
        if floats::parse_literal(name).is_some() {
            return Some(hints::FLOAT_LITERAL.into());
        }
        if name.contains('.') && name.parse::<f64>().is_ok() {
            let has_floats = word_names(&vm.machine().memory[..]).iter().any(|known| known == "f+");
            let remedy = if has_floats { "" } else { hints::NO_FLOATS_YET };
            return Some(hints::fill(hints::DECIMAL_POINT, &[name]) + remedy);
        }
        if is_gforths_number(name) {
            return Some("that way to write a number needs a library: require compat.fs".into());
        }
        if lacks_a_space(name) {
            return Some(hints::MISSING_SPACE.into());
        }
        let known = word_names(&vm.machine().memory[..]);
        Some(format!("did you mean {}?", nearest(name, known.iter().map(String::as_str))?))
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
        match Self::hint(name, vm) {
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

/// Whether it is like `:name`, `."text`, `name;` or `3+`.
fn lacks_a_space(name: &str) -> bool {
    let rests = [name.strip_prefix(':'), name.strip_prefix(".\""), name.strip_suffix(';')];
    let number = name.strip_suffix(['+', '-', '*', '/']).filter(|rest| rest.parse::<u32>().is_ok());
    rests.into_iter().chain([number]).flatten().any(|rest| !rest.is_empty())
}

/// Returns a hint for a line that starts with an operator between two numbers.
fn infix_hint(line: &str) -> Option<String> {
    let [left, operator, right] = line.split_whitespace().take(3).collect::<Vec<_>>()[..] else {
        return None;
    };
    let is_infix = ["+", "-", "*", "/"].contains(&operator)
        && [left, right].iter().all(|text| text.parse::<i32>().is_ok());
    is_infix.then(|| hints::fill(hints::INFIX, &[left, right, operator]))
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

/// Whether it has a form that only `compat.fs` reads.
fn is_gforths_number(name: &str) -> bool {
    let unsigned = name.trim_start_matches('-');
    let has_sign = unsigned != name;
    let is_character = unsigned.starts_with('\'') && unsigned.chars().count() == 2;
    let digits =
        if has_sign { unsigned.strip_prefix(['&', '$', '#', '%']) } else { unsigned.strip_prefix('&') };
    let is_prefixed = digits.is_some_and(|digits| u32::from_str_radix(digits, 16).is_ok());
    unsigned.starts_with("0x") || is_character || is_prefixed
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

/// Characters with no width, which text from a web page may carry.
const INVISIBLE: [char; 5] = ['\u{AD}', '\u{200B}', '\u{200D}', '\u{2060}', '\u{FEFF}'];
