//! What a user can name as an image or as a side of a diff: a file, a revision, `REV:path` or the work tree.

use super::Repository;
use crate::hosts::Job;
use crate::image::{Dictionary, Image};
use crate::pipeline::{
    Build, Error, IMAGES, MappedImage, Project, Result, Stage, as_image, image_in, in_file, infer,
    is_built_in, sources_of,
};
use crate::source::Tree;
use crate::vm::MEMORY_SIZE;
use std::cell::OnceCell;
use std::io::Read;
use std::path::Path;
use std::rc::Rc;

pub(super) struct Side<'a> {
    pub name: String,
    images: Images,
    /// The sources that the images may come from.
    pub tree: Rc<dyn Tree + 'a>,
    pub is_work_tree: bool,
    /// Whether it is a file outside any project, which the built-in sources do not build.
    pub is_foreign: bool,
}

enum Images {
    One(Image),
    /// The images of a project by their paths, once they are read or rebuilt.
    Project(Vec<(&'static str, Image)>),
}

/// Reads an image by its file name, or as `REV:path`.
pub fn read_image(name: &str, project: Option<&Project>) -> Result<Image> {
    if is_file_name(name) {
        return read_file(name);
    }
    Ok(SideFinder::new(project).one_image(name)?.0)
}

/// Reads an image, and infers its words if it does not describe itself and its sources are at hand.
pub fn read_inferred_image(
    name: &str,
    project: Option<&Project>,
    job: &Job,
) -> Result<(Image, Option<Dictionary>)> {
    let finder = SideFinder::new(project);
    let (image, side) = finder.one_image(name)?;
    if side.is_foreign || Dictionary::listable(&image).is_ok() {
        return Ok((image, None));
    }
    let inferred = infer_side(Some(&image), Some(&*side.tree), project, job);
    Ok((image, inferred))
}

/// Reads an image, and maps it to the lines of its sources.
pub fn read_mapped_image(name: &str, project: Option<&Project>, job: &Job) -> Result<MappedImage> {
    let finder = SideFinder::new(project);
    let (image, side) = finder.one_image(name)?;
    Build::new(&*side.tree, Stage::System, job)?.mapped_as(&image).cloned().ok_or_else(|| {
        let cause = format!("{name} is not what the sources build, so their lines would mislead");
        Error::with_hint(cause, "run `bootstrap all`, or name it as REV:path")
    })
}

/// Infers the words of one side of a comparison, from its own sources or else from the project's. A missing image has none.
pub(super) fn infer_side(
    image: Option<&Image>,
    tree: Option<&dyn Tree>,
    project: Option<&Project>,
    job: &Job,
) -> Option<Dictionary> {
    let Some(image) = image else { return Some(Dictionary::bare(&[])) };
    let own = tree.and_then(|tree| infer(image, tree, job));
    Some(own.or_else(|| project?.infer(image, job))?.dictionary)
}

impl<'a> Side<'a> {
    fn new(name: String, images: Images, tree: Rc<dyn Tree + 'a>) -> Self {
        Self { name, images, tree, is_work_tree: false, is_foreign: false }
    }

    /// Takes the images that a project has recorded.
    pub fn read_images(&mut self) -> Result<()> {
        let Images::Project(images) = &mut self.images else { return Ok(()) };
        for path in IMAGES {
            images.extend(image_in(&*self.tree, path)?.map(|image| (path, image)));
        }
        if images.is_empty() {
            let why = if self.is_work_tree {
                "run `bootstrap all`"
            } else {
                "it is from before the images existed"
            };
            return Err(Error::with_hint(
                format!("{} has no images", self.name),
                format!("{why}, or use --rebuild if it has the sources"),
            ));
        }
        Ok(())
    }

    /// Takes the images that a project's sources build.
    pub fn rebuild(&mut self, job: &Job) -> Result<()> {
        let name = &self.name;
        let Images::Project(images) = &mut self.images else {
            return Err(Error::with_hint(
                format!("--rebuild needs sources, and {name} is an image"),
                "name a revision",
            ));
        };
        let build = Build::whole(&*self.tree, job)
            .map_err(|error| Error::new(format!("cannot rebuild {name}: {error}")))?;
        images.extend(build.images().into_iter().map(|(path, image)| (path, image.clone())));
        Ok(())
    }

    pub fn is_stale(&self, job: &Job) -> bool {
        let Images::Project(images) = &self.images else { return false };
        let newest = images.last().map(|(_, image)| image);
        Build::whole(&*self.tree, job)
            .is_ok_and(|build| newest != build.images().pop().map(|(_, image)| image))
    }

    /// Returns the name and the image of a side that is one image.
    pub fn single(&self) -> Option<(&str, &Image)> {
        if let Images::One(image) = &self.images { Some((&self.name, image)) } else { None }
    }

    /// Returns a project's image by its path. A single image stands for any of them.
    pub fn image(&self, path: &str) -> Result<&Image> {
        let found = match &self.images {
            Images::One(image) => Some(image),
            Images::Project(images) => images.iter().find(|(each, _)| *each == path).map(|(_, image)| image),
        };
        found.ok_or_else(|| Error::new(format!("{} has no {path}", self.name)))
    }

    /// Returns the image to compare with a single one: an identical one, else the one at its path, else the nearest in size.
    pub fn counterpart(&self, (name, single): (&str, &Image)) -> Result<(&str, &Image)> {
        let images = match &self.images {
            Images::One(image) => return Ok((&self.name, image)),
            Images::Project(images) => images,
        };
        let distance = |(path, image): &&(&str, Image)| {
            (image != single, !name.ends_with(path), image.len().abs_diff(single.len()))
        };
        // Of the two kernels, stage 2 is the one to name.
        let (path, image) = images
            .iter()
            .rev()
            .min_by_key(distance)
            .ok_or_else(|| Error::new(format!("{} has no images", self.name)))?;
        Ok((path, image))
    }
}

/// Finds what a name on the command line stands for.
pub(super) struct SideFinder<'a> {
    project: Option<&'a Project>,
    repository: OnceCell<Result<Repository>>,
}

impl<'a> SideFinder<'a> {
    pub fn new(project: Option<&'a Project>) -> Self {
        Self { project, repository: OnceCell::new() }
    }

