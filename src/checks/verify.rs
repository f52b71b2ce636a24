//! Rebuilds a project in memory, and compares the result with what the project records.

use super::host::Host;
use crate::hosts::{HostError, Job};
use crate::image::{Dictionary, Image, ImageDiff, compare_or_infer, describe_difference};
use crate::pipeline::streams::SYSTEM_SOURCES;
use crate::pipeline::{
    Build, BuiltStage, Error, IMAGES, Project, Result, STAGE1, SUMS, SYSTEM, Stage, checksums, image_in,
    in_file, sha256,
};
use crate::source::{Folder, Tree};
use serde::Serialize;
use std::thread;

const HOST_REMEDY: &str = "fix the source or the host that is wrong there, then run `bootstrap all`";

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
    pub name: &'static str,
    pub reason: String,
}

#[derive(Serialize)]
pub struct HostResult {
    pub name: &'static str,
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

pub fn verify(
    project: &Project,
    build: &Build,
    extra_hosts: &[ExtraHost],
    job: &Job,
    progress: Progress,
) -> Result<Verification> {
    let stage1 = build.required(Stage::Stage1)?;
    let mut verifier = Verifier { report: Verification::default(), project: Some(project), job: *job };
    for (host, stage) in [Host::Reader, Host::Kernel].into_iter().zip(build.stages()) {
        verifier.check_host(host, stage, stage1);
    }
    let hosts: Vec<Host> = extra_hosts.iter().map(|extra| extra.host).collect();

    let results = build_on_each(&hosts, &project.tree, stage1, job, progress);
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
        verifier.check_records(&project.tree, build)?;
    }
    Ok(Verification { ok: verifier.report.problems.is_empty(), ..verifier.report })
}

/// What is wrong with the images and checksums of a tree, given what its sources build.
pub fn problems_of_records(tree: &dyn Tree, build: &Build) -> Result<Vec<Problem>> {
    let mut verifier = Verifier { report: Verification::default(), project: None, job: build.job };
    verifier.check_records(tree, build)?;
    Ok(verifier.report.problems)
}

/// Each on a thread of its own, or in turn where there are no threads to be had.
fn build_on_each(
    hosts: &[Host],
    tree: &Folder,
    stage1: &Image,
    job: &Job,
    progress: Progress,
) -> Vec<Result<(BuiltStage, Option<BuiltStage>)>> {
    let build = &|host: Host| {
        let job = Job { progress: Some(&|share| progress(host, share)), ..*job };
        host.build(tree, stage1, &job)
    };
    thread::scope(|scope| {
        let mut threads = Vec::new();
        for &host in hosts {
            threads.push(thread::Builder::new().spawn_scoped(scope, move || build(host)));
        }
        let mut results = Vec::new();
        for (&host, thread) in hosts.iter().zip(threads) {
            let result = thread.ok().and_then(|thread| thread.join().ok());
            results.push(result.unwrap_or_else(|| build(host)));
        }
        results
    })
}

impl Verifier<'_> {
    fn check_host(&mut self, host: Host, stage: &BuiltStage, stage1: &[u8]) {
        let name = host.name();
        let agrees = *stage.image == *stage1;
        self.report.hosts.push(HostResult {
            name,
            agrees,
            sha256: sha256(&stage.image),
            system_sha256: None,
            instructions: stage.steps,
        });
        if agrees {
            return;
        }
        let (kind, who) = match host {
            Host::Kernel => (ProblemKind::StagesDisagree, "the stages disagree: stage 2".into()),
            _ => (ProblemKind::HostDisagrees, format!("the host {name} disagrees: its kernel")),
        };
        self.report.problems.push(Problem {
            kind,
            message: format!(
                "{who} differs from stage 1, {}",
                describe_difference(stage1, &stage.image, self.infer(stage1).as_ref())
            ),
            remedy: HOST_REMEDY.into(),
            diff: Some(self.compare(&format!("{STAGE1} -> {name}"), stage1, &stage.image)),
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
            self.report.problems.push(Problem {
                kind: ProblemKind::HostDisagrees,
                message: format!("the host {name} disagrees: its system differs from the kernel's, {place}"),
                remedy: HOST_REMEDY.into(),
                diff: Some(self.compare(&format!("{SYSTEM} -> {name}"), expected, system)),
            });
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
                self.add(
                    ProblemKind::Checksums,
                    format!("the checksum file {SUMS} is incomplete: it does not list {path}"),
                    None,
                );
            }
            let Some(recorded) = image_in(project, path)? else {
                self.add(ProblemKind::MissingImage, format!("the image {path} is missing"), None);
                continue;
            };
            let diff = (recorded != *built).then(|| self.compare(path, &recorded, built));
            if recorded == *built {
                if !listed.is_empty() && !vouches_for(built) {
                    self.add(
                        ProblemKind::Checksums,
                        format!("the checksum file {SUMS} is wrong about {path}, which matches the sources"),
                        None,
                    );
                }
            } else if listed.is_empty() {
                self.add(
                    ProblemKind::Stale,
                    format!(
                        "{path} is not what the sources build, and no checksum tells which of them changed"
                    ),
                    diff,
                );
            } else if vouches_for(&recorded) {
                self.add(ProblemKind::Stale, format!("the sources changed and {path} is stale"), diff);
            } else {
                self.add(
                    ProblemKind::Altered,
                    format!("the image {path} was altered: it matches neither the sources nor its checksum"),
                    diff,
                );
            }
        }
        let is_listed = sums.iter().flatten().any(|(path, _)| path == SYSTEM);
        if build.image(Stage::System).is_none() && (is_listed || image_in(project, SYSTEM)?.is_some()) {
            self.add(
                ProblemKind::Stale,
                format!("{SYSTEM} is stale: with no {} there is no system", SYSTEM_SOURCES[0]),
                None,
            );
        }
        for (path, hash) in sums.iter().flatten().filter(|(path, _)| !IMAGES.contains(&path.as_str())) {
            if project.read(path).ok().flatten().is_none_or(|bytes| sha256(&bytes) != *hash) {
                let path = crate::image::printable(path.as_bytes());
                self.add(
                    ProblemKind::Checksums,
                    format!("the checksum file {SUMS} is wrong about {path}, which no build writes"),
                    None,
                );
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
        self.add(ProblemKind::Checksums, format!("the checksum file {SUMS} {state}"), None);
        Ok(None)
    }

    fn add(&mut self, kind: ProblemKind, message: String, diff: Option<ImageDiff>) {
        let remedy = match kind {
            ProblemKind::Altered => {
                "find out who changed it, then run `bootstrap all` to write it from source"
            }
            _ => "run `bootstrap all`, and commit the images and SHA256SUMS",
        };
        self.report.problems.push(Problem { kind, message, remedy: remedy.into(), diff });
    }
}
