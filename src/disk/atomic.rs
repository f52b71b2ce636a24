//! Writes that leave either the old file or the new one, never a part of either.

use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::{fs, fs::Permissions};
use tempfile::NamedTempFile;

pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    write_all_atomically(&[(path.into(), bytes)])
}

/// Replaces no file until all of them are written in full. Errors name the file.
pub fn write_all_atomically(files: &[(PathBuf, &[u8])]) -> io::Result<()> {
    let named = |path: &Path, error: io::Error| {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
    };
    let mut drafts = Vec::new();
    for (path, bytes) in files {
        drafts.push((path, draft(path, bytes).map_err(|error| named(path, error))?));
    }
    for (path, draft) in drafts {
        draft.persist(path).map_err(|failure| named(path, failure.error))?;
    }
    Ok(())
}

fn draft(path: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let permissions = match fs::metadata(path) {
        Ok(old) if !old.is_file() => return Err(io::Error::other("it is not a regular file")),
        Ok(old) if old.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
        Ok(old) => old.permissions(),
        Err(_) => Permissions::from_mode(0o666),
    };
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    fs::metadata(folder)?;
    let mut draft = tempfile::Builder::new()
        .permissions(permissions)
        .tempfile_in(folder)
        .map_err(|error| io::Error::from(error.kind()))?;
    draft.as_file_mut().write_all(bytes)?;
    Ok(draft)
}
