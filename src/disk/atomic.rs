//! Writes that leave either the old file or the new one, never a part of either.

use super::signals::uninterrupted;
use rustix::io::Errno;
use std::collections::BTreeSet;
use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use tempfile::NamedTempFile;

/// A draft is locked while its writer lives, so one that is not was left by a kill.
pub(super) const DRAFT_PREFIX: &str = ".forthstrap-draft-";
/// Before the umask.
pub(super) const NEW_FILE_MODE: u32 = 0o666;
const MAX_LINKS: usize = 40;

/// Writes through a link to its target. The error names the file.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    uninterrupted(|| replace(&link_target(path)?, bytes)).map_err(unwritten(path))
}

/// Writes atomically a file that whoever may read it may also run.
pub fn write_program(path: &Path, bytes: &[u8]) -> io::Result<()> {
    const READ_BITS: u32 = 0o444;
    let runnable = |mode: u32| mode | (mode & READ_BITS) >> 2;
    uninterrupted(|| replace_with_mode(&link_target(path)?, bytes, Some(runnable))).map_err(unwritten(path))
}

pub(super) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace_with_mode(path, bytes, None)
}

fn replace_with_mode(path: &Path, bytes: &[u8], change: Option<fn(u32) -> u32>) -> io::Result<()> {
    let mut permissions = permissions_to_keep(path)?;
    let folder = folder_of(path);
    sweep(folder);
    let mut draft = locked_draft(folder)?;
    if let Some(change) = change {
        let usual = permissions.unwrap_or(draft.as_file().metadata()?.permissions());
        permissions = Some(Permissions::from_mode(change(usual.mode())));
    }
    fill(draft.as_file_mut(), bytes, permissions)?;
    draft.persist(path).map_err(|failure| failure.error)?;
    sync_folder(folder)
}

/// Those of the file that is there, if it may be replaced.
pub(super) fn permissions_to_keep(path: &Path) -> io::Result<Option<Permissions>> {
    match fs::symlink_metadata(path) {
        Ok(old) if old.is_symlink() => Ok(None),
        Ok(old) if !old.is_file() => Err(io::Error::other("it is not a regular file")),
        Ok(old) if old.permissions().readonly() => Err(ErrorKind::PermissionDenied.into()),
        old => Ok(old.ok().map(|old| old.permissions())),
    }
}

pub(super) fn fill(file: &mut File, bytes: &[u8], permissions: Option<Permissions>) -> io::Result<()> {
    if let Some(permissions) = permissions {
        where_possible(file.set_permissions(permissions))?;
    }
    file.write_all(bytes)?;
    where_possible(file.sync_all())
}

/// Ignores the error of an operation that a file system does not support.
/// Some file systems, such as SMB and exFAT, cannot sync or keep modes, and nor can a pipe. A failing disk has other errors.
pub fn where_possible(outcome: io::Result<()>) -> io::Result<()> {
    const CANNOT: [Errno; 7] =
        [Errno::INVAL, Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOSYS, Errno::NOTTY, Errno::PERM, Errno::BADF];
    match outcome {
        Err(error) if Errno::from_io_error(&error).is_some_and(|errno| CANNOT.contains(&errno)) => Ok(()),
        outcome => outcome,
    }
}

pub(super) fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        // A folder may be writable but not readable.
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
        outcome => where_possible(outcome),
    }
}

fn locked_draft(folder: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(DRAFT_PREFIX).permissions(Permissions::from_mode(NEW_FILE_MODE));
    loop {
        let draft = builder.tempfile_in(folder).map_err(|error| io::Error::from(error.kind()))?;
        _ = draft.as_file().lock();
        // Another run may have swept it away before the lock.
        if draft.as_file().metadata()?.nlink() > 0 {
            return Ok(draft);
        }
    }
}

/// Removes the drafts that killed runs left in a folder. It looks only once in each.
pub fn sweep(folder: &Path) {
    static SWEPT: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let is_first_look = SWEPT.lock().unwrap_or_else(PoisonError::into_inner).insert(folder.into());
    if !is_first_look {
        return;
    }
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_draft = entry.file_name().as_encoded_bytes().starts_with(DRAFT_PREFIX.as_bytes());
        if is_draft
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(draft) = File::open(entry.path())
            && draft.try_lock().is_ok()
        {
            _ = fs::remove_file(entry.path());
        }
    }
}

/// Returns the file that a path leads to.
/// Unlike `canonicalize`, this also follows a link whose target does not exist yet.
pub fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = folder_of(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

pub(super) fn unwritten(path: &Path) -> impl FnOnce(io::Error) -> io::Error {
    move |error| {
        let hint =
            if error.kind() == ErrorKind::FileTooLarge { ": raise the limit with ulimit -f" } else { "" };
        io::Error::new(error.kind(), format!("cannot write {}: {error}{hint}", path.display()))
    }
}

/// Puts a file's name in front of an error.
pub fn about(path: &Path) -> impl FnOnce(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}
