//! Rebuilds a project in memory, and compares the result with what the project records.

use super::host::Host;
use crate::hosts::{Built, HostError, Job};
use crate::image::{Dictionary, ImageDiff, compare_or_infer, describe_difference};
use crate::pipeline::streams::SYSTEM_SOURCES;
use crate::pipeline::{
    Build, Error, IMAGES, Project, Result, STAGE1, SUMS, SYSTEM, Stage, checksums, image_in, in_file, sha256,
    side_by_side,
};
use crate::source::Tree;
use ProblemKind::*;
use serde::Serialize;
use std::collections::VecDeque;

#[derive(Default, Serialize)]
pub struct Verification {
    pub ok: bool,
    pub hosts: Vec<HostResult>,
    pub skipped: Vec<Skipped>,
    pub problems: Vec<Problem>,
}

/// Gathers a verification.
struct Verifier<'a> {
    report: Verification,
    /// The project whose sources may tell the words of an image of another design.
    project: Option<&'a Project>,
    job: Job<'a>,
}

/// A host that this computer cannot run.
#[derive(Serialize)]
pub struct Skipped {
    pub name: String,
    pub reason: String,
}

#[derive(Serialize)]
pub struct HostResult {
    pub name: String,
    /// Whether it wrote the same kernel as the reader, and the same system as the kernel if it wrote one.
    pub agrees: bool,
    pub sha256: String,
    pub system_sha256: Option<String>,
    pub instructions: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum ProblemKind {
    StagesDisagree,
    HostDisagrees,
    Stale,
    Altered,
    MissingImage,
    Checksums,
}

#[derive(Serialize)]
pub struct Problem {
    pub kind: ProblemKind,
    pub message: String,
    pub remedy: String,
    pub diff: Option<ImageDiff>,
}

/// A host besides the two of the build.
#[derive(Clone, Copy)]
pub struct ExtraHost {
    pub host: Host,
    /// Whether it may be left out where this computer cannot run it.
    pub may_skip: bool,
}

/// A callback that is told the host at work, and the share of the stream that it has read.
type Progress<'a> = &'a (dyn Fn(Host, f64) + Sync);

/// `records` has the images and checksums: the project's work tree, or what is staged.
pub fn verify(
    project: &Project,
    records: &dyn Tree,
    build: &Build,
    extra_hosts: &[ExtraHost],
    progress: Progress,
) -> Result<Verification> {
    let stage1 = build.required(Stage::Stage1)?;
    let mut verifier = Verifier { report: Verification::default(), project: Some(project), job: build.job };
    for (host, stage) in [Host::Reader, Host::Kernel].into_iter().zip(build.stages()) {
        verifier.check_host(host, &stage.built, stage1);
    }
    let tree = &project.tree;
    let results = on_each(extra_hosts, &|host| {
        host.build(tree, stage1, &Job { progress: Some(&|share| progress(host, share)), ..build.job })
    });
    for (&ExtraHost { host, may_skip }, result) in extra_hosts.iter().zip(results) {
        match result {
            Err(Error::Host { source: HostError::Unavailable(reason), .. }) if may_skip => {
                verifier.report.skipped.push(Skipped { name: host.name(), reason });
            }
            Err(Error::Host { source: HostError::Unavailable(reason), .. }) => {
                return Err(Error::new(format!("the host {} cannot run here: {reason}", host.name())));
            }
            result => {
                let (kernel, system) = result?;
                verifier.check_host(host, &kernel, stage1);
                if let Some((system, expected)) = system.zip(build.image(Stage::System)) {
                    verifier.check_system(host, &system.image, expected);
                }
            }
        }
    }
    if !build.is_mismatch() {
        verifier.check_records(records, build)?;
    }
    Ok(Verification { ok: verifier.report.problems.is_empty(), ..verifier.report })
}

/// What is wrong with the images and checksums of a tree, given what its sources build.
pub fn problems_of_records(tree: &dyn Tree, build: &Build) -> Result<Vec<Problem>> {
    let mut verifier = Verifier { report: Verification::default(), project: None, job: build.job };
    verifier.check_records(tree, build)?;
    Ok(verifier.report.problems)
}

/// Runs a job for each host at once.
fn on_each<T: Send>(hosts: &[ExtraHost], job: &(dyn Fn(Host) -> T + Sync)) -> VecDeque<T> {
    let Some((first, others)) = hosts.split_first() else { return VecDeque::new() };
    let (first, mut results) = side_by_side(|| job(first.host), || on_each(others, job));
    results.push_front(first);
    results
}

impl Verifier<'_> {
    fn check_host(&mut self, host: Host, kernel: &Built, stage1: &[u8]) {
        let name = host.name();
        let agrees = *kernel.image == *stage1;
        if !agrees {
            let (kind, who) = match host {
                Host::Kernel => (StagesDisagree, "the stages disagree: stage 2".into()),
                _ => (HostDisagrees, format!("the host {name} disagrees: its kernel")),
            };
            let place = describe_difference(stage1, &kernel.image, self.infer(stage1).as_ref());
            let diff = self.compare(&format!("{STAGE1} -> {name}"), stage1, &kernel.image);
            self.add(kind, format!("{who} differs from stage 1, {place}"), Some(diff));
        }
        let sha256 = sha256(&kernel.image);
        self.report.hosts.push(HostResult {
            name,
            agrees,
            sha256,
            system_sha256: None,
            instructions: kernel.steps,
        });
    }

