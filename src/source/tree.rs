//! Where sources come from. Paths are relative to the project and use `/`.

use crate::disk::{Stamps, note_input, stamp};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// The most bytes in one stream, and so in one file.
pub const MAX_SOURCES: usize = 16 << 20;

pub trait Tree {
    /// The bytes of a file, or `None` if there is no such file.
    fn read(&self, path: &str) -> io::Result<Option<Vec<u8>>>;

    /// Reads a file as `read` does, but may stop after `limit` bytes.
    fn read_at_most(&self, path: &str, _limit: usize) -> io::Result<Option<Vec<u8>>> {
        self.read(path)
    }

    /// Returns the tree's own name for an absolute path that lies in it.
    fn relative(&self, _path: &Path) -> Option<PathBuf> {
        None
    }
}

/// The files that were compiled into the tool.
pub struct Builtin;

pub static BUILTIN: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/builtin.rs"));

/// The folder of the tutorial's kernel, which is no program.
pub const TUTORIAL_CHAPTERS: &str = "examples/own-kernel/";

pub fn builtin(path: &str) -> Option<&'static [u8]> {
    BUILTIN.iter().find(|(name, _)| *name == path).map(|(_, bytes)| *bytes)
}

impl Tree for Builtin {
    fn read(&self, path: &str) -> io::Result<Option<Vec<u8>>> {
        Ok(builtin(path).map(Vec::from))
    }
}

/// A project on disk. A link that leads out of it is refused, since a build is sandboxed.
#[derive(Clone)]
pub struct Folder {
    root: PathBuf,
    /// Every file that has been asked for, as it was then. Clones share it.
    reads: Arc<Mutex<Stamps>>,
    /// What an editor holds in place of some files.
    buffers: Buffers,
}

/// Texts by their whole paths.
pub type Buffers = BTreeMap<PathBuf, Arc<str>>;

impl Folder {
    pub fn new(root: &Path) -> io::Result<Self> {
        Ok(Self { root: root.canonicalize()?, reads: Arc::default(), buffers: Buffers::new() })
    }

    pub fn with_buffers(self, buffers: &Buffers) -> Self {
        Self { buffers: buffers.clone(), ..self }
    }

    pub fn has(&self, path: &str) -> bool {
        let file = self.root.join(path);
        self.buffers.contains_key(&file) || file.exists()
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The files that have been read or missed since the last call.
    pub fn take_reads(&self) -> Stamps {
        std::mem::take(&mut self.reads.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Tree for Folder {
    fn relative(&self, path: &Path) -> Option<PathBuf> {
        if !path.is_absolute() {
            return None;
        }
        let real = path.canonicalize().unwrap_or_else(|_| path.into());
        real.strip_prefix(&self.root).ok().map(Path::to_path_buf)
    }

    fn read(&self, path: &str) -> io::Result<Option<Vec<u8>>> {
        let file = self.root.join(path);
        self.reads
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(file)
            .or_insert_with_key(|file| stamp(file));
        self.read_at_most(path, MAX_SOURCES + 1)?.map(within_limit).transpose()
    }

    fn read_at_most(&self, path: &str, limit: usize) -> io::Result<Option<Vec<u8>>> {
        if let Some(text) = self.buffers.get(&self.root.join(path)) {
            return Ok(Some(text.as_bytes()[..text.len().min(limit)].into()));
        }
        let file = match self.root.join(path).canonicalize() {
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
                return Ok(None);
            }
            other => other?,
        };
        if !file.starts_with(&self.root) {
            return Err(io::Error::other("it is a link that leads out of the project"));
        }
        if !file.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let file = File::open(file)?;
        note_input(&file);
        let mut bytes = Vec::with_capacity((file.metadata()?.len() as usize).min(limit) + 1);
        file.take(limit as u64).read_to_end(&mut bytes)?;
        Ok(Some(bytes))
    }
}

/// Refuses a file that is larger than all the sources of a build may be.
pub fn within_limit(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    if bytes.len() > MAX_SOURCES {
        return Err(too_large());
    }
    Ok(bytes)
}

pub fn too_large() -> io::Error {
    io::Error::other(format!("it is larger than the limit of {} MiB", MAX_SOURCES >> 20))
}

/// The path that `name` means in the file `from`, or `None` if that is outside the tree.
pub fn join(from: &str, name: &str) -> Option<String> {
    if name.starts_with('/') {
        return None;
    }
    let mut parts: Vec<&str> = from.split('/').collect();
    parts.pop();
    for part in name.split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}
