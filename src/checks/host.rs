//! The hosts that can build the kernel.

use crate::export::Port;
use crate::hosts::booted::{self, Watch};
use crate::hosts::grown::Seed;
use crate::hosts::{Job, gforth, reader};
use crate::image::Image;
use crate::pipeline::streams::{has_system, kernel_stream, reader_stream, system_stream};
use crate::pipeline::{Build, BuiltStage, Error, Result, Stage, side_by_side};
use crate::source::{Builtin, Stream, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    Reader,
    Kernel,
    Gforth,
    Grown(Seed),
    Ported(Port),
}

impl Host {
    pub fn name(self) -> &'static str {
        match self {
            Self::Reader => "reader",
            Self::Kernel => "kernel",
            Self::Gforth => "gforth",
            Self::Grown(Seed::Machine) => "seed",
            Self::Grown(Seed::Lc3) => "lc3",
            Self::Ported(port) => port.name(),
        }
    }

    /// The host's prelude, followed by the kernel's sources.
    pub fn stream(self, tree: &dyn Tree) -> Result<Stream> {
        Ok(match self {
            Self::Reader => reader_stream(tree),
            Self::Kernel | Self::Ported(_) => kernel_stream(tree, Stream::default()),
            Self::Gforth => kernel_stream(tree, Stream::load(tree, &["stage0/hosts/gforth.fs"])?),
            Self::Grown(seed) => kernel_stream(tree, seed.prelude(tree)?),
        }?)
    }

    /// Builds the kernel, and on a port any system too.
    pub fn build(
        self,
        tree: &dyn Tree,
        stage1: &Image,
        job: &Job,
    ) -> Result<(BuiltStage, Option<BuiltStage>)> {
        let stream = self.stream(tree)?;
        let failed = |what: &str| {
            let doing = format!("the host {} built the {what}", self.name());
            |source| Error::Host { doing, source }
        };
        let kernel = match self {
            Self::Reader => BuiltStage::timed(|| reader::build(&stream, job, None)),
            Self::Kernel => BuiltStage::timed(|| booted::build(stage1, &stream, job, Watch::default())),
            Self::Gforth => BuiltStage::timed(|| gforth::build(&stream)),
            Self::Grown(seed) => BuiltStage::timed(|| seed.build(tree, &stream, job)),
            Self::Ported(port) => {
                // The tool's own system assembles the port. It is built from source, since a proof should not rest on the cache.
                let tool = Build::whole(&Builtin, &Job::default())?;
                let tool_system = tool.required(Stage::System)?;
                let build = |stream: &Stream| BuiltStage::timed(|| port.build(stage1, stream, tool_system));
                if !has_system(tree) {
                    return Ok((build(&stream).map_err(failed("kernel"))?, None));
                }
                let system = system_stream(tree)?;
                let (kernel, system) = side_by_side(|| build(&stream), || build(&system));
                return Ok((kernel.map_err(failed("kernel"))?, Some(system.map_err(failed("system"))?)));
            }
        };
        Ok((kernel.map_err(failed("kernel"))?, None))
    }
}
