//! The host services of `docs/image-format.md`. Saved images hold their numbers, so those never change.

use super::failure::Failure;
use super::files::{Files, OpenFile, Origin};
use super::sources::{self, about};
use super::{Runner, write_atomically};
use crate::image::Dictionary;
use crate::source::{LineError, Place};
use std::ffi::OsString;
use std::fs::{self, OpenOptions};
use std::io::{self, Read};
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::time::Duration;

const CONSOLE: u16 = 0;

#[derive(Default)]
pub(super) struct Services {
    files: Files,
    console_line: String,
    console_line_number: u32,
    /// Each file included so far, with the dictionary pointer at the time.
    included: Vec<(Origin, u16)>,
    pub last_failure: Option<Failure>,
}

/// Results in stack order, the top last.
type Reply = Result<Vec<u16>, Failure>;

impl Runner {
    /// Request and reply are both a piece of the stack as it lies in memory, top first.
    pub(super) fn serve(&mut self, mut request: Vec<u16>) -> Reply {
        request.reverse();
        let service = request.pop().unwrap_or(u16::MAX);
        let mut reply = match service {
            0..16 => self.serve_console(service, &request),
            16..32 => self.serve_source(service, &request),
            _ => self.serve_file(service, &request),
        }?;
        reply.reverse();
        Ok(reply)
    }

    fn serve_console(&mut self, service: u16, arguments: &[u16]) -> Reply {
        let console = &mut self.devices.console;
        Ok(match (service, arguments) {
            (0, &[entry]) => {
                self.devices.raise_entry = Some(entry);
                vec![flag(console.is_terminal)]
            }
            (1, &[to_stderr]) => {
                console.write_to_stderr(to_stderr != 0)?;
                vec![]
            }
            (2, []) => vec![flag(console.has_key()?)],
            (3, &[address, room]) => {
                let line = console.data_line()?.unwrap_or_default();
                self.services.console_line_number += 1;
                vec![self.give(address, room, &line)]
            }
            (4, &[milliseconds]) => {
                console.sleep(Duration::from_millis(milliseconds.into()))?;
                vec![]
            }
            (5, []) => {
                let now = jiff::ZonedDateTime::now();
                let parts = [now.second(), now.minute(), now.hour(), now.day(), now.month()];
                parts.into_iter().map(|part| part as u16).chain([now.year() as u16]).collect()
            }
            (6, []) => match rustix::termios::tcgetwinsize(rustix::stdio::stdout()) {
                Ok(size) if size.ws_col > 0 => vec![size.ws_row, size.ws_col],
                _ => vec![24, 80],
            },
            (7, &[code, address, room]) => {
                let failure = self.services.last_failure.take().filter(|failure| failure.code as u16 == code);
                let text = failure.unwrap_or_else(|| Failure::new(code as i16, "")).to_string();
                vec![self.give(address, room, text.as_bytes())]
            }
            (8, []) => vec![flag(console.at_margin)],
            _ => return Err(unknown(service)),
        })
    }

    fn serve_source(&mut self, service: u16, arguments: &[u16]) -> Reply {
        Ok(match (service, arguments) {
            (16, []) => {
                match self.devices.feeder.scripts.pop_front().map(|script| script.open()).transpose()? {
                    Some(Some(file)) => vec![self.add_source(file, 0)?, flag(true)],
                    Some(None) => vec![CONSOLE, flag(true)],
                    None => vec![CONSOLE, flag(false)],
                }
            }
            (17, &[name, length, includer, here, only_once]) => {
                let includer = self.services.files.get(includer).ok().map(|file| file.origin.clone());
                let file = sources::find(&self.path(name, length), includer.as_ref())?;
                let identity = sources::identity(&file.origin);
                let is_known = self.services.included.iter().any(|(known, _)| *known == identity);
                vec![if only_once != 0 && is_known { CONSOLE } else { self.add_source(file, here)? }]
            }
            (18, &[here]) => {
                self.services.included.retain(|&(_, at)| at <= here);
                vec![]
            }
            (19, &[id]) => vec![flag(self.next_line(id)?)],
            (20, &[id, address, room]) => {
                let line = self.source_line(id)?.0;
                vec![self.give(address, room, line.as_bytes())]
            }
            (21, &[id, address, room]) => {
                let place = self.source_line(id)?.1.to_string();
                vec![self.give(address, room, place.as_bytes())]
            }
            (22, &[CONSOLE]) => [[0, 0], double(self.services.console_line_number.into())].concat(),
            (22, &[id]) => {
                let file = self.services.files.get(id)?;
                [double(file.line_start), double(file.place.line.into())].concat()
            }
            (23, &[_, _, low, high, CONSOLE]) => {
                vec![flag(join(low, high) == self.services.console_line_number)]
            }
            (23, &[start_low, start_high, low, high, id]) => {
                let file = self.services.files.get(id)?;
                let is_back = file.seek(join(start_low, start_high).into()).is_ok() && file.next_line()?;
                if is_back {
                    file.place.line = join(low, high);
                }
                vec![flag(is_back)]
            }
            _ => return Err(unknown(service)),
        })
    }

    /// These end in an I/O result, with zeros for the other results after a failure.
    fn serve_file(&mut self, service: u16, arguments: &[u16]) -> Reply {
        match self.file_operation(service, arguments).ok_or_else(|| unknown(service))? {
            Ok(results) => Ok([results, vec![0]].concat()),
            Err(error) => Ok(vec![self.services.last_failure.insert(error.into()).code as u16]),
        }
    }

