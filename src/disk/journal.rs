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
            io::Error::new(error.kind(), format!("{error}. Fix that and run the command again to finish"))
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
    let mut folders = Folders::new(root);
    for (name, edit) in edits {
        draft_one(&mut folders, draft, name, edit).map_err(unwritten(Path::new(name)))?;
    }
    folders.sync()
}

fn draft_one(folders: &mut Folders, draft: &Path, name: &str, edit: &Edit) -> io::Result<()> {
    let (part, inside, bytes) = match edit {
        Edit::Write(bytes) => (WRITTEN, follow_link(folders.root, name), *bytes),
        Edit::Remove => (REMOVED, name.into(), &[][..]),
    };
    let permissions = permissions_to_keep(&folders.destination(&inside)?)?;
    let file = draft.join(part).join(inside);
    folders.make_for(&file)?;
    let mode = if name.ends_with(".sh") { SCRIPT_MODE } else { NEW_FILE_MODE };
    let mut opened = OpenOptions::new().write(true).create(true).truncate(true).mode(mode).open(&file)?;
    fill(&mut opened, bytes, permissions)
}

/// Returns the file that a write goes to. A link inside the project is followed, and one that leads out is replaced.
fn follow_link(root: &Path, name: &str) -> PathBuf {
    let path = root.join(name);
    if path.exists()
        && let Ok(target) = path.canonicalize()
        && let Ok(inside) = target.strip_prefix(root)
    {
        return inside.into();
    }
    name.into()
}

/// The folders that an edit touches. A project has many files in few folders, so each is checked, made and synced once.
struct Folders<'a> {
    root: &'a Path,
    checked: BTreeSet<PathBuf>,
    changed: BTreeSet<PathBuf>,
}

impl<'a> Folders<'a> {
    fn new(root: &'a Path) -> Self {
        Self { root, checked: BTreeSet::new(), changed: BTreeSet::new() }
    }

    /// Returns the whole path of a file of the project, if the file may and can go there.
    fn destination(&mut self, inside: &Path) -> io::Result<PathBuf> {
        refuse_gits_folder(inside)?;
        let path = self.root.join(inside);
        if !self.checked.contains(folder_of(&path)) {
            self.check(folder_of(&path))?;
            self.checked.insert(folder_of(&path).into());
        }
        Ok(path)
    }

    fn check(&self, folder: &Path) -> io::Result<()> {
        let existing = folder.ancestors().find(|folder| folder.symlink_metadata().is_ok());
        let folder = existing.unwrap_or(self.root).canonicalize()?;
        let Ok(inside) = folder.strip_prefix(self.root) else {
            return Err(io::Error::other("it is behind a link that leads out of the project"));
        };
        refuse_gits_folder(inside)?;
        if !folder.is_dir() {
            return Err(ErrorKind::NotADirectory.into());
        }
        Ok(rustix::fs::access(&folder, Access::WRITE_OK)?)
    }

    fn make_for(&mut self, file: &Path) -> io::Result<()> {
        if !self.changed.contains(folder_of(file)) {
            fs::create_dir_all(folder_of(file))?;
            self.note_change(file);
        }
        Ok(())
    }

    fn note_change(&mut self, file: &Path) {
        let around = file.ancestors().skip(1).take_while(|folder| folder.starts_with(self.root));
        self.changed.extend(around.filter(|folder| folder.exists()).map(PathBuf::from));
    }

    fn sync(self) -> io::Result<()> {
        self.changed.iter().try_for_each(|folder| sync_folder(folder))
    }
}

fn refuse_gits_folder(path: &Path) -> io::Result<()> {
    if path.iter().any(|part| part.eq_ignore_ascii_case(".git")) {
        return Err(io::Error::other("it is inside git's own folder"));
    }
    Ok(())
}

fn finish(root: &Path) -> io::Result<()> {
    let journal = root.join(JOURNAL);
    sync_folder(root)?;
    let mut folders = Folders::new(root);
    for inside in files_under(&journal.join(REMOVED)) {
        remove(&mut folders, &inside).map_err(unwritten(&inside))?;
    }
    let drafts = journal.join(WRITTEN);
    for inside in files_under(&drafts) {
        move_into_place(&mut folders, &drafts.join(&inside), &inside).map_err(unwritten(&inside))?;
    }
    folders.sync()?;
    fs::remove_dir_all(&journal)
}

/// Returns the path of each regular file from `folder` down.
fn files_under(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let entries = WalkDir::new(folder).follow_root_links(false).sort_by_file_name().into_iter().flatten();
    let files = entries.filter(|entry| entry.file_type().is_file());
    files.filter_map(move |entry| Some(entry.path().strip_prefix(folder).ok()?.into()))
}

fn remove(folders: &mut Folders, inside: &Path) -> io::Result<()> {
    let path = folders.destination(inside)?;
    folders.note_change(&path);
    match fs::remove_file(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        outcome => outcome,
    }
}

fn move_into_place(folders: &mut Folders, draft: &Path, inside: &Path) -> io::Result<()> {
    let path = folders.destination(inside)?;
    folders.make_for(&path)?;
    match fs::rename(draft, &path) {
        Err(error) if error.kind() == ErrorKind::CrossesDevices => replace(&path, &fs::read(draft)?),
        outcome => outcome,
    }
}
