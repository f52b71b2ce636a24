//! Open files, by the numbers that a program knows them by.

use crate::source::{Encoding, LineError, Place, read_line};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

const MAX_OPEN: u16 = 256;

/// Where a file is, which decides what "beside it" means.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    Disk(PathBuf),
    Builtin(String),
    CommandLine,
}

impl Origin {
    /// The same for every way of naming one file.
    pub fn identity(&self) -> Self {
        match self {
            Self::Disk(path) => Self::Disk(path.canonicalize().unwrap_or_else(|_| path.clone())),
            other => other.clone(),
        }
    }
}

enum Content {
    Disk(BufReader<File>),
    Memory(Cursor<Cow<'static, [u8]>>),
}

pub(super) struct OpenFile {
    content: Content,
    encoding: Encoding,
    pub origin: Origin,
    /// The last line read as source, with its place and where in the file it starts.
    pub line: String,
    pub place: Place,
    pub line_start: u64,
    /// Counted here, since a pipe cannot tell.
    pub position: u64,
}

impl OpenFile {
    pub fn on_disk(path: PathBuf, file: File) -> io::Result<Self> {
        if file.metadata()?.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        let name = path.to_string_lossy().into_owned();
        Ok(Self::new(Content::Disk(BufReader::new(file)), &name, Origin::Disk(path)))
    }

    pub fn in_memory(name: &str, origin: Origin, bytes: Cow<'static, [u8]>) -> Self {
        Self::new(Content::Memory(Cursor::new(bytes)), name, origin)
    }

    fn new(content: Content, name: &str, origin: Origin) -> Self {
        let place = Place::file(name);
        Self {
            content,
            encoding: Encoding::Unknown,
            origin,
            line: String::new(),
            place,
            line_start: 0,
            position: 0,
        }
    }

    /// Reads the next line of source into `line`, and tells whether there was one.
    pub fn next_line(&mut self) -> Result<bool, LineError> {
        let (start, mut encoding) = (self.position, self.encoding);
        if start == 0 {
            encoding = Encoding::Unknown;
        }
        let line = read_line(self, &mut encoding).transpose();
        self.encoding = encoding;
        let Some(line) = line else { return Ok(false) };
        self.place.line += 1;
        self.line_start = start;
        self.line.clear();
        self.line = line?;
        Ok(true)
    }

    /// Reads again the line of this number that starts at an offset, and tells whether it could.
    pub fn return_to_line(&mut self, offset: u64, number: u32) -> Result<bool, LineError> {
        let is_back = self.seek(offset).is_ok() && self.next_line()?;
        if is_back {
            self.place.line = number;
        }
        Ok(is_back)
    }

    /// At most `limit` bytes of a line, as they are in the file. `None` at its end.
    pub fn read_raw_line(&mut self, limit: usize) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        if self.fill_buf()?.is_empty() {
            return Ok(None);
        }
        while line.len() < limit {
            let Some(&byte) = self.fill_buf()?.first() else { break };
            self.consume(1);
            if byte == b'\r' && self.fill_buf()?.first() == Some(&b'\n') {
                self.consume(1);
            }
            if matches!(byte, b'\r' | b'\n') {
                break;
            }
            line.push(byte);
        }
        Ok(Some(line))
    }

    pub fn seek(&mut self, position: u64) -> io::Result<()> {
        match &mut self.content {
            Content::Disk(reader) => _ = reader.seek(SeekFrom::Start(position))?,
            Content::Memory(cursor) => cursor.set_position(position),
        }
        self.position = position;
        Ok(())
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if matches!(&self.content, Content::Disk(reader) if !reader.buffer().is_empty()) {
            self.seek(self.position)?;
        }
        self.disk()?.write_all(bytes)?;
        self.position += bytes.len() as u64;
        Ok(())
    }

    pub fn size(&mut self) -> io::Result<u64> {
        match &self.content {
            Content::Disk(reader) => Ok(reader.get_ref().metadata()?.len()),
            Content::Memory(cursor) => Ok(cursor.get_ref().len() as u64),
        }
    }

    pub fn resize(&mut self, size: u64) -> io::Result<()> {
        self.disk()?.set_len(size)?;
        self.seek(self.position)
    }

    pub fn disk(&mut self) -> io::Result<&mut File> {
        match &mut self.content {
            Content::Disk(reader) => Ok(reader.get_mut()),
            Content::Memory(_) => Err(io::ErrorKind::PermissionDenied.into()),
        }
    }

    fn reader(&mut self) -> &mut dyn BufRead {
        match &mut self.content {
            Content::Disk(reader) => reader,
            Content::Memory(cursor) => cursor,
        }
    }
}

impl Read for OpenFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader().read(buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl BufRead for OpenFile {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.reader().fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.reader().consume(count);
        self.position += count as u64;
    }
}

/// Numbers start at 1, since 0 is the console.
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
}

fn not_open(id: u16) -> io::Error {
    io::Error::other(format!("{id} is not an open file"))
}
