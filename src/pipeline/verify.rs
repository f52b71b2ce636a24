//! Rebuilds a project in memory, and compares the result with what the project records.

use super::{
    Build, Host, IMAGES, Project, Result, STAGE1, SUMS, Stage, Step, checksums, describe_difference, sha256,
};
use crate::hosts::Job;
use crate::image::{ImageDiff, compare};
use serde::Serialize;

#[derive(Serialize)]
pub struct Report {
    pub ok: bool,
    pub hosts: Vec<HostResult>,
    pub problems: Vec<Problem>,
}

#[derive(Serialize)]
pub struct HostResult {
    pub name: &'static str,
    /// Whether it wrote the same kernel as the reader.
    pub agrees: bool,
    pub sha256: String,
    pub instructions: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    StagesDisagree,
    HostDisagrees,
    Stale,
    Altered,
    MissingImage,
    Checksums,
}

#[derive(Serialize)]
pub struct Problem {
    pub kind: Kind,
    pub message: String,
    pub remedy: String,
    pub diff: Option<ImageDiff>,
}

/// `progress` is told the host at work and the share of the stream that it has read.
pub fn verify(
    project: &Project,
    build: &Build,
    hosts: &[Host],
    job: &Job,
    progress: &(dyn Fn(Host, f64) + Sync),
) -> Result<Report> {
    let stage1 = build.image(Step::Stage1).unwrap_or_default();
    let mut report = Report { ok: false, hosts: Vec::new(), problems: Vec::new() };
    for (host, stage) in [Host::Reader, Host::Kernel].into_iter().zip(&build.stages) {
        report.check_host(host, stage, stage1);
    }
    for &host in hosts.iter().filter(|host| ![Host::Reader, Host::Kernel].contains(host)) {
        let tell = |share| progress(host, share);
        let stage = host.build(&project.tree, stage1, &Job { progress: Some(&tell), ..*job })?;
        report.check_host(host, &stage, stage1);
    }
    if build.image(Step::System).is_some() {
        report.check_records(project, build)?;
    }
    report.ok = report.problems.is_empty();
    Ok(report)
}

impl Report {
    fn check_host(&mut self, host: Host, stage: &Stage, stage1: &[u8]) {
        let (name, agrees) = (host.name(), stage.image == stage1);
        self.hosts.push(HostResult { name, agrees, sha256: sha256(&stage.image), instructions: stage.steps });
        if agrees {
            return;
        }
        let (kind, who) = match host {
            Host::Kernel => (Kind::StagesDisagree, "the stages disagree: stage 2".into()),
            _ => (Kind::HostDisagrees, format!("the host {name} disagrees: its kernel")),
        };
        self.problems.push(Problem {
            kind,
            message: format!("{who} differs from stage 1, {}", describe_difference(stage1, &stage.image)),
            remedy: "fix the source or the host that is wrong there, then run `bootstrap all`".into(),
            diff: Some(compare(&format!("{STAGE1} -> {name}"), Some(stage1), Some(&stage.image))),
        });
    }

    /// Each image has three witnesses: the sources, the file and the checksum. The odd one out is wrong.
    fn check_records(&mut self, project: &Project, build: &Build) -> Result<()> {
        let sums = self.read_sums(project)?;
        for (path, built) in build.images() {
            let listed: Vec<&String> =
                sums.iter().flatten().filter(|(name, _)| name == path).map(|(_, hash)| hash).collect();
            let vouches_for =
                |bytes: &[u8]| !listed.is_empty() && listed.iter().all(|hash| **hash == sha256(bytes));
            if sums.is_some() && listed.is_empty() {
                self.add(
                    Kind::Checksums,
                    format!("the checksum file {SUMS} is incomplete: it does not list {path}"),
                    None,
                );
            }
            let Some(recorded) = project.image(path)? else {
                self.add(Kind::MissingImage, format!("the image {path} is missing"), None);
                continue;
            };
            let diff = || Some(compare(path, Some(&recorded), Some(built)));
            if recorded == built {
                if !listed.is_empty() && !vouches_for(built) {
                    self.add(
                        Kind::Checksums,
                        format!("the checksum file {SUMS} is wrong about {path}, which matches the sources"),
                        None,
                    );
                }
            } else if listed.is_empty() {
                self.add(
                    Kind::Stale,
                    format!(
                        "{path} is not what the sources build, and no checksum tells which of them changed"
                    ),
                    diff(),
                );
            } else if vouches_for(&recorded) {
                self.add(Kind::Stale, format!("the sources changed and {path} is stale"), diff());
            } else {
                self.add(
                    Kind::Altered,
                    format!("the image {path} was altered: it matches neither the sources nor its checksum"),
                    diff(),
                );
            }
        }
        for (path, hash) in sums.iter().flatten().filter(|(path, _)| !IMAGES.contains(&path.as_str())) {
            if project.read(path).ok().flatten().is_none_or(|bytes| sha256(&bytes) != *hash) {
                let path = crate::image::printable(path.as_bytes());
                self.add(
                    Kind::Checksums,
                    format!("the checksum file {SUMS} is wrong about {path}, which no build writes"),
                    None,
                );
            }
        }
        Ok(())
    }

    fn read_sums(&mut self, project: &Project) -> Result<Option<Vec<(String, String)>>> {
        let state = match project.read(SUMS)?.map(|bytes| checksums::parse(&bytes)) {
            Some(Ok(entries)) => return Ok(Some(entries)),
            Some(Err(line)) => format!("is wrong: line {line} is not a hash and a file name"),
            None => "is missing".into(),
        };
        self.add(Kind::Checksums, format!("the checksum file {SUMS} {state}"), None);
        Ok(None)
    }

    fn add(&mut self, kind: Kind, message: String, diff: Option<ImageDiff>) {
        let remedy = match kind {
            Kind::Altered => "find out who changed it, then run `bootstrap all` to write it from source",
            _ => "run `bootstrap all`, and commit the images and SHA256SUMS",
        };
        self.problems.push(Problem { kind, message, remedy: remedy.into(), diff });
    }
}
