//! Open files, by the numbers that a program knows them by.

use crate::disk::note_input;
use crate::source::{Encoding, LineError, Place, SourceLine, Stream, read_line};
use std::collections::BTreeMap;
use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

pub(super) const MAX_OPEN: u16 = 256;

/// Where a file is, which decides what "beside it" means.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    Disk(PathBuf),
    Builtin(String),
    /// In the project of a sandbox.
    Project(String),
    CommandLine,
}

impl Origin {
    /// Returns a value that is the same for every way of naming one file.
    pub fn identity(&self) -> Self {
        match self {
            Self::Disk(path) => Self::Disk(path.canonicalize().unwrap_or_else(|_| path.clone())),
            other => other.clone(),
        }
    }
}

/// What it takes to open a file again.
pub(super) struct FileSpec {
    pub origin: Origin,
    pub name: String,
    pub text: Contents,
}

pub(super) enum Contents {
    OnDisk {
        reads: bool,
        writes: bool,
    },
    Bytes(Rc<[u8]>),
    /// Its lines keep the places that they have in the stream.
    Stream(Rc<Stream>),
}

/// How far a file has been read. The debugger keeps these, to go back to.
#[derive(Clone)]
pub(super) struct Mark {
    pub spec: Rc<FileSpec>,
    encoding: Encoding,
    /// The last line read as source, its number, and where in the file it starts.
    pub line: Arc<SourceLine>,
    pub line_number: u32,
    pub line_start: u64,
    /// Counted here, since a pipe cannot tell.
    pub position: u64,
}

enum Backing {
    Disk(BufReader<File>),
    Memory(Cursor<Rc<[u8]>>),
}

pub(super) struct OpenFile {
    content: Backing,
    pub mark: Mark,
}

impl OpenFile {
    pub fn open(spec: impl Into<Rc<FileSpec>>) -> io::Result<Self> {
        Self::open_with(spec.into(), &mut OpenOptions::new())
    }

    /// Opens a file on disk as an empty one, whether or not it exists.
    pub fn create(spec: FileSpec) -> io::Result<Self> {
        Self::open_with(spec.into(), OpenOptions::new().create(true).truncate(true))
    }

    fn open_with(spec: Rc<FileSpec>, options: &mut OpenOptions) -> io::Result<Self> {
        let content = match (&spec.text, &spec.origin) {
            (&Contents::OnDisk { reads, writes }, Origin::Disk(path)) => {
                let file = options.read(reads).write(writes).open(path)?;
                if file.metadata()?.is_dir() {
                    return Err(io::ErrorKind::IsADirectory.into());
                }
                if reads {
                    note_input(&file);
                }
                Backing::Disk(BufReader::new(file))
            }
            (Contents::OnDisk { .. }, _) => return Err(io::ErrorKind::NotFound.into()),
            (Contents::Bytes(bytes), _) => Backing::Memory(Cursor::new(Rc::clone(bytes))),
            (Contents::Stream(stream), _) => Backing::Memory(Cursor::new(stream.text().as_bytes().into())),
        };
        let line = Arc::new(SourceLine { place: Place::file(&spec.name), text: String::new() });
        let mark =
            Mark { spec, encoding: Encoding::Unknown, line, line_number: 0, line_start: 0, position: 0 };
        Ok(Self { content, mark })
    }

    pub fn reopen(mark: &Mark) -> io::Result<Self> {
        let mut file = Self::open(Rc::clone(&mark.spec))?;
        file.seek(mark.position)?;
        file.mark = mark.clone();
        Ok(file)
    }

    /// Reads the next line of source into the mark, and tells whether there was one.
    pub fn next_line(&mut self) -> Result<bool, LineError> {
        let start = self.mark.position;
        let mut encoding = if start == 0 { Encoding::Unknown } else { self.mark.encoding };
        let line = read_line(self, &mut encoding).transpose();
        self.mark.encoding = encoding;
        let Some(line) = line else { return Ok(false) };
        let mark = &mut self.mark;
        mark.line_number = mark.line_number.saturating_add(1);
        mark.line_start = start;
        let place = match &mark.spec.text {
            Contents::Stream(stream) => stream.place(mark.line_number as usize - 1),
            _ => Place { line: mark.line_number, file: Arc::clone(&mark.line.place.file) },
        };
        let (text, outcome) = match line {
            Ok(text) => (text, Ok(true)),
            Err(error) => (String::new(), Err(error)),
        };
        mark.line = Arc::new(SourceLine { place, text });
        outcome
    }

