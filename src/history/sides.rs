//! The two sides of a diff: each an image file, a revision, `REV:path` or the work tree.

use super::Repository;
use super::cost::{Cost, Pair, costs};
use super::lessons::learn_side;
use crate::hosts::Job;
use crate::image::{Dictionary, Image, ImageDiff, compare_learned};
use crate::pipeline::{
    Build, Error, IMAGES, Mapped, Project, Result, STAGE2, SYSTEM, Sources, Step, as_image, image_in,
    in_file, is_built_in, side_by_side, staleness,
};
use crate::source::Tree;
use crate::vm::MEMORY_SIZE;
use std::io::Read;
use std::path::{Path, PathBuf};

struct Side<'a> {
    name: String,
    images: Images,
    /// The sources that the images may come from.
    tree: Box<dyn Tree + 'a>,
    is_work_tree: bool,
    /// Whether it is a file outside any project, which the built-in sources do not build.
    is_foreign: bool,
}

enum Images {
    One(Image),
    /// In the order of `IMAGES`.
    Project(Vec<Option<Image>>),
}

pub struct Comparison {
    pub images: Vec<ImageDiff>,
    pub costs: Option<Vec<Cost>>,
    pub warnings: Vec<String>,
}

pub struct Request<'a> {
    /// HEAD if there is none.
    pub old: Option<&'a str>,
    /// The work tree if there is none.
    pub new: Option<&'a str>,
    /// Whether to build each side from its sources.
    pub rebuild: bool,
    /// The files whose cost is wanted, besides that of the rebuild.
    pub cost: Option<&'a [PathBuf]>,
}

pub fn compare_sides(Request { old, new, rebuild, cost }: Request, job: &Job) -> Result<Comparison> {
    let repository = open_repository();
    let rebuild = rebuild.then_some(job);
    let range = match (old, new, &repository) {
        (Some(name), None, Ok(repository)) if !Path::new(name).exists() => repository.range(name)?,
        _ => None,
    };
    let (old, new) = range.as_ref().map_or((old, new), |[old, new]| (Some(old), Some(new)));
    let old = load(old.unwrap_or("HEAD"), &repository, rebuild)?;
    let new = match new {
        Some(name) => load(name, &repository, rebuild)?,
        None => work_tree(rebuild)?,
    };
    let learn = |before: Option<&[u8]>, after: Option<&[u8]>| {
        if old.is_foreign || new.is_foreign {
            return None;
        }
        Some([learn_side(before, Some(&*old.tree), job)?, learn_side(after, Some(&*new.tree), job)?])
    };
    let compare = |name: &str, before: Option<&[u8]>, after: Option<&[u8]>| {
        compare_learned(name, before, after, || learn(before, after))
    };
    let mut images = match (&old.images, &new.images) {
        (Images::Project(old), Images::Project(new)) => {
            let pairs = IMAGES
                .iter()
                .zip(old.iter().zip(new))
                .filter(|(_, (old, new))| old.is_some() || new.is_some());
            pairs.map(|(path, (old, new))| compare(path, old.as_deref(), new.as_deref())).collect()
        }
        (old_images, _) => {
            let single = if matches!(old_images, Images::One(_)) { &old.name } else { &new.name };
            let (old_name, old) = old.pick(single)?;
            let (new_name, new) = new.pick(single)?;
            let name =
                if old_name == new_name { old_name.into() } else { format!("{old_name} -> {new_name}") };
            vec![compare(&name, Some(old), Some(new))]
        }
    };
    locate(&mut images, &old, &new, job);
    let may_be_stale = rebuild.is_none() && (old.is_work_tree || new.is_work_tree);
    let pair = |path: &str| -> Result<Pair> {
        let images = [old.pick(path)?.1, new.pick(path)?.1];
        let is_listable = images.iter().all(|image| Dictionary::listable(image).is_ok());
        Ok(Pair { images, learned: if is_listable { None } else { learn(Some(images[0]), Some(images[1])) } })
    };
    let last = Step::last_of(&*new.tree).path();
    let costs = match cost {
        // The commit that brings a system has nothing to compare its benchmarks with.
        Some([]) if old.pick(last).is_err() => Some(costs(pair(STAGE2)?, None, &*new.tree, &[], job)?),
        Some(files) => Some(costs(pair(STAGE2)?, Some(pair(last)?), &*new.tree, files, job)?),
        None => None,
    };
    let mut warnings =
        Vec::from_iter(Project::find().ok().filter(|_| may_be_stale).as_ref().and_then(staleness));
    if cost.is_some() && rebuild.is_none() {
        let stale = [&old, &new].into_iter().filter(|side| !side.is_work_tree && side.is_stale(job));
        warnings.extend(stale.map(|side| {
            format!("{} is stale, so its costs are not those of its sources: add --rebuild", side.name)
        }));
    }
    Ok(Comparison { images, costs, warnings })
}

