//! The two sides of a diff: each an image file, a revision, `REV:path` or the work tree.

use super::Repository;
use crate::hosts::Job;
use crate::image::{ImageDiff, compare};
use crate::pipeline::{Build, Error, IMAGES, Project, Result, STAGE2, SYSTEM, describe_difference, in_file};
use crate::source::Tree;
use crate::vm::MEMORY_SIZE;
use std::io::Read;
use std::path::Path;

enum Side {
    One {
        name: String,
        image: Vec<u8>,
    },
    /// In the order of `IMAGES`.
    Project {
        name: String,
        images: Vec<Option<Vec<u8>>>,
    },
}

/// With no `old` it is HEAD, and with no `new` the work tree.
pub fn compare_sides(old: Option<&str>, new: Option<&str>, rebuild: Option<&Job>) -> Result<Vec<ImageDiff>> {
    let repository = open_repository();
    let old = load(old.unwrap_or("HEAD"), &repository, rebuild)?;
    let new = match new {
        Some(name) => load(name, &repository, rebuild)?,
        None => project_side("the work tree", &Project::find()?.tree, rebuild)?,
    };
    Ok(match (&old, &new) {
        (Side::Project { images: old, .. }, Side::Project { images: new, .. }) => {
            let pairs = IMAGES
                .iter()
                .zip(old.iter().zip(new))
                .filter(|(_, (old, new))| old.is_some() || new.is_some());
            pairs.map(|(path, (old, new))| compare(path, old.as_deref(), new.as_deref())).collect()
        }
        (Side::One { name, .. }, _) | (_, Side::One { name, .. }) => {
            let ((old_name, old), (new_name, new)) = (old.pick(name)?, new.pick(name)?);
            let name =
                if old_name == new_name { old_name.into() } else { format!("{old_name} -> {new_name}") };
            vec![compare(&name, Some(old), Some(new))]
        }
    })
}

/// An image by its file name, or as `REV:path`.
pub fn read_image(name: &str) -> Result<Vec<u8>> {
    if Path::new(name).exists() || !name.contains(':') {
        return read_file(name);
    }
    Ok(load(name, &open_repository(), None)?.pick(name)?.1.into())
}

impl Side {
    /// The image to set against the single image `other`, chosen by that one's name.
    fn pick(&self, other: &str) -> Result<(&str, &[u8])> {
        match self {
            Self::One { name, image } => Ok((name, image)),
            Self::Project { name, images } => {
                let is_system = other.rsplit('/').next().is_some_and(|file| file.contains("system"));
                let path = IMAGES.into_iter().find(|path| other.ends_with(path));
                let path = path.unwrap_or(if is_system { SYSTEM } else { STAGE2 });
                let image = IMAGES
                    .iter()
                    .zip(images)
                    .find(|(each, _)| **each == path)
                    .and_then(|(_, image)| image.as_deref());
                Ok((path, image.ok_or_else(|| Error::Refused(format!("{name} has no {path}")))?))
            }
        }
    }
}

fn open_repository() -> Result<Repository> {
    Repository::open(Project::find().as_ref().map_or(Path::new("."), Project::root))
}

fn load(name: &str, repository: &Result<Repository>, rebuild: Option<&Job>) -> Result<Side> {
    let path = Path::new(name);
    let one = |image| match rebuild {
        Some(_) => {
            Err(Error::Refused(format!("--rebuild needs sources, and {name} is an image: name a revision")))
        }
        None => Ok(Side::One { name: name.into(), image }),
    };
    if path.exists() && !path.is_dir() {
        if repository.as_ref().is_ok_and(|repository| repository.resolve(name).is_some()) {
            return Err(Error::Refused(format!(
                "{name} is ambiguous: it is both a file and a revision. Write ./{name} for the file, or {name}^0 for the revision"
            )));
        }
        return one(read_file(name)?);
    }
    let no_repository = |error| {
        Error::Refused(format!("{name} is not a file, and there is no revision to look for ({error})"))
    };
    let repository = repository.as_ref().map_err(no_repository)?;
    let Some((revision, path)) = name.split_once(':').filter(|_| repository.resolve(name).is_none()) else {
        return project_side(&format!("revision {name}"), &repository.require(name)?, rebuild);
    };
    let tree = repository.require(revision)?;
    let image = tree.read(path)?.map_or_else(|| tree.read_from_top(path), |image| Ok(Some(image)))?;
    one(image.ok_or_else(|| Error::Refused(format!("revision {revision} has no file {path}")))?)
}

fn project_side(name: &str, tree: &dyn Tree, rebuild: Option<&Job>) -> Result<Side> {
    let images: Vec<_> = match rebuild {
        Some(job) => {
            rebuilt(tree, job).map_err(|error| Error::Refused(format!("cannot rebuild {name}: {error}")))?
        }
        None => IMAGES.iter().map(|path| tree.read(path).map_err(in_file(path))).collect::<Result<_>>()?,
    };
    if images.iter().all(Option::is_none) {
        let why = if name.starts_with("revision") {
            "it is from before the images existed"
        } else {
            "run `bootstrap all`"
        };
        return Err(Error::Refused(format!(
            "{name} has no images: {why}, or use --rebuild if it has the sources"
        )));
    }
    Ok(Side::Project { name: name.into(), images })
}

fn rebuilt(tree: &dyn Tree, job: &Job) -> Result<Vec<Option<Vec<u8>>>> {
    let build = Build::run(tree, job, None)?;
    if build.system.is_none() {
        return Err(Error::Refused(format!(
            "its stages differ, {}",
            describe_difference(&build.stage1.image, &build.stage2.image)
        )));
    }
    Ok(build.images().into_iter().map(|(_, image)| Some(image.into())).collect())
}

fn read_file(name: &str) -> Result<Vec<u8>> {
    let mut image = Vec::new();
    std::fs::File::open(name)
        .and_then(|file| file.take(MEMORY_SIZE as u64 + 1).read_to_end(&mut image))
        .map_err(in_file(name))?;
    if image.len() > MEMORY_SIZE {
        return Err(Error::Refused(format!(
            "{name} is too large for an image: the machine has {MEMORY_SIZE} bytes of memory"
        )));
    }
    Ok(image)
}
