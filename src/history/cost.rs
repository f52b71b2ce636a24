//! Runs the same work on both sides of a diff, and compares the instructions that it takes.

use crate::debug::Attribution;
use crate::disk::is_left_by_an_editor;
use crate::hosts::{Job, last_line, usual_step_limit};
use crate::image::{Dictionary, Image, compare, printable};
use crate::pipeline::streams::rebuild_stream;
use crate::pipeline::{Error, Project, Result, in_file, side_by_side};
use crate::runtime::{Runner, Script, Setup};
use crate::source::{Builtin, Folder, Stream, Tree};
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

const BENCHES: &str = "benches";
const REBUILD: &str = "the kernel's rebuild";
/// Words are listed until they account for this many hundredths of the differences, or there are `MAX_WORDS`.
const LISTED_SHARE: u64 = 90;
const MAX_WORDS: usize = 10;

#[derive(Serialize)]
pub struct Cost {
    pub work: String,
    pub old: u64,
    pub new: u64,
    pub delta: i64,
    /// Why the two counts are not of the same work.
    pub flag: Option<String>,
    /// The largest difference first.
    pub words: Vec<WordCost>,
}

#[derive(Serialize)]
pub struct WordCost {
    pub label: String,
    pub old: u64,
    pub new: u64,
    pub delta: i64,
}

/// The old image and the new.
pub struct ImagePair<'a> {
    pub images: [&'a Image; 2],
    /// Their words, if they do not describe themselves.
    pub inferred: Option<[Dictionary; 2]>,
}

enum Work {
    Rebuild(String),
    /// A source in a tree, which is also where it may include from.
    File {
        tree: Folder,
        path: String,
    },
}

struct Measurement {
    counts: BTreeMap<String, u64>,
    failure: Option<String>,
    printed: Vec<u8>,
    written: Option<Image>,
}

/// Returns the cost of the kernel's rebuild, and of each file.
/// `sources` are the new side's. With no `files` the project's benchmarks run.
pub fn costs(
    kernels: ImagePair,
    systems: Option<ImagePair>,
    sources: &dyn Tree,
    files: &[PathBuf],
    project: Option<&Project>,
    job: &Job,
) -> Result<Vec<Cost>> {
    let rebuild = Work::Rebuild(rebuild_stream(sources)?.text().into());
    let mut works = Vec::new();
    for file in if files.is_empty() { benchmarks(project) } else { files.into() } {
        works.push(Work::of_file(&file, project)?);
    }
    let mut costs = vec![rebuild.cost(&kernels, job)?];
    for work in works {
        costs.extend(systems.as_ref().map(|systems| work.cost(systems, job)).transpose()?);
    }
    Ok(costs)
}

fn benchmarks(project: Option<&Project>) -> Vec<PathBuf> {
    let Some(project) = project else { return Vec::new() };
    let entries = project.root().join(BENCHES).read_dir().into_iter().flatten().flatten();
    let paths = entries.filter(|entry| !is_left_by_an_editor(&entry.file_name())).map(|entry| entry.path());
    let sorted: BTreeSet<PathBuf> =
        paths.filter(|path| path.extension().is_some_and(|end| end == "fs")).collect();
    sorted.into_iter().collect()
}

impl Work {
    /// Returns the work of running a file. A file in the project is read as a part of that, so no link of it leads out.
    fn of_file(file: &Path, project: Option<&Project>) -> Result<Self> {
        let whole = std::path::absolute(file).map_err(in_file(file))?;
        let (Some(folder), Some(name)) = (whole.parent(), whole.file_name()) else {
            return Err(Error::new(format!("{} is no file to run", file.display())));
        };
        let project = project.map(|project| project.tree.clone());
        let own = Folder::new(folder).map_err(in_file(file))?;
        let inside = |tree: &Folder| {
            let path =
                folder.strip_prefix(tree.root()).ok().filter(|path| !path.iter().any(|part| part == ".."));
            Some(path.or(own.root().strip_prefix(tree.root()).ok())?.join(name))
        };
        let (tree, path) = match project.and_then(|tree| Some((inside(&tree)?, tree))) {
            Some((path, tree)) => (tree, path),
            None => (own, name.into()),
        };
        let path = path.to_string_lossy().into_owned();
        Stream::verbatim(&tree, &path)?;
        Ok(Self::File { tree, path })
    }

