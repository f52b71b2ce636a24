//! Writing files safely, and the user's own folders.

mod atomic;

pub use atomic::{write_all_atomically, write_atomically};

use std::io;
use std::path::{Path, PathBuf};

/// Our folder under the one that an XDG variable names, or else under its usual place in the home folder.
pub fn user_folder(variable: &str, usual: &str) -> Option<PathBuf> {
    let named = std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(named.or_else(|| Some(std::env::home_dir()?.join(usual)))?.join("forthstrap"))
}

/// Puts a file's name in front of an error.
pub fn about(path: &Path) -> impl FnOnce(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}