    /// Compares the system of the host that was checked last.
    fn check_system(&mut self, host: Host, system: &[u8], expected: &[u8]) {
        if let Some(result) = self.report.hosts.last_mut() {
            result.agrees &= system == expected;
            result.system_sha256 = Some(sha256(system));
        }
        if system != expected {
            let name = host.name();
            let place = describe_difference(expected, system, self.infer(expected).as_ref());
            let message = format!("the host {name} disagrees: its system differs from the kernel's, {place}");
            let diff = self.compare(&format!("{SYSTEM} -> {name}"), expected, system);
            self.add(HostDisagrees, message, Some(diff));
        }
    }

    /// Compares each image three ways: the sources, the file and the checksum. The odd one out is wrong.
    fn check_records(&mut self, project: &dyn Tree, build: &Build) -> Result<()> {
        let sums = self.read_sums(project)?;
        for (path, built) in build.images() {
            let listed: Vec<&String> =
                sums.iter().flatten().filter(|(name, _)| name == path).map(|(_, hash)| hash).collect();
            let vouches_for =
                |bytes: &[u8]| !listed.is_empty() && listed.iter().all(|hash| **hash == sha256(bytes));
            if sums.is_some() && listed.is_empty() {
                self.blame_sums(format!("is incomplete: it does not list {path}"));
            }
            let Some(recorded) = image_in(project, path)? else {
                self.add(MissingImage, format!("the image {path} is missing"), None);
                continue;
            };
            if recorded == *built {
                if !listed.is_empty() && !vouches_for(built) {
                    self.blame_sums(format!("is wrong about {path}, which matches the sources"));
                }
                continue;
            }
            let (kind, message) = if listed.is_empty() {
                (
                    Stale,
                    format!(
                        "{path} is not what the sources build, and without a checksum it is unknown which of them changed"
                    ),
                )
            } else if vouches_for(&recorded) {
                (Stale, format!("the sources changed and {path} is stale"))
            } else {
                (
                    Altered,
                    format!("the image {path} was altered: it matches neither the sources nor its checksum"),
                )
            };
            self.add(kind, message, Some(self.compare(path, &recorded, built)));
        }
        let is_listed = sums.iter().flatten().any(|(path, _)| path == SYSTEM);
        if build.image(Stage::System).is_none() && (is_listed || image_in(project, SYSTEM)?.is_some()) {
            self.add(
                Stale,
                format!("{SYSTEM} is stale: with no {} there is no system", SYSTEM_SOURCES[0]),
                None,
            );
        }
        for (path, hash) in sums.iter().flatten().filter(|(path, _)| !IMAGES.contains(&path.as_str())) {
            if project.read(path).ok().flatten().is_none_or(|bytes| sha256(&bytes) != *hash) {
                let path = crate::image::printable(path.as_bytes());
                self.blame_sums(format!("is wrong about {path}, which no build writes"));
            }
        }
        Ok(())
    }

    /// An image that no sources build is read as its counterpart is, if it has the same size.
    fn compare(&self, name: &str, old: &[u8], new: &[u8]) -> ImageDiff {
        compare_or_infer(name, Some(old), Some(new), || match [old, new].map(|image| self.infer(image)) {
            [Some(before), Some(after)] => Some([before, after]),
            [Some(known), None] | [None, Some(known)] => Some([known.over(old)?, known.over(new)?]),
            [None, None] => None,
        })
    }

    fn infer(&self, image: &[u8]) -> Option<Dictionary> {
        Some(self.project?.infer(image, &self.job)?.dictionary)
    }

    fn read_sums(&mut self, project: &dyn Tree) -> Result<Option<Vec<(String, String)>>> {
        let state = match project.read(SUMS).map_err(in_file(SUMS))?.map(|bytes| checksums::parse(&bytes)) {
            Some(Ok(entries)) => return Ok(Some(entries)),
            Some(Err(line)) => format!("is wrong: line {line} is not a hash and a file name"),
            None => "is missing".into(),
        };
        self.blame_sums(state);
        Ok(None)
    }

    fn blame_sums(&mut self, state: String) {
        self.add(Checksums, format!("the checksum file {SUMS} {state}"), None);
    }

    fn add(&mut self, kind: ProblemKind, message: String, diff: Option<ImageDiff>) {
        let remedy = match kind {
            StagesDisagree | HostDisagrees => {
                "fix the source or the host that is wrong there, then run `bootstrap all`"
            }
            Altered => "find out who changed it, then run `bootstrap all` to write it from source",
            _ => "run `bootstrap all`, and commit the images and SHA256SUMS with the sources",
        };
        self.report.problems.push(Problem { kind, message, remedy: remedy.into(), diff });
    }
}
