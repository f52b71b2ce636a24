//! Source files and the console, a line at a time.

use crate::image::Dictionary;
use crate::runtime::devices::Devices;
use crate::runtime::files::{Files, OpenFile, Origin};
use crate::runtime::requests::{Reply, Span, double, flag, requests};
use crate::runtime::{Console, scripts};
use crate::source::{Builtin, Definition, Folder, LineError, Place, SourceLine, Stream, definitions};
use crate::vm::Vm;
use std::collections::HashMap;
use std::io;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

/// The number of the console as a source.
const CONSOLE: u16 = 0;
pub const CONSOLE_NAME: &str = "<stdin>";
/// In a longer definition, an error may not find the word that was left open.
pub const MAX_DEFINITION_LINES: usize = 100;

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

#[derive(Clone)]
pub struct SourceService {
    provided: &'static [&'static str],
    console_line: Option<Arc<SourceLine>>,
    /// The last lines of the source that is being read, in which an error may find the start of its definition.
    pub(super) recent: Rc<Vec<Arc<SourceLine>>>,
    /// Each file included so far, with the dictionary pointer at the time.
    included: Rc<HashMap<Origin, u16>>,
}

impl SourceService {
    pub(super) fn new(provided: &'static [&'static str]) -> Self {
        Self { provided, console_line: None, recent: Rc::default(), included: Rc::default() }
    }

    /// Returns the real paths of the source files that were loaded from the disk.
    pub(in crate::runtime) fn files_on_disk(&self) -> Vec<PathBuf> {
        let path = |origin: &Origin| match origin {
            Origin::Disk(path) if path.is_file() => Some(path.clone()),
            _ => None,
        };
        self.included.keys().filter_map(path).collect()
    }

    /// The words of the files that are loaded, as far as their text tells, the oldest file first.
    pub(super) fn definitions(&self) -> Vec<Definition> {
        let mut files: Vec<(&Origin, &u16)> = self.included.iter().collect();
        files.sort_by_key(|(_, at)| **at);
        let stream = |(origin, _): (&Origin, _)| match origin {
            Origin::Disk(path) if path.is_file() => {
                let folder = Folder::new(path.parent()?).ok()?;
                Stream::verbatim(&folder, path.file_name()?.to_str()?).ok()
            }
            Origin::Builtin(path) => Stream::verbatim(&Builtin, path).ok(),
            _ => None,
        };
        files
            .into_iter()
            .filter_map(stream)
            .flat_map(|stream| definitions(&stream))
            .filter(|word| word.is_public)
            .collect()
    }

    pub(in crate::runtime) fn size_beyond(&self, earlier: &Self) -> usize {
        const ENTRY: usize = 128;
        let included =
            if Rc::ptr_eq(&self.included, &earlier.included) { 0 } else { self.included.len() * ENTRY };
        included + size_of_val(&self.recent[..])
    }

    pub(super) fn serve(
        &mut self,
        request: Request,
        vm: &mut Vm,
        files: &mut Files,
        devices: &mut Devices,
    ) -> Reply {
        let console = &mut devices.console;
        Ok(match request {
            Request::NextScript {} => match devices.feeder.next_script()? {
                Some(Some(file)) => vec![self.add(file, 0, files)?, flag(true)],
                Some(None) => vec![CONSOLE, flag(true)],
                None => vec![CONSOLE, flag(false)],
            },
            Request::OpenSource { name, includer, here, only_once } => {
                let includer = files.get(includer).ok().map(|file| &file.mark.spec.origin);
                let name = name.path(vm);
                let found = scripts::find(&name, includer, &devices.access);
                let is_the_users =
                    found.as_ref().is_ok_and(|file| !matches!(file.mark.spec.origin, Origin::Builtin(_)));
                if !is_the_users && self.provided.iter().any(|provided| name.ends_with(provided)) {
                    return Ok(vec![CONSOLE]);
                }
                let mut file = found?;
                devices.access.spend(file.size()?)?;
                let is_loaded = only_once && self.included.contains_key(&file.mark.spec.origin.identity());
                vec![if is_loaded { CONSOLE } else { self.add(file, here, files)? }]
            }
            Request::ForgetSources { here } => {
                if self.included.values().any(|&at| at > here) {
                    Rc::make_mut(&mut self.included).retain(|_, at| *at <= here);
                }
                vec![]
            }
            Request::NextLine { source: CONSOLE } => vec![flag(self.next_console_line(vm, console)?)],
            Request::NextLine { source } => vec![flag(files.get(source)?.next_line()?)],
            Request::FetchLine { source, buffer } => {
                let line = console.line.insert(self.last_line(source, files));
                self.remember(line);
                vec![buffer.fill(vm, line.text.as_bytes())]
            }
            Request::LinePlace { source, buffer } => {
                let is_open = source == CONSOLE || files.get(source).is_ok();
                let line = match &console.line {
                    Some(line) if !is_open => Arc::clone(line),
                    _ => self.last_line(source, files),
                };
                vec![buffer.fill(vm, line.place.to_string().as_bytes())]
            }
            Request::MarkLine { source: CONSOLE } => [double(0), double(console.lines_read.into())].concat(),
            Request::MarkLine { source } => {
                let mark = &files.get(source)?.mark;
                [double(mark.line_start), double(mark.line_number.into())].concat()
            }
            Request::RestoreLine { line, source: CONSOLE, .. } => vec![flag(line == console.lines_read)],
            Request::RestoreLine { offset, line, source } => {
                vec![flag(files.get(source)?.return_to_line(offset.into(), line)?)]
            }
        })
    }

    fn remember(&mut self, line: &Arc<SourceLine>) {
        let recent = Rc::make_mut(&mut self.recent);
        let follows =
            |last: &Arc<SourceLine>| last.place.line < line.place.line && last.place.file == line.place.file;
        if !recent.last().is_some_and(follows) {
            recent.clear();
        }
        if recent.len() >= 2 * MAX_DEFINITION_LINES {
            recent.drain(..MAX_DEFINITION_LINES);
        }
        recent.push(Arc::clone(line));
    }

    fn add(&mut self, file: OpenFile, here: u16, files: &mut Files) -> io::Result<u16> {
        Rc::make_mut(&mut self.included).entry(file.mark.spec.origin.identity()).or_insert(here);
        files.add(file)
    }

    fn next_console_line(&mut self, vm: &Vm, console: &mut Console) -> Result<bool, LineError> {
        let Some(line) = console.source_line(|| word_names(&vm.machine().memory[..])).transpose() else {
            return Ok(false);
        };
        let place = Place { line: console.lines_read, ..Place::file(CONSOLE_NAME) };
        self.console_line =
            Some(Arc::new(SourceLine { place, text: line.as_ref().cloned().unwrap_or_default() }));
        line.map(|_| true)
    }

    /// The line of a source that was read last. This never fails, since the report of an error asks for it.
    fn last_line(&self, source: u16, files: &mut Files) -> Arc<SourceLine> {
        let line = match source {
            CONSOLE => self.console_line.as_ref(),
            _ => files.get(source).ok().map(|file| &file.mark.line),
        };
        line.cloned()
            .unwrap_or_else(|| Arc::new(SourceLine { place: Place::file(CONSOLE_NAME), text: String::new() }))
    }
}

/// The words that a program can use: those that the system keeps to itself are left out.
pub fn word_names(memory: &[u8]) -> Vec<String> {
    let dictionary = Dictionary::running_or_bare(memory);
    dictionary
        .public_words()
        .map(|word| dictionary.name_text(word))
        .filter(|name| !name.contains(' '))
        .collect()
}
