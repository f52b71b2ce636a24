//! The three stages of a build.

use super::streams::{has_system, kernel_stream, reader_stream, system_stream};
use super::{Error, Result, STAGE1, STAGE2, SYSTEM};
use crate::debug::Profile;
use crate::hosts::booted::{self, Watch};
use crate::hosts::{Built, HostError, Job, reader};
use crate::image::{Dictionary, Image};
use crate::source::{Stream, Tree};
use std::time::{Duration, Instant};

/// What each stage is fed. They are read at once, so that an edit cannot fall between two stages.
pub struct Sources {
    pub reader: Stream,
    pub kernel: Stream,
    pub system: Stream,
    /// The last stage to build.
    pub last: Step,
}

impl Sources {
    /// As far as `last`, or as far as the project goes.
    pub fn load(tree: &dyn Tree, last: Step) -> Result<Self> {
        let last = last.min(Step::last_of(tree));
        let reader = reader_stream(tree)?;
        let kernel = kernel_stream(tree, Stream::default())?;
        let system = if last == Step::System { system_stream(tree)? } else { Stream::default() };
        Ok(Self { reader, kernel, system, last })
    }

    pub fn is_same_text(&self, other: &Self) -> bool {
        self.last == other.last
            && Step::ALL.into_iter().all(|step| self.stream(step).text() == other.stream(step).text())
    }

    pub fn stream(&self, step: Step) -> &Stream {
        match step {
            Step::Stage1 => &self.reader,
            Step::Stage2 => &self.kernel,
            Step::System => &self.system,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    Stage1,
    Stage2,
    System,
}

impl Step {
    pub const ALL: [Self; 3] = [Self::Stage1, Self::Stage2, Self::System];

    /// The one whose image a project runs.
    pub fn last_of(tree: &dyn Tree) -> Self {
        if has_system(tree) { Self::System } else { Self::Stage2 }
    }

    pub fn path(self) -> &'static str {
        match self {
            Self::Stage1 => STAGE1,
            Self::Stage2 => STAGE2,
            Self::System => SYSTEM,
        }
    }

    pub fn builder(self) -> &'static str {
        match self {
            Self::Stage1 => "reader",
            Self::Stage2 => "stage 1",
            Self::System => "stage 2",
        }
    }

    pub fn doing(self) -> &'static str {
        match self {
            Self::Stage1 => "the reader built stage 1",
            Self::Stage2 => "stage 1 built stage 2",
            Self::System => "stage 2 built the system",
        }
    }
}

pub struct Stage {
    pub image: Image,
    pub steps: Option<u64>,
    pub time: Duration,
    printed: Vec<u8>,
}

impl Stage {
    pub fn timed(
        build: impl FnOnce() -> std::result::Result<Built, HostError>,
    ) -> std::result::Result<Self, HostError> {
        let start = Instant::now();
        let Built { image, steps, printed } = build()?;
        Ok(Self { image, steps, time: start.elapsed(), printed })
    }

    pub fn words(&self) -> Option<usize> {
        Dictionary::read(&self.image).ok().map(|dictionary| dictionary.words.len())
    }
}

/// The stages that were built, in order, and why the next was not.
pub struct Build {
    pub stages: Vec<Stage>,
    pub failure: Option<HostError>,
}

impl Build {
    /// Stops at a failure, or at two kernels that differ.
    pub fn run(sources: &Sources, job: &Job, profile: Option<&mut Profile>) -> Self {
        let last = sources.last;
        let mut build = Self { stages: Vec::new(), failure: None };
        build.add(Stage::timed(|| reader::build(&sources.reader, job, None)));
        if build.failure.is_some() || last == Step::Stage1 {
            return build;
        }
        // The system counts only if stage 2 proves to be stage 1, so stage 1 can build both at once.
        let stage1 = &build.stages[0].image;
        let boot = |stream, watch| Stage::timed(|| booted::build(stage1, stream, job, watch));
        let (stage2, system) = side_by_side(
            || boot(&sources.kernel, Watch { profile, ..Watch::default() }),
            || {
                (last == Step::System)
                    .then(|| Stage::timed(|| booted::build(stage1, &sources.system, job, Watch::default())))
            },
        );
        build.add(stage2);
        if let Some(system) = system
            && build.failure.is_none()
            && !build.is_mismatch()
        {
            build.add(system);
        }
        build
    }

