//! The requests for help, hints and warnings. Their text would not fit in the image.

use super::help::Help;
use super::mistakes::hint;
use super::sources::SourceService;
use crate::image::Dictionary;
use crate::runtime::failure::Exception;
use crate::runtime::requests::{Reply, Span, requests};
use crate::runtime::{Console, Throw, WARNING_NOTE};
use crate::source::{StructureMistake, Tree, too_wide};
use crate::vm::Vm;
use std::collections::HashSet;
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
            Request::Help { name } => {
                let help = Help::new(&*self.system_sources, sources, vm.machine());
                console.write_all(help.about(&text(name)).as_bytes())?
            }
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
