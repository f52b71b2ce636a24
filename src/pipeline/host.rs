//! The hosts that can build the kernel.

use super::stages::{Stage, kernel_stream, reader_stream};
use super::{Error, Result};
use crate::hosts::booted::{self, Watch};
use crate::hosts::grown::Seed;
use crate::hosts::{Job, gforth, reader};
use crate::source::{Stream, Tree};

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
        Ok(match self {
            Self::Reader => reader_stream(tree),
            Self::Kernel => kernel_stream(tree, Stream::default()),
            Self::Gforth => kernel_stream(tree, Stream::load(tree, &["stage0/hosts/gforth.fs"])?),
            Self::Grown(seed) => kernel_stream(tree, seed.prelude(tree)?),
        }?)
    }

    /// Builds the kernel. `stage1` is what the host `Kernel` boots.
    pub fn build(self, tree: &dyn Tree, stage1: &[u8], job: &Job) -> Result<Stage> {
        let stream = self.stream(tree)?;
        let stage = Stage::timed(|| match self {
            Self::Reader => reader::build(&stream, job, None),
            Self::Kernel => booted::build(stage1, &stream, job, Watch::default()),
            Self::Gforth => gforth::build(&stream),
            Self::Grown(seed) => seed.build(tree, &stream, job),
        });
        stage.map_err(|source| Error::Host {
            doing: format!("the host {} built the kernel", self.name()),
            source,
        })
    }
}
