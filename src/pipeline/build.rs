//! One build of a project's sources. It makes the images, and maps them to their lines, each only when asked.
//!
//! A plain run gives the images. Mapping runs a stage again while watching it, which takes several times as long.

use super::inference::{infer_kernel, infer_system};
use super::streams::KERNEL_PRELUDE;
use super::{BuiltStage, Error, MappedImage, Result, Sources, Stage, side_by_side};
use crate::debug::Profile;
use crate::hosts::booted::{self, Watch};
use crate::hosts::{Built, HostError, Job, reader};
use crate::image::{Dictionary, Image, describe_difference};
use crate::source::{Stream, Tree};
use std::sync::OnceLock;
use std::time::Instant;

pub struct Build<'a> {
    pub sources: Sources,
    pub job: Job<'a>,
    plain: OnceLock<PlainRun>,
    kernel: OnceLock<Option<MappedImage>>,
    system: OnceLock<Option<MappedImage>>,
}

impl<'a> Build<'a> {
    /// Reads the sources of the stages up to `last`, and runs nothing yet.
    pub fn new(tree: &dyn Tree, last: Stage, job: &Job<'a>) -> Result<Self> {
        let sources = Sources::load(tree, last)?;
        Ok(Self {
            sources,
            job: *job,
            plain: OnceLock::new(),
            kernel: OnceLock::new(),
            system: OnceLock::new(),
        })
    }

    /// Runs every stage, and returns the build if all succeed.
    pub fn whole(tree: &dyn Tree, job: &Job<'a>) -> Result<Self> {
        Self::new(tree, Stage::System, job)?.succeeded()
    }

    /// Returns the build, or else an error with no diagnosis if a stage fails or the two kernels differ.
    pub fn succeeded(mut self) -> Result<Self> {
        if let [stage1, stage2] = self.stages()
            && stage1.built.image != stage2.built.image
        {
            let place = describe_difference(&stage1.built.image, &stage2.built.image, None);
            return Err(Error::new(format!("its stages differ, {place}")));
        }
        match self.plain.get_mut().and_then(|run| run.failure.take()) {
            Some(source) => Err(Error::Host { doing: self.next_stage().doing().into(), source }),
            None => Ok(self),
        }
    }

    /// Runs the stages now, and counts the instructions of stage 2.
    pub fn run_profiled(&mut self, profile: &mut Profile) {
        self.plain = PlainRun::new(&self.sources, &self.job, Some(profile)).into();
    }

    fn plain(&self) -> &PlainRun {
        self.plain.get_or_init(|| PlainRun::new(&self.sources, &self.job, None))
    }

    /// Returns the stages that were built, in order. A failure, or two kernels that differ, ends them.
    pub fn stages(&self) -> &[BuiltStage] {
        &self.plain().stages
    }

    pub fn failure(&self) -> Option<&HostError> {
        self.plain().failure.as_ref()
    }

    /// Returns the stage that failed, if one did.
    pub fn next_stage(&self) -> Stage {
        Stage::ALL.get(self.stages().len()).copied().unwrap_or(Stage::System)
    }

    pub fn is_mismatch(&self) -> bool {
        self.plain().is_mismatch()
    }

    pub fn image(&self, stage: Stage) -> Option<&Image> {
        self.stages().get(stage as usize).map(|stage| &stage.built.image)
    }

    /// Returns the image on which to run or test a stage. While the kernel cannot rebuild itself, stage 1 builds the system.
    pub fn runnable(&self, stage: Stage) -> Option<&Image> {
        if stage == Stage::System {
            self.image(stage).or(self.plain().early_system.as_ref())
        } else {
            self.image(Stage::Stage1)
        }
    }

    /// Returns the image of a stage that the caller cannot do without.
    pub fn required(&self, stage: Stage) -> Result<&Image> {
        self.image(stage).ok_or_else(|| Error::new(format!("{} was not built", stage.path())))
    }

    /// Returns each image that was built, with its path in a project.
    pub fn images(&self) -> Vec<(&'static str, &Image)> {
        Stage::ALL
            .iter()
            .zip(self.stages())
            .map(|(stage, result)| (stage.path(), &result.built.image))
            .collect()
    }

