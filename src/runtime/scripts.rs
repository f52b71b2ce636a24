//! Finds the source files that a run names and that a program includes.

use super::Access;
use super::files::{Contents, FileSpec, OpenFile, Origin};
use crate::disk::about;
use crate::source::{Diagnostic, Stream, Tree, builtin, join};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// The file that the places of code from the command line name.
pub const CODE_NAME: &str = "-e";

/// One thing to run.
#[derive(Clone)]
pub enum Script {
    File(PathBuf),
    Text {
        name: String,
        text: Vec<u8>,
    },
    /// A file of the sandbox's project, with this text.
    InProject {
        path: String,
        text: Vec<u8>,
    },
    Stream(Rc<Stream>),
    /// A built-in library, by its path.
    Library(String),
    StandardInput,
}

impl Script {
    /// Returns the script of code that is given with `-e`.
    pub fn of_code(code: &[u8]) -> Self {
        Self::Text { name: CODE_NAME.into(), text: code.into() }
    }

    /// Returns the built-in library that a name stands for, unless there is a file of that name.
    pub fn of_library(name: &Path) -> Option<Self> {
        let path = format!("lib/{}", name.to_str()?);
        (!name.exists() && builtin(&path).is_some()).then_some(Self::Library(path))
    }

    /// Returns the script of a file or a library that the user names, if that can be run.
    pub fn of_file(path: &Path) -> io::Result<Self> {
        if let Some(library) = Self::of_library(path) {
            return Ok(library);
        }
        if path.metadata()?.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        Ok(Self::File(path.into()))
    }

    /// Returns the script of a file in a sandbox's tree.
    pub fn in_tree(tree: &dyn Tree, path: &str) -> Result<Self, Diagnostic> {
        Ok(Self::InProject { path: path.into(), text: Stream::verbatim(tree, path)?.text().into() })
    }

    /// Returns `None` for standard input, which is the console's.
    pub(super) fn open(&self) -> io::Result<Option<OpenFile>> {
        let (origin, name, text) = match self {
            Self::File(path) => return open_on_disk(path).map(Some),
            Self::StandardInput => return Ok(None),
            Self::Text { name, text } => {
                (Origin::CommandLine, name.clone(), Contents::Bytes(text[..].into()))
            }
            Self::InProject { path, text } => {
                (Origin::Project(path.clone()), path.clone(), Contents::Bytes(text[..].into()))
            }
            Self::Library(path) => (
                Origin::Builtin(path.clone()),
                path.clone(),
                Contents::Bytes(builtin(path).unwrap_or_default().into()),
            ),
            Self::Stream(stream) => (Origin::CommandLine, String::new(), Contents::Stream(Rc::clone(stream))),
        };
        OpenFile::open(FileSpec { origin, name, text }).map(Some)
    }
}

/// Looks beside the including file, then in the current folder, then in the built-in `lib/`.
/// A sandbox's current folder is its scratch folder, laid over the top of its tree.
pub(super) fn find(name: &Path, includer: Option<&Origin>, access: &Access) -> io::Result<OpenFile> {
    if let Some(inside) = access.project().and_then(|project| project.relative(name)) {
        return find(&inside, None, access);
    }
    let within = |from: &str| join(from, name.to_str()?);
    let here = access.path(name.into()).ok().map(Origin::Disk);
    let beside = match includer {
        Some(Origin::Disk(path)) if here.is_some() => {
            path.parent().map(|folder| Origin::Disk(folder.join(name)))
        }
        Some(Origin::Builtin(path)) => within(path).map(Origin::Builtin),
        Some(Origin::Project(path)) => within(path).map(Origin::Project),
        _ => None,
    };

    for origin in [beside, here, within("").map(Origin::Project), within("lib/").map(Origin::Builtin)]
        .into_iter()
        .flatten()
    {
        let (name, bytes): (_, Option<Rc<[u8]>>) = match (&origin, access.project()) {
            (Origin::Disk(path), _) if path.exists() => return open_on_disk(path),
            (Origin::Builtin(path), _) => (path.clone(), builtin(path).map(Rc::from)),
            (Origin::Project(path), Some(project)) => (path.clone(), project.read(path)?.map(Rc::from)),
            _ => continue,
        };
        if let Some(bytes) = bytes {
            return OpenFile::open(FileSpec { origin, name, text: Contents::Bytes(bytes) });
        }
    }
    let leaves_sandbox = |from: &str| access.project().is_some() && within(from).is_none();
    if leaves_sandbox(if let Some(Origin::Project(path)) = includer { path } else { "" }) {
        let remedy = "start in a folder that holds both files";
        // To the program there is no such file, whether or not one lies there.
        return Err(io::Error::new(
            ErrorKind::NotFound,
            format!("the sandbox refuses {}, which is outside its folder: {remedy}", name.display()),
        ));
    }
    let places = "beside the including file, in the current folder or in the built-in lib/";
    let name = name.display();
    let hint =
        builtin(&format!("lib/{name}.fs")).map(|_| format!(": did you mean {name}.fs?")).unwrap_or_default();
    Err(io::Error::new(ErrorKind::NotFound, format!("{name} is not {places}{hint}")))
}

fn open_on_disk(path: &Path) -> io::Result<OpenFile> {
    let origin = Origin::Disk(path.into());
    let name = path.to_string_lossy().into();
    OpenFile::open(FileSpec { origin, name, text: Contents::OnDisk { reads: true, writes: false } })
        .map_err(about(path))
}
