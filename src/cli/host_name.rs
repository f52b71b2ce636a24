//! The hosts, as the command line names them.

use crate::hosts::grown::Seed;
use crate::pipeline::Host;
use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum HostName {
    Reader,
    Kernel,
    Gforth,
    Seed,
    Lc3,
}

impl From<HostName> for Host {
    fn from(name: HostName) -> Self {
        match name {
            HostName::Reader => Self::Reader,
            HostName::Kernel => Self::Kernel,
            HostName::Gforth => Self::Gforth,
            HostName::Seed => Self::Grown(Seed::Machine),
            HostName::Lc3 => Self::Grown(Seed::Lc3),
        }
    }
}