    /// All the stages, or else the plain reason why not.
    pub fn whole(tree: &dyn Tree, job: &Job) -> Result<Self> {
        Self::of(&Sources::load(tree, Step::System)?, job)
    }

    pub fn of(sources: &Sources, job: &Job) -> Result<Self> {
        let mut build = Self::run(sources, job, None);
        match build.failure.take() {
            Some(source) => Err(Error::Host { doing: build.next_step().doing().into(), source }),
            None if build.is_mismatch() => {
                let place = describe_difference(&build.stages[0].image, &build.stages[1].image, None);
                Err(Error::new(format!("its stages differ, {place}")))
            }
            None => Ok(build),
        }
    }

    fn add(&mut self, stage: std::result::Result<Stage, HostError>) {
        match stage {
            Ok(stage) => self.stages.push(stage),
            Err(failure) => self.failure = Some(failure),
        }
    }

    /// The step that failed, if one did.
    pub fn next_step(&self) -> Step {
        Step::ALL.get(self.stages.len()).copied().unwrap_or(Step::System)
    }

    pub fn image(&self, step: Step) -> Option<&Image> {
        self.stages.get(step as usize).map(|stage| &stage.image)
    }

    /// Returns the image of a stage that the caller needs.
    pub fn required(&self, step: Step) -> Result<&Image> {
        self.image(step).ok_or_else(|| Error::new(format!("{} was not built", step.path())))
    }

    /// The image of the last stage that was built.
    pub fn newest(&self) -> Option<&Image> {
        self.stages.last().map(|stage| &stage.image)
    }

    pub fn is_mismatch(&self) -> bool {
        self.image(Step::Stage2).is_some_and(|stage2| Some(stage2) != self.image(Step::Stage1))
    }

    pub fn images(&self) -> Vec<(&'static str, &Image)> {
        Step::ALL.iter().zip(&self.stages).map(|(step, stage)| (step.path(), &stage.image)).collect()
    }

    /// What the sources printed. Stage 2 runs the same ones as stage 1, so it is left out.
    pub fn printed(&self) -> Vec<u8> {
        let unfinished = match &self.failure {
            Some(HostError::Stopped { printed, .. }) => Some(printed),
            _ => None,
        };
        let outputs =
            Step::ALL.into_iter().zip(self.stages.iter().map(|stage| &stage.printed).chain(unfinished));
        outputs.filter(|(step, _)| *step != Step::Stage2).flat_map(|(_, printed)| printed.clone()).collect()
    }
}

/// Runs the second on a thread of its own, or after the first where there are no threads to be had.
pub fn side_by_side<A, B: Send>(first: impl FnOnce() -> A, second: impl Fn() -> B + Sync) -> (A, B) {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().spawn_scoped(scope, &second);
        let first_result = first();
        let second_result = thread.ok().and_then(|thread| thread.join().ok());
        (first_result, second_result.unwrap_or_else(&second))
    })
}

/// The first address at which two images differ, and the first inside a word, with that word's label.
pub fn first_differences(
    one: &[u8],
    other: &[u8],
    learned: Option<&Dictionary>,
) -> (usize, Option<(usize, String)>) {
    let mut addresses = (0..one.len().max(other.len())).filter(|&at| one.get(at) != other.get(at)).peekable();
    let first = addresses.peek().copied().unwrap_or(0);
    let own = Dictionary::read(one).unwrap_or_else(|_| Dictionary::read_or_bare(other));
    let dictionary = learned.unwrap_or(&own);
    (first, addresses.find_map(|at| Some((at, dictionary.word_at(at)?.label.clone()))))
}

pub fn describe_difference(one: &[u8], other: &[u8], learned: Option<&Dictionary>) -> String {
    let (first, in_word) = first_differences(one, other, learned);
    let place = match in_word {
        Some((at, word)) if at == first => format!("in the word {word}"),
        Some((at, word)) => format!("in the descriptor, and among the words at ${at:04X}, in {word}"),
        None => "outside any word".into(),
    };
    format!("first at address ${first:04X}, {place}")
}