/// An image by its file name, or as `REV:path`.
pub fn read_image(name: &str) -> Result<Image> {
    if Path::new(name).exists() || !name.contains(':') {
        return read_file(name);
    }
    Ok(load(name, &open_repository(), None)?.pick(name)?.1.clone())
}

/// The same, with its words if it does not describe itself and its sources are at hand.
pub fn read_learned_image(name: &str, job: &Job) -> Result<(Image, Option<Dictionary>)> {
    let repository = open_repository();
    let is_file = Path::new(name).exists() || !name.contains(':');
    let side = if is_file { file_side(name)? } else { load(name, &repository, None)? };
    let image = side.pick(name)?.1;
    let can_learn = !side.is_foreign && Dictionary::listable(image).is_err();
    let learned = can_learn.then(|| learn_side(Some(image), Some(&*side.tree), job));
    Ok((image.clone(), learned.flatten()))
}

/// The same, with the source line of each byte.
pub fn read_mapped_image(name: &str, job: &Job) -> Result<(Image, Mapped)> {
    let repository = open_repository();
    let side = if name.contains(':') { load(name, &repository, None)? } else { file_side(name)? };
    let image = side.pick(name)?.1;
    let sources = Sources::load(&*side.tree, Step::System)?;
    let Some(mapped) = Mapped::whole(&sources, job).filter(|mapped| mapped.has(image)) else {
        let cause = format!("{name} is not what the sources build, so their lines would mislead");
        return Err(Error::with_hint(cause, "run `bootstrap all`, or name it as REV:path"));
    };
    Ok((image.clone(), mapped))
}

/// Gives the words their places: the removed ones in the old sources, and the rest in the new.
fn locate(diffs: &mut [ImageDiff], old: &Side, new: &Side, job: &Job) {
    let needs_old = diffs.iter().any(|diff| !diff.removed.is_empty());
    let needs_new = diffs.iter().any(|diff| !diff.added.is_empty() || !diff.changed.is_empty());
    let sources_of = |side: &Side| Sources::load(&*side.tree, Step::System).ok();
    let old_sources = if needs_old && !old.is_foreign { sources_of(old) } else { None };
    let new_sources = if needs_new && !new.is_foreign { sources_of(new) } else { None };
    let map = |sources: &Option<Sources>| sources.as_ref().and_then(|sources| Mapped::whole(sources, job));
    let (new_map, old_map) = side_by_side(|| map(&new_sources), || map(&old_sources));
    for (side, mapped, is_old) in [(old, old_map, true), (new, new_map, false)] {
        let Some(mapped) = mapped else { continue };
        if !matches!(&side.images, Images::One(image) if !mapped.has(image)) {
            for diff in diffs.iter_mut() {
                mapped.locate(diff, is_old);
            }
        }
    }
}

impl Side<'_> {
    fn is_stale(&self, job: &Job) -> bool {
        let Images::Project(images) = &self.images else { return false };
        let newest = images.iter().flatten().last();
        Build::whole(&*self.tree, job).is_ok_and(|build| newest != build.newest())
    }

    /// The image to set against the single image `other`, chosen by that one's name.
    fn pick(&self, other: &str) -> Result<(&str, &Image)> {
        let images = match &self.images {
            Images::One(image) => return Ok((&self.name, image)),
            Images::Project(images) => images,
        };
        let is_system = other.rsplit('/').next().is_some_and(|file| file.contains("system"));
        let path = IMAGES.into_iter().find(|path| other.ends_with(path));
        let path = path.unwrap_or(if is_system { SYSTEM } else { STAGE2 });
        let image =
            IMAGES.iter().zip(images).find(|(each, _)| **each == path).and_then(|(_, image)| image.as_ref());
        Ok((path, image.ok_or_else(|| Error::new(format!("{} has no {path}", self.name)))?))
    }
}