    /// Reads again the line of this number that starts at an offset, and tells whether it could.
    pub fn return_to_line(&mut self, offset: u64, number: u32) -> Result<bool, LineError> {
        if self.seek(offset).is_err() {
            return Ok(false);
        }
        self.mark.line_number = number.saturating_sub(1);
        self.next_line()
    }

    pub fn seek(&mut self, position: u64) -> io::Result<()> {
        match &mut self.content {
            Backing::Disk(reader) => _ = reader.seek(SeekFrom::Start(position))?,
            Backing::Memory(cursor) => cursor.set_position(position),
        }
        self.mark.position = position;
        Ok(())
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if matches!(&self.content, Backing::Disk(reader) if !reader.buffer().is_empty()) {
            self.seek(self.mark.position)?;
        }
        self.disk()?.write_all(bytes)?;
        self.mark.position += bytes.len() as u64;
        Ok(())
    }

    pub fn size(&mut self) -> io::Result<u64> {
        match &self.content {
            Backing::Disk(reader) => Ok(reader.get_ref().metadata()?.len()),
            Backing::Memory(cursor) => Ok(cursor.get_ref().len() as u64),
        }
    }

    pub fn resize(&mut self, size: u64) -> io::Result<()> {
        self.disk()?.set_len(size)?;
        self.seek(self.mark.position)
    }

    pub fn disk(&mut self) -> io::Result<&mut File> {
        match &mut self.content {
            Backing::Disk(reader) => Ok(reader.get_mut()),
            Backing::Memory(_) => Err(io::ErrorKind::PermissionDenied.into()),
        }
    }

    fn reader(&mut self) -> &mut dyn BufRead {
        match &mut self.content {
            Backing::Disk(reader) => reader,
            Backing::Memory(cursor) => cursor,
        }
    }
}

/// Reads at most `limit` bytes of a line, which ends in LF, CRLF or CR. Returns `None` at the end of input.
pub(super) fn read_raw_line(input: &mut dyn BufRead, limit: usize) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    if input.fill_buf()?.is_empty() {
        return Ok(None);
    }
    while line.len() < limit {
        let Some(&byte) = input.fill_buf()?.first() else { break };
        input.consume(1);
        if byte == b'\r' && input.fill_buf()?.first() == Some(&b'\n') {
            input.consume(1);
        }
        if matches!(byte, b'\r' | b'\n') {
            break;
        }
        line.push(byte);
    }
    Ok(Some(line))
}

impl Read for OpenFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader().read(buffer)?;
        self.mark.position += count as u64;
        Ok(count)
    }
}

impl BufRead for OpenFile {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.reader().fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.reader().consume(count);
        self.mark.position += count as u64;
    }
}

/// The open files by their numbers. Numbers start at 1, since 0 is the console.
#[derive(Default)]
pub(super) struct Files(BTreeMap<u16, OpenFile>);

impl Files {
    pub fn add(&mut self, file: OpenFile) -> io::Result<u16> {
        let free = (1..=MAX_OPEN).find(|id| !self.0.contains_key(id));
        let id = free.ok_or_else(|| io::Error::other(format!("{MAX_OPEN} files are open already")))?;
        self.0.insert(id, file);
        Ok(id)
    }

    pub fn get(&mut self, id: u16) -> io::Result<&mut OpenFile> {
        self.0.get_mut(&id).ok_or_else(|| not_open(id))
    }

    pub fn close(&mut self, id: u16) -> io::Result<()> {
        self.0.remove(&id).map(drop).ok_or_else(|| not_open(id))
    }

    pub fn marks(&self) -> Vec<(u16, Mark)> {
        self.0.iter().map(|(&id, file)| (id, file.mark.clone())).collect()
    }

    /// A file that has gone since is simply not open.
    pub fn reopen(marks: &[(u16, Mark)]) -> Self {
        Self(marks.iter().filter_map(|(id, mark)| Some((*id, OpenFile::reopen(mark).ok()?))).collect())
    }
}

fn not_open(id: u16) -> io::Error {
    io::Error::other(format!("{id} is not an open file"))
}
