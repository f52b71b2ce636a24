//! The hosts that can build the kernel.

use crate::export::Port;
use crate::hosts::booted::{self, Watch};
use crate::hosts::grown::Seed;
use crate::hosts::{Built, HostError, Job, gforth, reader};
use crate::image::Image;
use crate::pipeline::streams::{has_system, kernel_stream, reader_stream, rebuild_stream, system_stream};
use crate::pipeline::{Build, Error, Result, Stage, side_by_side};
use crate::source::{Builtin, Stream, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Host {
    Reader,
    Kernel,
    Gforth,
    Seed,
    Lc3,
    Linux,
    Pc,
}

/// The kernel that a host has built, and the system if it has built that too.
pub type HostImages = (Built, Option<Built>);

impl Host {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The host's prelude, followed by the kernel's sources.
    pub fn stream(self, tree: &dyn Tree) -> Result<Stream> {
        Ok(match self {
            Self::Reader => reader_stream(tree),
            Self::Kernel | Self::Linux | Self::Pc => rebuild_stream(tree),
            Self::Gforth => kernel_stream(tree, Stream::load(tree, &["stage0/hosts/gforth.fs"])?),
            Self::Seed => kernel_stream(tree, Seed::Machine.prelude(tree)?),
            Self::Lc3 => kernel_stream(tree, Seed::Lc3.prelude(tree)?),
        }?)
    }

    /// Builds the kernel, and on a port any system too.
    pub fn build(self, tree: &dyn Tree, stage1: &Image, job: &Job) -> Result<HostImages> {
        let stream = self.stream(tree)?;
        let kernel = match self {
            Self::Reader => reader::build(&stream, job, None),
            Self::Kernel => booted::build(stage1, &stream, job, Watch::default()),
            Self::Gforth => gforth::build(&stream),
            Self::Seed => Seed::Machine.build(tree, &stream, job),
            Self::Lc3 => Seed::Lc3.build(tree, &stream, job),
            Self::Linux => return self.build_on_port(Port::Linux, tree, stage1),
            Self::Pc => return self.build_on_port(Port::Pc, tree, stage1),
        };
        Ok((kernel.map_err(self.failed("kernel"))?, None))
    }

    fn build_on_port(self, port: Port, tree: &dyn Tree, stage1: &Image) -> Result<HostImages> {
        // The tool's own system assembles the port. It is built from source, since a proof should not rest on the cache.
        let tool = Build::whole(&Builtin, &Job::default())?;
        let assembler = tool.required(Stage::System)?;
        let build = |stream: &Stream| port.build(stage1, stream, assembler);
        let kernel = self.stream(tree)?;
        let system = has_system(tree).then(|| system_stream(tree)).transpose()?;
        let (kernel, system) = side_by_side(|| build(&kernel), || system.as_ref().map(build));
        Ok((kernel.map_err(self.failed("kernel"))?, system.transpose().map_err(self.failed("system"))?))
    }

    fn failed(self, image: &str) -> impl FnOnce(HostError) -> Error {
        move |source| Error::Host { doing: format!("the host {} built the {image}", self.name()), source }
    }
}
