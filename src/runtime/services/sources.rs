//! Source files and the console, a line at a time.

use super::cells::{Reply, Span, double, flag, requests};
use crate::image::Dictionary;
use crate::runtime::files::{Files, OpenFile, Origin};
use crate::runtime::{Console, Feeder, scripts};
use crate::source::{LineError, Place};
use crate::vm::Vm;
use std::collections::HashMap;
use std::io;

/// The number of the console as a source.
const CONSOLE: u16 = 0;

requests! {
    16 => NextScript {},
    17 => OpenSource { name: Span, includer: u16, here: u16, only_once: bool },
    18 => ForgetSources { here: u16 },
    19 => NextLine { source: u16 },
    20 => FetchLine { source: u16, buffer: Span },
    21 => LinePlace { source: u16, buffer: Span },
    22 => MarkLine { source: u16 },
    23 => RestoreLine { offset: u32, line: u32, source: u16 },
}

#[derive(Default)]
pub struct Sources {
    console_line: String,
    /// Each file included so far, with the dictionary pointer at the time.
    included: HashMap<Origin, u16>,
    /// The line that the program fetched last, which is the one that it is interpreting.
    pub place: Option<Place>,
}

impl Sources {
    pub(super) fn serve(
        &mut self,
        request: Request,
        vm: &mut Vm,
        files: &mut Files,
        console: &mut Console,
        feeder: &mut Feeder,
    ) -> Reply {
        Ok(match request {
            Request::NextScript {} => {
                match feeder.scripts.pop_front().map(|script| script.open()).transpose()? {
                    Some(Some(file)) => vec![self.add(file, 0, files)?, flag(true)],
                    Some(None) => vec![CONSOLE, flag(true)],
                    None => vec![CONSOLE, flag(false)],
                }
            }
            Request::OpenSource { name, includer, here, only_once } => {
                let includer = files.get(includer).ok().map(|file| file.origin.clone());
                let file = scripts::find(&name.path(vm), includer.as_ref())?;
                let is_loaded = only_once && self.included.contains_key(&file.origin.identity());
                vec![if is_loaded { CONSOLE } else { self.add(file, here, files)? }]
            }
            Request::ForgetSources { here } => {
                self.included.retain(|_, at| *at <= here);
                vec![]
            }
            Request::NextLine { source: CONSOLE } => vec![flag(self.next_console_line(vm, console)?)],
            Request::NextLine { source } => vec![flag(files.get(source)?.next_line()?)],
            Request::FetchLine { source, buffer } => {
                let (line, place) = self.last_line(source, files, console)?;
                let length = buffer.fill(vm, line.as_bytes());
                self.place = Some(place);
                vec![length]
            }
            Request::LinePlace { source, buffer } => {
                let (_, place) = self.last_line(source, files, console)?;
                vec![buffer.fill(vm, place.to_string().as_bytes())]
            }
            Request::MarkLine { source: CONSOLE } => [double(0), double(console.lines_read.into())].concat(),
            Request::MarkLine { source } => {
                let file = files.get(source)?;
                [double(file.line_start), double(file.place.line.into())].concat()
            }
            Request::RestoreLine { line, source: CONSOLE, .. } => vec![flag(line == console.lines_read)],
            Request::RestoreLine { offset, line, source } => {
                vec![flag(files.get(source)?.return_to_line(offset.into(), line)?)]
            }
        })
    }

    fn add(&mut self, file: OpenFile, here: u16, files: &mut Files) -> io::Result<u16> {
        self.included.entry(file.origin.identity()).or_insert(here);
        files.add(file)
    }

    fn next_console_line(&mut self, vm: &Vm, console: &mut Console) -> Result<bool, LineError> {
        let Some(line) = console.source_line(|| word_names(&vm.machine().memory[..])).transpose() else {
            return Ok(false);
        };
        self.console_line.clear();
        self.console_line = line?;
        Ok(true)
    }

    /// The line of a source that was read last, and its place.
    fn last_line<'a>(
        &'a self,
        source: u16,
        files: &'a mut Files,
        console: &Console,
    ) -> io::Result<(&'a str, Place)> {
        if source == CONSOLE {
            return Ok((&self.console_line, Place { line: console.lines_read, ..Place::file("<stdin>") }));
        }
        files.get(source).map(|file| (file.line.as_str(), file.place.clone()))
    }
}

pub fn word_names(memory: &[u8]) -> Vec<String> {
    let dictionary = Dictionary::read(memory).unwrap_or_default();
    let names = dictionary.words.iter().map(|word| dictionary.name_text(word));
    names.filter(|name| !name.contains(' ')).collect()
}