    fn cost(&self, pair: &ImagePair, job: &Job) -> Result<Cost> {
        let [old_image, new_image] = pair.images;
        let diff = compare("", Some(old_image), Some(new_image));
        let changed: HashSet<&str> = diff.changes().map(|(_, change)| change.label.as_str()).collect();
        let (old, new) =
            side_by_side(|| self.run(pair, 0, &changed, job), || self.run(pair, 1, &changed, job));
        let old = old?;
        let new = new?;
        let flag = match (&old.failure, &new.failure) {
            (Some(why), Some(_)) => Some(format!("it fails on both sides: {why}")),
            (Some(why), None) => Some(format!("it fails on the old side: {why}")),
            (None, Some(why)) => Some(format!("it fails on the new side: {why}")),
            _ if old.printed != new.printed => Some("it prints differently on the two sides".into()),
            _ if old.written != new.written => Some("it writes another image on each side".into()),
            _ => None,
        };
        let work = match self {
            Self::Rebuild(_) => REBUILD.into(),
            Self::File { path, .. } => printable(path.as_bytes()),
        };
        let [old_total, new_total] = [&old, &new].map(|run| run.counts.values().sum());
        let words = largest_differences(&old.counts, &new.counts);
        Ok(Cost {
            work,
            old: old_total,
            new: new_total,
            delta: difference(old_total, new_total),
            flag,
            words,
        })
    }

    fn why_it_failed(&self, runner: &Runner, printed: &[u8]) -> Option<String> {
        match self {
            // A kernel asks the host for nothing, and returns its reason as its last line.
            Self::Rebuild(_) => last_line(printed),
            Self::File { .. } => runner.uncaught().map(|error| error.as_uncaught()),
        }
    }

    fn run(&self, pair: &ImagePair, side: usize, changed: &HashSet<&str>, job: &Job) -> Result<Measurement> {
        let image = pair.images[side];
        let inferred = pair.inferred.as_ref().map(|both| &both[side]);
        let (tree, script): (Rc<dyn Tree>, _) = match self {
            Self::Rebuild(text) => {
                (Rc::new(Builtin), Script::Text { name: REBUILD.into(), text: text.as_bytes().into() })
            }
            Self::File { tree, path } => (Rc::new(tree.clone()), Script::in_tree(tree, path)?),
        };
        let mut runner = Runner::new(
            Setup::new(image, vec![script], job.engine)
                .sandboxed(tree, job.step_limit(usual_step_limit(image)))?,
        );
        let dictionary = Dictionary::listable(image).unwrap_or_else(|_| Dictionary::bare(image));
        let mut attribution =
            Attribution::new(inferred.unwrap_or(&dictionary), |label| changed.contains(label));
        let end = runner.run_observed(|machine| attribution.count(machine));

        let printed = runner.console().take_transcript().printed();
        let failure = match end {
            Ok(0) => None,
            Ok(status) => Some(
                self.why_it_failed(&runner, &printed)
                    .unwrap_or_else(|| format!("it ended with status {status}")),
            ),
            Err(error) => Some(error.to_string()),
        };
        // A system that a benchmark saves is bound to differ.
        let written = if matches!(self, Self::Rebuild(_)) { runner.written_image() } else { None };
        Ok(Measurement { counts: attribution.by_word(runner.machine(), inferred), failure, printed, written })
    }
}

fn difference(old: u64, new: u64) -> i64 {
    new.wrapping_sub(old) as i64
}

fn largest_differences(old: &BTreeMap<String, u64>, new: &BTreeMap<String, u64>) -> Vec<WordCost> {
    let cost = |label: &String| {
        let [old, new] = [old, new].map(|counts| counts.get(label).copied().unwrap_or(0));
        WordCost { label: label.clone(), old, new, delta: difference(old, new) }
    };
    let labels: BTreeSet<&String> = old.keys().chain(new.keys()).collect();
    let mut words: Vec<WordCost> = labels.into_iter().map(cost).filter(|word| word.delta != 0).collect();
    words.sort_by_key(|word| std::cmp::Reverse(word.delta.unsigned_abs()));
    let total: u64 = words.iter().map(|word| word.delta.unsigned_abs()).sum();
    let mut listed = Vec::new();
    let mut accounted = 0;
    for word in words.into_iter().take(MAX_WORDS) {
        if accounted * 100 >= total * LISTED_SHARE {
            break;
        }
        accounted += word.delta.unsigned_abs();
        listed.push(word);
    }
    listed
}
