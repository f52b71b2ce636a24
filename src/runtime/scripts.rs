//! Finds the source files that a run names and that a program includes.

use super::files::{OpenFile, Origin};
use crate::disk::about;
use crate::source::{builtin, join};
use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// One thing that the command line asks to run.
#[derive(Clone, Debug)]
pub enum Script {
    File(PathBuf),
    Text { name: String, text: Vec<u8> },
    StandardInput,
}

impl Script {
    /// Gives `None` for standard input, which is the console's.
    pub(super) fn open(self) -> io::Result<Option<OpenFile>> {
        match self {
            Self::File(path) => open_on_disk(path).map(Some),
            Self::Text { name, text } => {
                Ok(Some(OpenFile::in_memory(&name, Origin::CommandLine, text.into())))
            }
            Self::StandardInput => Ok(None),
        }
    }
}

/// Looks beside the including file, then in the current folder, then in the built-in `lib/`.
pub(super) fn find(name: &Path, includer: Option<&Origin>) -> io::Result<OpenFile> {
    let built_in = |from: &str| join(from, name.to_str()?).map(Origin::Builtin);
    let beside = match includer {
        Some(Origin::Disk(path)) => path.parent().map(|folder| Origin::Disk(folder.join(name))),
        Some(Origin::Builtin(path)) => built_in(path),
        _ => None,
    };
    for candidate in [beside, Some(Origin::Disk(name.into())), built_in("lib/")].into_iter().flatten() {
        match &candidate {
            Origin::Disk(path) if path.exists() => return open_on_disk(path.clone()),
            Origin::Builtin(path) => {
                if let Some(bytes) = builtin(path) {
                    return Ok(OpenFile::in_memory(path, candidate.clone(), bytes.into()));
                }
            }
            _ => {}
        }
    }
    let places = "beside the including file, in the current folder or in the built-in lib/";
    Err(io::Error::new(ErrorKind::NotFound, format!("{} is not {places}", name.display())))
}

fn open_on_disk(path: PathBuf) -> io::Result<OpenFile> {
    let opened = File::open(&path).and_then(|file| OpenFile::on_disk(path.clone(), file));
    opened.map_err(about(&path))
}