    fn file_operation(&mut self, service: u16, arguments: &[u16]) -> Option<io::Result<Vec<u16>>> {
        let done = |()| Vec::new();
        let on_path = |name, length, action: &dyn Fn(&PathBuf) -> io::Result<()>| {
            let path = self.path(name, length);
            action(&path).map_err(about(&path))
        };
        Some(match (service, arguments) {
            (32 | 33, &[name, length, access]) => {
                self.open(self.path(name, length), access, service == 33).map(|id| vec![id])
            }
            (34, &[id]) => self.services.files.close(id).map(done),
            (35, &[address, room, id]) => self.read(address, room, id).map(|count| vec![count]),
            (36, &[address, room, id]) => {
                self.file(id).and_then(|file| file.read_raw_line(room.into())).map(|line| {
                    vec![self.give(address, room, line.as_deref().unwrap_or_default()), flag(line.is_some())]
                })
            }
            (37, &[address, length, id]) => {
                let bytes = self.bytes(address, length);
                self.file(id).and_then(|file| file.write(&bytes)).map(done)
            }
            (38, &[id]) => self.file(id).map(|file| double(file.position).into()),
            (39, &[low, high, id]) => {
                self.file(id).and_then(|file| file.seek(join(low, high).into())).map(done)
            }
            (40, &[id]) => self.file(id).and_then(OpenFile::size).map(|size| double(size).into()),
            (41, &[low, high, id]) => {
                self.file(id).and_then(|file| file.resize(join(low, high).into())).map(done)
            }
            (42, &[id]) => self.file(id).and_then(|file| file.disk()?.sync_data()).map(done),
            (43, &[name, length]) => on_path(name, length, &|path| fs::remove_file(path)).map(done),
            (44, &[old, old_length, new, new_length]) => {
                on_path(old, old_length, &|path| fs::rename(path, self.path(new, new_length))).map(done)
            }
            (45, &[name, length]) => {
                on_path(name, length, &|path| fs::metadata(path).map(drop)).map(|()| vec![0])
            }
            (46, &[address, size, name, length]) => {
                write_atomically(&self.path(name, length), &self.bytes(address, size)).map(done)
            }
            _ => return None,
        })
    }

    fn open(&mut self, path: PathBuf, access: u16, create: bool) -> io::Result<u16> {
        let mut options = OpenOptions::new();
        options.read(access & 1 != 0).write(access & 2 != 0 || create).create(create).truncate(create);
        let file = options.open(&path).and_then(|file| OpenFile::on_disk(path.clone(), file));
        self.services.files.add(file.map_err(about(&path))?)
    }

    fn read(&mut self, address: u16, room: u16, id: u16) -> io::Result<u16> {
        let mut bytes = Vec::new();
        self.file(id)?.take(room.into()).read_to_end(&mut bytes)?;
        Ok(self.give(address, room, &bytes))
    }

    fn add_source(&mut self, file: OpenFile, here: u16) -> io::Result<u16> {
        let identity = sources::identity(&file.origin);
        if !self.services.included.iter().any(|(known, _)| *known == identity) {
            self.services.included.push((identity, here));
        }
        self.services.files.add(file)
    }

    fn next_line(&mut self, id: u16) -> Result<bool, LineError> {
        if id != CONSOLE {
            return self.file(id)?.next_line();
        }
        let memory = &self.vm.machine().memory[..];
        let Some(line) = self.devices.console.source_line(|| word_names(memory)).transpose() else {
            return Ok(false);
        };
        self.services.console_line_number += 1;
        self.services.console_line.clear();
        self.services.console_line = line?;
        Ok(true)
    }

    /// The line of a source that was read last, and its place.
    pub(super) fn source_line(&mut self, id: u16) -> io::Result<(String, Place)> {
        if id == CONSOLE {
            let place = Place { line: self.services.console_line_number, ..Place::file("<stdin>") };
            return Ok((self.services.console_line.clone(), place));
        }
        self.file(id).map(|file| (file.line.clone(), file.place.clone()))
    }

    fn file(&mut self, id: u16) -> io::Result<&mut OpenFile> {
        self.services.files.get(id)
    }

    pub(super) fn bytes(&self, address: u16, length: u16) -> Vec<u8> {
        (0..length).map(|offset| self.machine().byte(address.wrapping_add(offset))).collect()
    }

    fn path(&self, address: u16, length: u16) -> PathBuf {
        OsString::from_vec(self.bytes(address, length)).into()
    }

    /// Stores as many bytes as there is room for, and gives their number.
    fn give(&mut self, address: u16, room: u16, bytes: &[u8]) -> u16 {
        let length = bytes.len().min(room.into());
        self.vm.store(address, &bytes[..length]);
        length as u16
    }
}

pub(super) fn word_names(memory: &[u8]) -> Vec<String> {
    let dictionary = Dictionary::read(memory).unwrap_or_default();
    let names = dictionary.words.iter().map(|word| dictionary.name_text(word));
    names.filter(|name| !name.contains(' ')).collect()
}

fn unknown(service: u16) -> Failure {
    Failure::new(
        -21,
        format!("the image asked for service {service} in a form that this version does not know"),
    )
}

fn flag(value: bool) -> u16 {
    if value { u16::MAX } else { 0 }
}

fn double(value: u64) -> [u16; 2] {
    [value as u16, (value >> 16) as u16]
}

fn join(low: u16, high: u16) -> u32 {
    u32::from(high) << 16 | u32::from(low)
}
