//! Compares the two sides of a diff.

use super::cost::{Cost, ImagePair, costs};
use super::sides::{Side, SideFinder, infer_side};
use crate::hosts::Job;
use crate::image::{Dictionary, Image, ImageDiff, compare_or_infer};
use crate::pipeline::{Build, IMAGES, Project, Result, STAGE2, Stage, side_by_side, staleness};
use crate::source::Diagnostic;
use std::path::PathBuf;

pub struct Comparison {
    pub images: Vec<ImageDiff>,
    pub costs: Option<Vec<Cost>>,
    pub warnings: Vec<Diagnostic>,
}

pub struct DiffRequest<'a> {
    /// HEAD if there is none.
    pub old: Option<&'a str>,
    /// The work tree if there is none.
    pub new: Option<&'a str>,
    /// Whether to build each side from its sources.
    pub rebuild: bool,
    /// The files whose cost is wanted, besides that of the rebuild.
    pub cost: Option<&'a [PathBuf]>,
}

pub fn compare_sides(request: DiffRequest, project: Option<&Project>, job: &Job) -> Result<Comparison> {
    let finder = SideFinder::new(project);
    let [mut old, mut new] = finder.both(request.old, request.new)?;
    for side in [&mut old, &mut new] {
        if request.rebuild {
            side.rebuild(job)?;
        } else {
            side.read_images()?;
        }
    }
    let builds = [&old, &new]
        .map(|side| if side.is_foreign { None } else { Build::new(&*side.tree, Stage::System, job).ok() });
    let sides = Sides { old, new, builds, project, job };
    let mut images = sides.diffs()?;
    sides.locate(&mut images);
    let costs = request.cost.map(|files| sides.costs(files)).transpose()?;
    let mut warnings = Vec::new();
    if !request.rebuild && (sides.old.is_work_tree || sides.new.is_work_tree) {
        warnings.extend(project.and_then(staleness));
    }
    for side in [&sides.old, &sides.new] {
        if !request.rebuild && costs.is_some() && !side.is_work_tree && side.is_stale(job) {
            let cause = format!("{} is stale, so its costs are not those of its sources", side.name);
            warnings.push(Diagnostic::new(cause).hint("add --rebuild"));
        }
    }
    Ok(Comparison { images, costs, warnings })
}

struct Sides<'a> {
    old: Side<'a>,
    new: Side<'a>,
    /// The build of each side's sources, if they may have made its images. It is watched at most once.
    builds: [Option<Build<'a>>; 2],
    project: Option<&'a Project>,
    job: &'a Job<'a>,
}

impl Sides<'_> {
    fn diffs(&self) -> Result<Vec<ImageDiff>> {
        let compare = |name: &str, old: Option<&Image>, new: Option<&Image>| {
            compare_or_infer(name, old.map(|image| &**image), new.map(|image| &**image), || {
                self.infer(old, new)
            })
        };
        let Some(single) = [&self.old, &self.new].into_iter().find_map(Side::single) else {
            let pairs = IMAGES.map(|path| (path, self.old.image(path).ok(), self.new.image(path).ok()));
            let existing = pairs.into_iter().filter(|(_, old, new)| old.is_some() || new.is_some());
            return Ok(existing.map(|(path, old, new)| compare(path, old, new)).collect());
        };
        let (old_name, old) = self.old.counterpart(single)?;
        let (new_name, new) = self.new.counterpart(single)?;
        let name = if old_name == new_name { old_name.into() } else { format!("{old_name} -> {new_name}") };
        Ok(vec![compare(&name, Some(old), Some(new))])
    }

    /// Infers the words of both sides, so that they are alike even if one describes itself.
    fn infer(&self, old: Option<&Image>, new: Option<&Image>) -> Option<[Dictionary; 2]> {
        if self.old.is_foreign || self.new.is_foreign {
            return None;
        }
        let infer = |image: Option<&Image>, side: &Side, build: Option<&Build>| {
            let mapped = image.and_then(|image| build?.mapped_as(image)?.inferred()).cloned();
            mapped.or_else(|| infer_side(image, Some(&*side.tree), self.project, self.job))
        };
        Some([
            infer(old, &self.old, self.builds[0].as_ref())?,
            infer(new, &self.new, self.builds[1].as_ref())?,
        ])
    }

    /// Gives the words their places: the removed ones in the old sources, and the rest in the new.
    fn locate(&self, diffs: &mut [ImageDiff]) {
        let needs_old = diffs.iter().any(|diff| !diff.removed.is_empty());
        let needs_new = diffs.iter().any(|diff| !diff.added.is_empty() || !diff.changed.is_empty());
        let singles = [&self.old, &self.new].map(|side| side.single().map(|(_, image)| image));
        let builds = &self.builds;
        let map = |side: usize| match singles[side] {
            Some(single) => builds[side].as_ref()?.mapped_as(single),
            None => builds[side].as_ref()?.mapped().ok(),
        };
        let (new, old) = side_by_side(|| needs_new.then(|| map(1))?, || needs_old.then(|| map(0))?);
        for diff in diffs {
            if let Some(old) = old {
                old.locate(&mut diff.removed);
            }
            if let Some(new) = new {
                new.locate(&mut diff.added);
                new.locate(&mut diff.changed);
            }
        }
    }

    fn costs(&self, files: &[PathBuf]) -> Result<Vec<Cost>> {
        let last = Stage::last_of(&*self.new.tree).path();
        // The commit that brings a system has nothing to compare its benchmarks with.
        let is_first_system = files.is_empty() && self.old.image(last).is_err();
        let systems = if is_first_system { None } else { Some(self.pair(last)?) };
        costs(self.pair(STAGE2)?, systems, &*self.new.tree, files, self.project, self.job)
    }

    fn pair(&self, path: &str) -> Result<ImagePair<'_>> {
        let images = [self.old.image(path)?, self.new.image(path)?];
        let is_listable = images.iter().all(|image| Dictionary::listable(image).is_ok());
        Ok(ImagePair {
            images,
            inferred: if is_listable { None } else { self.infer(Some(images[0]), Some(images[1])) },
        })
    }
}
