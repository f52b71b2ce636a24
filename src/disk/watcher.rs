//! Waits for the files that a build has read to change, or for a folder to get another.
//!
//! It looks at the files by name, again and again, so an editor may save in any way that it likes.

use std::collections::BTreeMap;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use walkdir::{DirEntry, WalkDir};

const PAUSE: Duration = Duration::from_millis(100);

/// Tells one state of a file from another: its inode, size and time, if it exists.
type FileStamp = Option<(u64, u64, SystemTime)>;
pub type Stamps = BTreeMap<PathBuf, FileStamp>;

pub fn stamp(path: &Path) -> FileStamp {
    let about = path.metadata().ok()?;
    Some((about.ino(), about.len(), about.modified().ok()?))
}

pub struct Watcher {
    folder: PathBuf,
    seen: Stamps,
}

impl Watcher {
    /// Starts to watch a folder. Every visible file of the folder counts, even one that comes later.
    pub fn new(folder: PathBuf) -> Self {
        Self { seen: visible_files(&folder).map(stamped).collect(), folder }
    }

    /// Returns once a file has changed, and all have then stayed the same for a moment.
    pub fn wait(mut self, reads: Stamps) {
        self.seen.extend(reads);
        let mut has_changed = false;
        loop {
            std::thread::sleep(PAUSE);
            let paths = self.seen.keys().cloned().chain(visible_files(&self.folder));
            let now: Stamps = paths.map(stamped).collect();
            if now == self.seen && has_changed {
                return;
            }
            has_changed |= now != self.seen;
            self.seen = now;
        }
    }
}

fn stamped(path: PathBuf) -> (PathBuf, FileStamp) {
    let stamp = stamp(&path);
    (path, stamp)
}

fn visible_files(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let is_visible = |entry: &DirEntry| !is_left_by_an_editor(entry.file_name());
    let entries = WalkDir::new(folder).into_iter().filter_entry(is_visible).flatten();
    entries.filter(|entry| !entry.file_type().is_dir()).map(DirEntry::into_path)
}

/// A hidden file, or a backup.
pub fn is_left_by_an_editor(name: &std::ffi::OsStr) -> bool {
    matches!(name.as_encoded_bytes(), [b'.', ..] | [b'#', .., b'#'] | [.., b'~'])
}
