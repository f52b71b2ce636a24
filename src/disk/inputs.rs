//! Remembers the files that this process has read, so that no output replaces one of them.

use std::collections::BTreeSet;
use std::fs::{File, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

/// A file's device and inode, which are the same by every path and link.
type Identity = (u64, u64);

static READ: Mutex<BTreeSet<Identity>> = Mutex::new(BTreeSet::new());

fn identity(metadata: &Metadata) -> Identity {
    (metadata.dev(), metadata.ino())
}

pub fn note_input(file: &File) {
    if let Ok(metadata) = file.metadata() {
        READ.lock().unwrap_or_else(PoisonError::into_inner).insert(identity(&metadata));
    }
}

pub fn is_input(path: &Path) -> bool {
    let read = READ.lock().unwrap_or_else(PoisonError::into_inner);
    path.metadata().is_ok_and(|metadata| read.contains(&identity(&metadata)))
}

/// Whether both exist and are one file.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    one.metadata().is_ok_and(|one| other.metadata().is_ok_and(|other| identity(&one) == identity(&other)))
}
