//! Finding a project, writing its images, and making a new one.

use super::{Build, Error, Result, SUMS, checksums, in_file};
use crate::disk::write_all_atomically;
use crate::source::{BUILTIN, Builtin, Folder, Tree};
use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

pub struct Project {
    pub tree: Folder,
}

impl Project {
    /// The nearest folder upward that has `stage0/kernel.fs`.
    pub fn find() -> Result<Self> {
        let here = std::env::current_dir().map_err(in_file("the current folder"))?;
        let root = here.ancestors().find(|folder| folder.join("stage0/kernel.fs").exists());
        let root = root.ok_or_else(|| Error::NoProject(here.display().to_string()))?;
        Ok(Self { tree: Folder::new(root).map_err(in_file(root))? })
    }

    /// The project's sources, or the built-in ones outside a project.
    pub fn tree_or_builtin() -> Box<dyn Tree> {
        Self::find().map_or(Box::new(Builtin), |project| Box::new(project.tree))
    }

    pub fn root(&self) -> &Path {
        self.tree.root()
    }

    pub fn read(&self, path: &str) -> Result<Option<Vec<u8>>> {
        self.tree.read(path).map_err(in_file(path))
    }

    /// Writes the images and their checksums, leaving alone those that are right already.
    pub fn record(&self, build: &Build) -> Result<()> {
        let sums = checksums::render(&build.images());
        let mut files = Vec::new();
        for (path, bytes) in build.images().into_iter().chain([(SUMS, sums.as_bytes())]) {
            let file = self.root().join(path);
            let folder = file.parent().unwrap_or(self.root());
            fs::create_dir_all(folder).map_err(in_file(folder))?;
            if !folder.canonicalize().map_err(in_file(folder))?.starts_with(self.root()) {
                return Err(Error::Refused(format!("{path} is behind a link that leads out of the project")));
            }
            if self.read(path).ok().flatten().as_deref() != Some(bytes) {
                files.push((file, bytes));
            }
        }
        Ok(write_all_atomically(&files)?)
    }
}

/// Writes a new project, or nothing at all if one of its files exists. Gives the number of files.
pub fn init(folder: &Path) -> Result<usize> {
    let destination = |name: &'static str| match name {
        "template/gitattributes.txt" => Some(".gitattributes"),
        "template/workflow.yml" => Some(".github/workflows/bootstrap.yml"),
        "template/ci.sh" => Some("scripts/ci.sh"),
        _ => name.starts_with("stage0/").then_some(name),
    };
    let files: Vec<(PathBuf, &[u8])> =
        BUILTIN.iter().filter_map(|&(name, bytes)| Some((folder.join(destination(name)?), bytes))).collect();
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        let cause = "exists already, and init never overwrites a file: choose another folder or move it away";
        return Err(Error::Refused(format!("{} {cause}", path.display())));
    }
    for parent in files.iter().filter_map(|(path, _)| path.parent()) {
        fs::create_dir_all(parent).map_err(in_file(parent))?;
    }
    write_all_atomically(&files)?;
    let script = folder.join("scripts/ci.sh");
    fs::set_permissions(&script, Permissions::from_mode(0o755)).map_err(in_file(&script))?;
    Ok(files.len())
}