fn open_repository() -> Result<Repository> {
    Repository::open(Project::find().as_ref().map_or(Path::new("."), Project::root))
}

fn load<'a>(name: &str, repository: &'a Result<Repository>, rebuild: Option<&Job>) -> Result<Side<'a>> {
    let side = load_any(name, repository, rebuild)?;
    if rebuild.is_some() && matches!(side.images, Images::One(_)) {
        return Err(Error::with_hint(
            format!("--rebuild needs sources, and {name} is an image"),
            "name a revision",
        ));
    }
    Ok(side)
}

fn load_any<'a>(name: &str, repository: &'a Result<Repository>, rebuild: Option<&Job>) -> Result<Side<'a>> {
    let path = Path::new(name);
    if path.exists() && !path.is_dir() {
        if repository.as_ref().is_ok_and(|repository| repository.resolve(name).is_some()) {
            return Err(Error::with_hint(
                format!("{name} is ambiguous: it is both a file and a revision"),
                format!("Write ./{name} for the file, or {name}^0 for the revision"),
            ));
        }
        return file_side(name);
    }
    let no_repository =
        |error| Error::new(format!("{name} is not a file, and there is no revision to look for ({error})"));
    let repository = repository.as_ref().map_err(no_repository)?;
    let Some((revision, path)) = split_path(name).filter(|_| repository.resolve(name).is_none()) else {
        let tree = repository.require(name)?;
        let name = format!("revision {name}");
        let images = project_images(&name, &tree, rebuild, "it is from before the images existed")?;
        return Ok(Side { name, images, tree: Box::new(tree), is_work_tree: false, is_foreign: false });
    };
    let tree = match revision.strip_prefix(':') {
        Some(stage) => repository.stage(stage),
        None => repository.require(revision)?,
    };
    let image = tree.read(path)?.map_or_else(|| tree.read_from_top(path), |image| Ok(Some(image)))?;
    let image = image.ok_or_else(|| Error::new(format!("revision {revision} has no file {path}")))?;
    Ok(Side {
        name: name.into(),
        images: Images::One(as_image(name, image)?),
        tree: Box::new(tree),
        is_work_tree: false,
        is_foreign: false,
    })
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

fn file_side(name: &str) -> Result<Side<'static>> {
    let image = read_file(name)?;
    let is_foreign = Project::find().is_err() && !is_built_in(&image);
    let file = Path::new(name).canonicalize().ok();
    let is_work_tree = Project::find()
        .is_ok_and(|project| IMAGES.iter().any(|path| Some(project.root().join(path)) == file));
    Ok(Side {
        name: name.into(),
        images: Images::One(image),
        tree: Project::tree_or_builtin(),
        is_work_tree,
        is_foreign,
    })
}

fn work_tree(rebuild: Option<&Job>) -> Result<Side<'static>> {
    let project = Project::find()?;
    let name = "the work tree";
    let images = project_images(name, &project.tree, rebuild, "run `bootstrap all`")?;
    Ok(Side {
        name: name.into(),
        images,
        tree: Box::new(project.tree),
        is_work_tree: true,
        is_foreign: false,
    })
}

fn project_images(name: &str, tree: &dyn Tree, rebuild: Option<&Job>, why_none: &str) -> Result<Images> {
    let images: Vec<_> = match rebuild {
        Some(job) => {
            let build = Build::whole(tree, job)
                .map_err(|error| Error::new(format!("cannot rebuild {name}: {error}")))?;
            build.stages.into_iter().map(|stage| Some(stage.image)).collect()
        }
        None => IMAGES.into_iter().map(|path| image_in(tree, path)).collect::<Result<_>>()?,
    };
    if images.iter().all(Option::is_none) {
        return Err(Error::new(format!(
            "{name} has no images: {why_none}, or use --rebuild if it has the sources"
        )));
    }
    Ok(Images::Project(images))
}

fn read_file(name: &str) -> Result<Image> {
    let mut image = Vec::new();
    let file = std::fs::File::open(name);
    file.and_then(|file| file.take(MEMORY_SIZE as u64 + 1).read_to_end(&mut image)).map_err(in_file(name))?;
    as_image(name, image)
}
