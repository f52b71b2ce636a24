//! What a run may reach of the file system.

use crate::disk::write_atomically;
use crate::source::Tree;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use tempfile::TempDir;

/// The bytes that a test may move. A transfer is one instruction however large, so steps cannot bound them.
const BUDGET: u64 = 64 << 20;
/// What any one use of a file counts for.
const LEAST_COST: u64 = 1 << 10;

pub enum Access {
    /// Whatever the user may, with the block files in this folder.
    Full {
        blocks: PathBuf,
    },
    Sandbox(Sandbox),
    /// As in a build: no services, and blocks lead nowhere.
    Build,
}

/// A scratch folder for files and blocks, and a project whose sources can be included.
pub struct Sandbox {
    scratch: TempDir,
    project: Rc<dyn Tree>,
    budget: u64,
}

impl Sandbox {
    pub(super) fn new(project: Rc<dyn Tree>) -> io::Result<Self> {
        Ok(Self { scratch: tempfile::tempdir()?, project, budget: BUDGET })
    }
}

impl Access {
    pub(super) fn is_full(&self) -> bool {
        matches!(self, Self::Full { .. })
    }

    pub(super) fn project(&self) -> Option<&dyn Tree> {
        match self {
            Self::Sandbox(sandbox) => Some(&*sandbox.project),
            _ => None,
        }
    }

    /// The file that a program means by a name. No word makes a link, so a plain name stays inside.
    pub(super) fn path(&self, name: PathBuf) -> io::Result<PathBuf> {
        let is_plain = name.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        match self {
            Self::Full { .. } => Ok(name),
            Self::Sandbox(sandbox) if is_plain => Ok(sandbox.scratch.path().join(name)),
            _ => Err(io::Error::new(
                ErrorKind::PermissionDenied,
                format!("{} is outside the test's scratch folder", name.display()),
            )),
        }
    }

    pub(super) fn block_path(&self, block: u16) -> Option<PathBuf> {
        let folder = match self {
            Self::Full { blocks } => blocks.as_path(),
            Self::Sandbox(sandbox) => sandbox.scratch.path(),
            Self::Build => return None,
        };
        Some(folder.join(format!("block{block}.bin")))
    }

    /// Counts a use of a file. Past the budget this and every later use fails.
    pub(super) fn spend(&mut self, bytes: u64) -> io::Result<()> {
        let Self::Sandbox(sandbox) = self else { return Ok(()) };
        sandbox.budget = sandbox.budget.saturating_sub(bytes.max(LEAST_COST));
        if sandbox.budget > 0 {
            return Ok(());
        }
        let limit = format!(
            "a test may move {} MiB through files and blocks, and this one has: look for an endless loop",
            BUDGET >> 20
        );
        Err(io::Error::new(ErrorKind::QuotaExceeded, limit))
    }

    /// Replaces a whole file. One in a scratch folder need not survive a crash.
    pub(super) fn replace(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        if self.is_full() { write_atomically(path, bytes) } else { std::fs::write(path, bytes) }
    }
}