    /// Returns what the sources printed. Stage 2 runs the same ones as stage 1, so it is left out unless it failed after a prelude of its own.
    pub fn printed(&self) -> Vec<u8> {
        let unfinished = match self.failure() {
            Some(HostError::Stopped { printed, .. }) => Some(printed),
            _ => None,
        };
        let finished = Stage::ALL.into_iter().zip(self.stages()).filter(|(stage, _)| *stage != Stage::Stage2);
        let mut outputs: Vec<&Vec<u8>> = finished.map(|(_, stage)| &stage.built.printed).collect();
        let is_grown = self.sources.kernel.files().any(|file| file == KERNEL_PRELUDE);
        if is_grown || self.next_stage() != Stage::Stage2 {
            outputs.extend(unfinished);
        }
        outputs.into_iter().flatten().copied().collect()
    }

    /// Returns the kernel with its words and lines, or `None` if the reader cannot build it.
    pub fn mapped_kernel(&self) -> Option<&MappedImage> {
        let map = || {
            let kernel = MappedImage::of_kernel(&self.sources.reader, &self.job)?;
            if Dictionary::listable(&kernel.image).is_ok() {
                return Some(kernel);
            }
            Some(infer_kernel(&self.sources.reader, &self.job).unwrap_or(kernel))
        };
        self.kernel.get_or_init(map).as_ref()
    }

    /// Returns as much of the system as builds, with its words and lines, or `None` if the sources have no system.
    pub fn mapped_system(&self) -> Option<&MappedImage> {
        let map = || match self.mapped_kernel()? {
            _ if self.sources.last != Stage::System => None,
            kernel if kernel.inferred().is_some() => infer_system(kernel, &self.sources.system, &self.job),
            kernel => MappedImage::of_system(kernel, &self.sources.system, &self.job),
        };
        self.system.get_or_init(map).as_ref()
    }

    /// Returns the mapped system, or else the mapped kernel.
    pub fn mapped(&self) -> Result<&MappedImage> {
        let furthest = self.mapped_system().or_else(|| self.mapped_kernel());
        furthest.ok_or_else(|| Error::with_hint("the kernel does not build", "`bootstrap all` says why"))
    }

    /// Returns the mapped kernel or system, if that is this very image.
    pub fn mapped_as(&self, image: &Image) -> Option<&MappedImage> {
        let is_it = |mapped: &&MappedImage| mapped.image == *image;
        self.mapped_kernel().filter(is_it).or_else(|| self.mapped_system().filter(is_it))
    }
}

/// The stages that were built, and why the next was not.
#[derive(Default)]
struct PlainRun {
    stages: Vec<BuiltStage>,
    failure: Option<HostError>,
    /// What stage 1 made of the system, if stage 2 failed.
    early_system: Option<Image>,
}

impl PlainRun {
    fn new(sources: &Sources, job: &Job, profile: Option<&mut Profile>) -> Self {
        let mut run = Self::default();
        run.add(timed(|| reader::build(&sources.reader, job, None)));
        if run.failure.is_some() || sources.last == Stage::Stage1 {
            return run;
        }
        // The system counts only if stage 2 proves to be stage 1, so stage 1 can build both at once.
        let stage1 = &run.stages[0].built.image;
        let boot = |stream: &Stream, watch: Watch| timed(|| booted::build(stage1, stream, job, watch));
        let (stage2, system) = side_by_side(
            || boot(&sources.kernel, Watch { profile, ..Watch::default() }),
            || (sources.last == Stage::System).then(|| boot(&sources.system, Watch::default())),
        );
        run.add(stage2);
        match system {
            Some(system) if run.failure.is_some() => {
                run.early_system = system.ok().map(|system| system.built.image)
            }
            Some(system) if !run.is_mismatch() => run.add(system),
            _ => {}
        }
        run
    }

    fn add(&mut self, built: Result<BuiltStage, HostError>) {
        match built {
            Ok(built) => self.stages.push(built),
            Err(failure) => self.failure = Some(failure),
        }
    }

    fn is_mismatch(&self) -> bool {
        matches!(&self.stages[..], [stage1, stage2, ..] if stage1.built.image != stage2.built.image)
    }
}

fn timed(build: impl FnOnce() -> Result<Built, HostError>) -> Result<BuiltStage, HostError> {
    let start = Instant::now();
    Ok(BuiltStage { built: build()?, time: start.elapsed() })
}
