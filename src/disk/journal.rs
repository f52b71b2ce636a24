//! Changes several files of a project as one.
//!
//! The new files are drafted in a folder of the project, and renaming that folder to the
//! journal commits them. They are then moved into place. After a kill, the next run removes
//! a draft and finishes a journal.

use super::atomic::*;
use super::signals::uninterrupted;
use rustix::fs::Access;
use std::collections::BTreeSet;
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

const JOURNAL: &str = ".forthstrap-journal";
/// The journal has a tree of the files to write, and one of empty files for those to remove.
const WRITTEN: &str = "write";
const REMOVED: &str = "remove";
const SCRIPT_MODE: u32 = 0o777;

pub enum Edit<'a> {
    Write(&'a [u8]),
    Remove,
}

/// Makes every edit or none. Paths are relative to `root`, and never lead out of it.
pub fn edit_together(root: &Path, edits: &[(&str, Edit)]) -> io::Result<()> {
    with_project_locked(root, |root| {
        recover(root)?;
        if edits.is_empty() {
            return Ok(());
        }
        let draft = draft_folder(root);
        let committed = draft_all(root, &draft, edits).and_then(|()| fs::rename(&draft, root.join(JOURNAL)));
        if committed.is_err() {
            _ = fs::remove_dir_all(&draft);
            return committed;
        }
        // There is no way back now, so a passing fault gets a second try.
        finish(root).or_else(|_| finish(root)).map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("{error}. Put that right and run the command again to finish"),
            )
        })
    })
}

/// Clears up after a run that was killed, and tells whether that finished its work.
pub fn finish_interrupted(root: &Path) -> io::Result<bool> {
    if [root.join(JOURNAL), draft_folder(root)].iter().all(|path| path.symlink_metadata().is_err()) {
        return Ok(false);
    }
    with_project_locked(root, recover)
}

fn with_project_locked<T>(root: &Path, work: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<T> {
    let root = root.canonicalize().map_err(about(root))?;
    let lock = File::open(&root).map_err(about(&root))?;
    _ = lock.lock();
    uninterrupted(|| work(&root))
}

fn draft_folder(root: &Path) -> PathBuf {
    root.join(format!("{DRAFT_PREFIX}files"))
}

fn recover(root: &Path) -> io::Result<bool> {
    _ = fs::remove_dir_all(draft_folder(root));
    let has_journal = root.join(JOURNAL).symlink_metadata().is_ok_and(|journal| journal.is_dir());
    if has_journal {
        finish(root)?;
    }
    Ok(has_journal)
}

fn draft_all(root: &Path, draft: &Path, edits: &[(&str, Edit)]) -> io::Result<()> {
    let mut folders = BTreeSet::new();
    for (name, edit) in edits {
        let file = draft_one(root, draft, name, edit).map_err(unwritten(Path::new(name)))?;
        folders.extend(file.ancestors().skip(1).take_while(|folder| *folder != root).map(PathBuf::from));
    }
    for folder in folders {
        sync_folder(&folder)?;
    }
    Ok(())
}

fn draft_one(root: &Path, draft: &Path, name: &str, edit: &Edit) -> io::Result<PathBuf> {
    // A link to a file inside the project is followed, and one that leads out is replaced.
    let linked = root.join(name).canonicalize().ok().filter(|_| matches!(edit, Edit::Write(_)));
    let inside =
        linked.as_deref().and_then(|target| target.strip_prefix(root).ok()).unwrap_or(Path::new(name));
    let permissions = permissions_to_keep(&destination(root, inside)?)?;
    let (file, bytes) = match edit {
        Edit::Write(bytes) => (draft.join(WRITTEN).join(inside), *bytes),
        Edit::Remove => (draft.join(REMOVED).join(inside), &[][..]),
    };
    fs::create_dir_all(folder_of(&file))?;
    let mode = if name.ends_with(".sh") { SCRIPT_MODE } else { NEW_FILE_MODE };
    let mut opened = OpenOptions::new().write(true).create(true).truncate(true).mode(mode).open(&file)?;
    fill(&mut opened, bytes, permissions)?;
    Ok(file)
}

/// Where a file of the project goes, if it may and can go there.
fn destination(root: &Path, inside: &Path) -> io::Result<PathBuf> {
    let path = root.join(inside);
    let existing = path.ancestors().skip(1).find(|folder| folder.symlink_metadata().is_ok()).unwrap_or(root);
    let folder = existing.canonicalize()?;
    let Ok(within) = folder.strip_prefix(root) else {
        return Err(io::Error::other("it is behind a link that leads out of the project"));
    };
    if within.iter().chain(inside).any(|part| part.eq_ignore_ascii_case(".git")) {
        return Err(io::Error::other("it is inside git's own folder"));
    }
    if !folder.is_dir() {
        return Err(ErrorKind::NotADirectory.into());
    }
    rustix::fs::access(&folder, Access::WRITE_OK)?;
    Ok(path)
}

fn finish(root: &Path) -> io::Result<()> {
    let journal = root.join(JOURNAL);
    sync_folder(root)?;
    let mut folders = BTreeSet::new();
    for (part, is_removal) in [(REMOVED, true), (WRITTEN, false)] {
        let tree = journal.join(part);
        let entries = WalkDir::new(&tree).follow_root_links(false).sort_by_file_name().into_iter().flatten();
        for entry in entries.filter(|entry| entry.file_type().is_file()) {
            let inside = entry.path().strip_prefix(&tree).map_err(io::Error::other)?;
            let path = destination(root, inside).map_err(unwritten(inside))?;
            let outcome = if is_removal { remove(&path) } else { move_into_place(entry.path(), &path) };
            outcome.map_err(unwritten(inside))?;
            folders.extend(
                path.ancestors().skip(1).take_while(|folder| folder.starts_with(root)).map(PathBuf::from),
            );
        }
    }
    for folder in folders.iter().filter(|folder| folder.exists()) {
        sync_folder(folder)?;
    }
    fs::remove_dir_all(&journal)
}

fn remove(path: &Path) -> io::Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        outcome => outcome,
    }
}

fn move_into_place(draft: &Path, path: &Path) -> io::Result<()> {
    fs::create_dir_all(folder_of(path))?;
    match fs::rename(draft, path) {
        Err(error) if error.kind() == ErrorKind::CrossesDevices => replace(path, &fs::read(draft)?),
        outcome => outcome,
    }
}