    fn repository(&self) -> &Result<Repository> {
        self.repository.get_or_init(|| Repository::open(self.project.map_or(Path::new("."), Project::root)))
    }

    /// Returns the old side and the new. They default to HEAD and the work tree, and one name may be a range.
    pub fn both(&self, old: Option<&str>, new: Option<&str>) -> Result<[Side<'_>; 2]> {
        if let (Some(name), None, Ok(repository)) = (old, new, self.repository())
            && !Path::new(name).exists()
            && let Some([old, new]) = repository.range(name)?
        {
            return Ok([self.side(&old)?, self.side(&new)?]);
        }
        Ok([self.side(old.unwrap_or("HEAD"))?, new.map_or_else(|| self.work_tree(), |name| self.side(name))?])
    }

    fn one_image(&self, name: &str) -> Result<(Image, Side<'_>)> {
        let side = if is_file_name(name) { self.file(name)? } else { self.side(name)? };
        let Images::One(image) = &side.images else {
            return Err(Error::with_hint(
                format!("{name} is a revision, and not an image"),
                "name one as REV:path",
            ));
        };
        Ok((image.clone(), side))
    }

    fn side(&self, name: &str) -> Result<Side<'_>> {
        let is_revision =
            || self.repository().as_ref().is_ok_and(|repository| repository.resolve(name).is_some());
        let path = Path::new(name);
        if path.exists() && !path.is_dir() {
            if is_revision() {
                let hint = format!("Write ./{name} for the file, or {name}^0 for the revision");
                return Err(Error::with_hint(
                    format!("{name} is ambiguous: it is both a file and a revision"),
                    hint,
                ));
            }
            return self.file(name);
        }
        let no_repository = |error| {
            Error::new(format!("{name} is not a file, and there is no revision to look for ({error})"))
        };
        let repository = self.repository().as_ref().map_err(no_repository)?;
        let (revision, path) = match split_path(name) {
            Some(parts) if !is_revision() => parts,
            _ => {
                return Ok(Side::new(
                    format!("revision {name}"),
                    Images::Project(Vec::new()),
                    Rc::new(repository.require(name)?),
                ));
            }
        };
        let tree = match revision.strip_prefix(':') {
            Some(stage) => repository.stage(stage),
            None => repository.require(revision)?,
        };
        let image = tree.read(path)?.map_or_else(|| tree.read_from_top(path), |image| Ok(Some(image)))?;
        let image = image.ok_or_else(|| Error::new(format!("revision {revision} has no file {path}")))?;
        Ok(Side::new(name.into(), Images::One(as_image(name, image)?), Rc::new(tree)))
    }

    fn file(&self, name: &str) -> Result<Side<'_>> {
        let image = read_file(name)?;
        let file = Path::new(name).canonicalize().ok();
        let is_work_tree = self
            .project
            .is_some_and(|project| IMAGES.iter().any(|path| Some(project.root().join(path)) == file));
        let is_foreign = self.project.is_none() && !is_built_in(&image);
        Ok(Side {
            is_work_tree,
            is_foreign,
            ..Side::new(name.into(), Images::One(image), sources_of(self.project))
        })
    }

    fn work_tree(&self) -> Result<Side<'_>> {
        let tree = Rc::new(self.project.ok_or_else(Project::missing)?.tree.clone());
        Ok(Side {
            is_work_tree: true,
            ..Side::new("the work tree".into(), Images::Project(Vec::new()), tree)
        })
    }
}

fn is_file_name(name: &str) -> bool {
    Path::new(name).exists() || !name.contains(':')
}

/// Splits `REV:path` as git does. A stage of the index comes as `:0` to `:3`, and `:/text` has no path.
fn split_path(name: &str) -> Option<(&str, &str)> {
    match name.as_bytes() {
        [b':', b'/', ..] => None,
        [b':', b'0'..=b'3', b':', ..] => Some((&name[..2], &name[3..])),
        [b':', ..] => Some((":0", &name[1..])),
        _ => {
            let is_outside_braces =
                |&at: &usize| name[..at].matches('{').count() <= name[..at].matches('}').count();
            let colon = name.match_indices(':').map(|(at, _)| at).find(is_outside_braces)?;
            Some((&name[..colon], &name[colon + 1..]))
        }
    }
}

fn read_file(name: &str) -> Result<Image> {
    let mut image = Vec::new();
    let file = std::fs::File::open(name);
    file.and_then(|file| file.take(MEMORY_SIZE as u64 + 1).read_to_end(&mut image)).map_err(in_file(name))?;
    as_image(name, image)
}
