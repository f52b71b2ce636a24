//! Finding a project, and writing its images.

use super::streams::{has_kernel_prelude, has_system};
use super::{Build, Error, MappedImage, Result, STAGE2, SUMS, SYSTEM, Stage, checksums, in_file, infer};
use crate::disk::{Edit, edit_together};
use crate::hosts::Job;
use crate::image::{Dictionary, Image};
use crate::source::{Builtin, Folder, Tree, builtin, decode_text};
use crate::vm::MEMORY_SIZE;
use std::fs;
use std::path::Path;
use std::rc::Rc;

/// The file that makes a folder a project.
pub const MARKER: &str = "stage0/kernel.fs";

const LFS_POINTER: &[u8] = b"version https://git-lfs.";

#[derive(Clone)]
pub struct Project {
    pub tree: Folder,
    /// An earlier state of the sources, from which the recorded images may come: the last commit, or the files as they
    /// are saved.
    pub earlier: Option<Rc<dyn Tree>>,
}

impl Project {
    /// Returns the nearest folder upward that has `stage0/kernel.fs`.
    pub fn root_of(path: &Path) -> Option<&Path> {
        path.ancestors().find(|folder| folder.join(MARKER).exists())
    }

    /// Returns the error of a command that needs a project, and has none.
    pub fn missing() -> Error {
        match std::env::current_dir() {
            Ok(here) => Error::with_hint(
                format!("no project here: no folder from {} upward has {MARKER}", here.display()),
                "Run `bootstrap init DIR` to make one",
            ),
            Err(error) => in_file("the current folder")(error),
        }
    }

    pub fn at(root: &Path) -> Result<Self> {
        Ok(Self { tree: Folder::new(root).map_err(in_file(root))?, earlier: None })
    }

    /// Infers the words of an image that does not describe itself, if the sources build it now or did so earlier.
    pub fn infer(&self, image: &[u8], job: &Job) -> Option<MappedImage> {
        if Dictionary::listable(image).is_ok() {
            return None;
        }
        infer(image, &self.tree, job).or_else(|| infer(image, self.earlier.as_deref()?, job))
    }

    /// Whether its kernel is of another design, and has never rebuilt itself.
    pub fn is_growing(&self) -> bool {
        (!has_system(&self.tree) || has_kernel_prelude(&self.tree)) && !self.root().join(STAGE2).exists()
    }

    pub fn root(&self) -> &Path {
        self.tree.root()
    }

    pub fn read(&self, path: &str) -> Result<Option<Vec<u8>>> {
        self.tree.read(path).map_err(in_file(path))
    }

    pub fn image(&self, path: &str) -> Result<Option<Image>> {
        image_in(&self.tree, path)
    }

    /// Writes the images and their checksums, leaving alone those that are right already.
    /// A project that has given up its system loses that image.
    pub fn record(&self, build: &Build) -> Result<()> {
        let sums = checksums::render(&build.images());
        let images = build.images().into_iter().map(|(path, image)| (path, &**image));
        let files = images.chain([(SUMS, sums.as_bytes())]);
        let outdated =
            files.filter(|(path, bytes)| self.image(path).ok().flatten().as_deref() != Some(bytes));
        let mut edits: Vec<_> = outdated.map(|(path, bytes)| (path, Edit::Write(bytes))).collect();
        if build.image(Stage::System).is_none() && self.root().join(SYSTEM).exists() {
            edits.push((SYSTEM, Edit::Remove));
        }
        Ok(edit_together(self.root(), &edits)?)
    }

    /// Saves the stages that were built under their usual names, and removes older ones that were not.
    pub fn keep(&self, build: &Build, folder: &Path) -> Result<()> {
        fs::create_dir_all(folder).map_err(in_file(folder))?;
        let edit = |stage: Stage| match build.image(stage) {
            Some(image) => Some((stage.path(), Edit::Write(image))),
            None => folder.join(stage.path()).exists().then_some((stage.path(), Edit::Remove)),
        };
        Ok(edit_together(folder, &Stage::ALL.into_iter().filter_map(edit).collect::<Vec<_>>())?)
    }
}

/// Returns a project's sources, or the built-in ones outside a project.
pub fn sources_of(project: Option<&Project>) -> Rc<dyn Tree> {
    match project {
        Some(project) => Rc::new(project.tree.clone()),
        None => Rc::new(Builtin),
    }
}

/// The text of a source by the name that a place gives it: a path from here or from the project, or a built-in file.
pub fn source_text(name: &str, project: Option<&Project>) -> Option<String> {
    let path = Path::new(name).canonicalize().ok();
    let on_disk =
        || Folder::new(path.as_ref()?.parent()?).ok()?.read(path.as_ref()?.file_name()?.to_str()?).ok()?;
    let in_project = || sources_of(project).read(name).ok()?;
    let built_in = || builtin(name).or(builtin(&format!("lib/{name}"))).map(Vec::from);
    decode_text(name, &on_disk().or_else(in_project).or_else(built_in)?).ok()
}

pub fn image_in(tree: &dyn Tree, path: &str) -> Result<Option<Image>> {
    let image = tree.read_at_most(path, MEMORY_SIZE + 1).map_err(in_file(path))?;
    image.map(|image| as_image(path, image)).transpose()
}

/// Refuses a file that cannot be an image.
pub fn as_image(name: &str, image: Vec<u8>) -> Result<Image> {
    if image.starts_with(LFS_POINTER) {
        let remedy =
            "run `git lfs pull` or `bootstrap all` for the work tree, and `diff --rebuild` for revisions";
        return Err(Error::with_hint(format!("{name} is a Git LFS pointer, and not an image"), remedy));
    }
    Image::new(image).map_err(|error| Error::new(format!("{name} is {error}")))
}
