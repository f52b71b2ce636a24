//! The hosts, as the command line names them.

use crate::checks::Host;
use crate::export::Port;
use crate::hosts::grown::Seed;
use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum HostName {
    Reader,
    Kernel,
    Gforth,
    Seed,
    Lc3,
    Linux,
    Pc,
}

impl From<HostName> for Host {
    fn from(name: HostName) -> Self {
        match name {
            HostName::Reader => Self::Reader,
            HostName::Kernel => Self::Kernel,
            HostName::Gforth => Self::Gforth,
            HostName::Seed => Self::Grown(Seed::Machine),
            HostName::Lc3 => Self::Grown(Seed::Lc3),
            HostName::Linux => Self::Ported(Port::Linux),
            HostName::Pc => Self::Ported(Port::Pc),
        }
    }
}
