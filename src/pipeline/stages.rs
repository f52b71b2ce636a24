//! The three stages of a build, and the streams that they are fed.

use super::{Error, Result, STAGE1, STAGE2, SYSTEM};
use crate::debug::Profile;
use crate::hosts::grown::Seed;
use crate::hosts::{Built, HostError, Job, booted, gforth, reader};
use crate::image::{Dictionary, broken_rules};
use crate::source::{Stream, Tree};
use std::time::{Duration, Instant};

const KERNEL_SOURCES: [&str; 4] =
    ["stage0/assembler.fs", "stage0/metacompiler.fs", "stage0/kernel.fs", "stage0/save-kernel.fs"];
const SYSTEM_SOURCES: [&str; 2] = ["stage0/bootstrap.fs", "stage0/save-system.fs"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    Reader,
    Kernel,
    Gforth,
    Grown(Seed),
}

impl Host {
    pub fn name(self) -> &'static str {
        match self {
            Self::Reader => "reader",
            Self::Kernel => "kernel",
            Self::Gforth => "gforth",
            Self::Grown(Seed::Machine) => "seed",
            Self::Grown(Seed::Lc3) => "lc3",
        }
    }

    /// The host's prelude, followed by the kernel's sources.
    pub fn stream(self, tree: &dyn Tree) -> Result<Stream> {
        let mut stream = match self {
            Self::Kernel => Stream::default(),
            Self::Reader | Self::Gforth => {
                Stream::load(tree, &[&format!("stage0/hosts/{}.fs", self.name())])?
            }
            Self::Grown(seed) => seed.prelude(tree)?,
        };
        KERNEL_SOURCES.iter().try_for_each(|path| stream.append(tree, path))?;
        Ok(stream)
    }

    /// Builds the kernel. `stage1` is what the host `Kernel` boots.
    pub fn build(
        self,
        tree: &dyn Tree,
        stage1: &[u8],
        job: &Job,
        profile: Option<&mut Profile>,
    ) -> Result<Stage> {
        let start = Instant::now();
        let stream = self.stream(tree)?;
        let (doing, built) = match self {
            Self::Reader => ("the reader built stage 1".into(), reader::build(&stream, job)),
            Self::Kernel => ("stage 1 built stage 2".into(), booted::build(stage1, &stream, job, profile)),
            Self::Gforth => ("the host gforth built the kernel".into(), gforth::build(&stream)),
            Self::Grown(seed) => {
                (format!("the host {} built the kernel", self.name()), seed.build(tree, &stream, job))
            }
        };
        Stage::new(built, doing, start)
    }
}

pub struct Stage {
    pub image: Vec<u8>,
    pub steps: Option<u64>,
    pub time: Duration,
}

impl Stage {
    fn new(built: std::result::Result<Built, HostError>, doing: String, start: Instant) -> Result<Self> {
        let Built { image, steps } = built.map_err(|source| Error::Host { doing, source })?;
        Ok(Self { image, steps, time: start.elapsed() })
    }

    pub fn words(&self) -> Option<usize> {
        Dictionary::read(&self.image).ok().map(|dictionary| dictionary.words.len())
    }
}

pub struct Build {
    pub stage1: Stage,
    pub stage2: Stage,
    /// Not built if the two kernels differ.
    pub system: Option<Stage>,
}

impl Build {
    pub fn run(tree: &dyn Tree, job: &Job, profile: Option<&mut Profile>) -> Result<Self> {
        let stage1 = Host::Reader.build(tree, &[], job, None)?;
        let stage2 = Host::Kernel.build(tree, &stage1.image, job, profile)?;
        let system =
            (stage1.image == stage2.image).then(|| build_system(tree, &stage2.image, job)).transpose()?;
        Ok(Self { stage1, stage2, system })
    }

    /// Each stage, with its path and its builder.
    pub fn stages(&self) -> Vec<(&'static str, &'static str, &Stage)> {
        let kernels = [(STAGE1, "reader", &self.stage1), (STAGE2, "stage 1", &self.stage2)];
        kernels.into_iter().chain(self.system.as_ref().map(|system| (SYSTEM, "stage 2", system))).collect()
    }

    /// What is amiss in images that built. The system holds the kernel, so it speaks only if that is sound.
    pub fn warnings(&self) -> Vec<String> {
        let of = |(path, image): (&str, &[u8])| -> Vec<String> {
            broken_rules(image).iter().map(|broken| format!("{path} {broken}")).collect()
        };
        self.images().into_iter().skip(1).map(of).find(|warnings| !warnings.is_empty()).unwrap_or_default()
    }

    pub fn images(&self) -> Vec<(&'static str, &[u8])> {
        self.stages().into_iter().map(|(path, _, stage)| (path, &stage.image[..])).collect()
    }
}

pub(super) fn system_stream(tree: &dyn Tree) -> Result<Stream> {
    Ok(Stream::load(tree, &SYSTEM_SOURCES)?)
}

pub(super) fn build_system(tree: &dyn Tree, kernel: &[u8], job: &Job) -> Result<Stage> {
    let start = Instant::now();
    Stage::new(
        booted::build(kernel, &system_stream(tree)?, job, None),
        "stage 2 built the system".into(),
        start,
    )
}

/// The first address at which two images differ, and the word that holds it.
pub fn describe_difference(one: &[u8], other: &[u8]) -> String {
    let differs = |&at: &usize| one.get(at) != other.get(at);
    let addresses = 0..one.len().max(other.len());
    let first = addresses.clone().find(differs).unwrap_or(0);
    let dictionary = Dictionary::read(one).or_else(|_| Dictionary::read(other)).unwrap_or_default();
    let in_word = addresses.filter(differs).find_map(|at| Some((at, dictionary.word_at(at)?)));
    let place = match in_word {
        Some((at, word)) if at == first => format!("in the word {}", word.label),
        Some((at, word)) => format!("in the descriptor, and among the words at ${at:04X}, in {}", word.label),
        None => "outside any word".into(),
    };
    format!("first at address ${first:04X}, {place}")
}
