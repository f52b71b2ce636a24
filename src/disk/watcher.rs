//! Waits for a project's sources or tests to change.
//!
//! It looks at the files by name, again and again, so an editor may save in any way that it likes.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use walkdir::{DirEntry, WalkDir};

const PAUSE: Duration = Duration::from_millis(100);
const SOURCE_ENDINGS: [&str; 7] = ["fs", "fth", "4th", "f", "hex", "txt", "in"];

type Snapshot = Vec<(PathBuf, u64, Option<SystemTime>)>;

pub struct Watcher {
    root: PathBuf,
    seen: Snapshot,
}

impl Watcher {
    pub fn new(root: &Path) -> Self {
        Self { root: root.into(), seen: snapshot(root) }
    }

    /// Returns once the files have changed and then stayed the same for a moment.
    pub fn wait(&mut self) {
        let mut has_changed = false;
        loop {
            std::thread::sleep(PAUSE);
            let before = std::mem::replace(&mut self.seen, snapshot(&self.root));
            if before == self.seen && has_changed {
                return;
            }
            has_changed |= before != self.seen;
        }
    }
}

fn snapshot(root: &Path) -> Snapshot {
    let is_visible = |entry: &DirEntry| {
        entry.depth() == 0
            || !(entry.file_name().as_encoded_bytes().starts_with(b".") || entry.file_name() == "target")
    };
    let is_source = |entry: &DirEntry| {
        entry.path().extension().is_some_and(|end| SOURCE_ENDINGS.iter().any(|each| end == *each))
    };
    let state = |entry: DirEntry| {
        let about = entry.path().metadata().ok()?;
        Some((entry.into_path(), about.len(), about.modified().ok()))
    };
    WalkDir::new(root)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(is_visible)
        .flatten()
        .filter(is_source)
        .filter_map(state)
        .collect()
}
