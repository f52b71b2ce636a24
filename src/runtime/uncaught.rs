//! The exception that has ended a run, as a value.
//!
//! The system prints its own report, but asks the host for parts of it. Those requests tell the host what happened.

use super::Throw;
use crate::image::{Dictionary, printable};
use crate::source::{Diagnostic, Mistake, SourceLine};
use crate::vm::Machine;

/// What a system has told the host while it reported an exception.
#[derive(Default)]
pub(super) struct Uncaught {
    /// The code, and the host's words for it. The system does not ask about the code of `abort"`.
    pub explained: Option<(Throw, String)>,
    /// The name that the exception is about, which is empty if there is none.
    pub name: String,
    /// The advice that the host gave with it.
    pub hint: Option<String>,
}

impl Uncaught {
    /// Returns the exception, given the machine as it halted and the line that it was reading.
    pub fn diagnostic(&self, machine: &Machine, line: Option<&SourceLine>) -> Diagnostic {
        let dictionary = Dictionary::running_or_bare(&machine.memory[..]);
        let name = &self.name;
        let error = match &self.explained {
            None => {
                Diagnostic::new(printable(&dictionary.string_in(machine, "complaint").unwrap_or_default()))
            }
            Some((Throw::UNDEFINED_WORD, cause)) if !name.is_empty() => {
                Diagnostic::new(format!("{cause}: {name}"))
                    .of_kind(Mistake::UndefinedWord(name.as_str().into()))
            }
            Some((_, cause)) if !name.is_empty() => Diagnostic::new(format!("{cause}: {name}")),
            Some((Throw::UNEXPECTED_END, cause)) => match dictionary.unfinished_word(machine) {
                Some(word) => Diagnostic::new(format!("{cause}: {}", dictionary.name_text(word))),
                None => Diagnostic::new(cause),
            },
            Some((_, cause)) => Diagnostic::new(cause),
        };
        let error = Diagnostic { hints: Vec::from_iter(self.hint.clone()), ..error };
        match line {
            Some(line) => Diagnostic { column: column(&dictionary, machine, line), ..error.at(&line.place) },
            None => error,
        }
    }
}

/// Returns the column of the name that was read last from the line. The interpreter may be in a string that it evaluates.
fn column(dictionary: &Dictionary, machine: &Machine, line: &SourceLine) -> Option<u32> {
    let mut inputs =
        dictionary.input(machine).into_iter().chain(dictionary.suspended_inputs(machine).unwrap_or_default());
    let (_, offset) = inputs.find(|(source, _)| source == line.text.as_bytes())?;
    Some(line.text.get(..offset)?.chars().count() as u32 + 1)
}
