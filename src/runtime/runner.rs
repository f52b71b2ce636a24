//! Runs a machine against its devices, and turns trouble into exceptions where the image takes them.

use super::devices::{Devices, Pause};
use super::services::{Failure, Services};
use super::terminal::INTERRUPTED;
use super::{Console, Script};
use crate::source::{Place, SourceError};
use crate::vm::{Engine, Fault, Machine, Stop, Vm};
use std::io;
use std::path::PathBuf;

/// Output is flushed and Ctrl-C is noticed after this many instructions.
const SLICE: u64 = 10_000_000;
/// The register that carries a throw code to the image's raise entry.
const CODE_REGISTER: usize = 9;

pub struct Setup {
    pub machine: Machine,
    pub engine: Engine,
    pub console: Console,
    pub scripts: Vec<Script>,
    pub blocks: PathBuf,
    pub max_steps: Option<u64>,
}

#[derive(Debug, thiserror::Error)]
pub enum RunError {
    #[error("the machine stopped: {0}")]
    Fault(Fault),
    #[error(
        "step limit reached: still running after {0} instructions (raise --max-steps, or look for an endless loop)"
    )]
    StepLimit(u64),
    #[error("{0}")]
    Crash(String),
    #[error("{0}")]
    Block(io::Error),
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Source(#[from] SourceError),
}

pub struct Runner {
    pub(super) vm: Vm,
    pub(super) devices: Devices,
    pub(super) services: Services,
    max_steps: u64,
}

impl Runner {
    pub fn new(setup: Setup) -> Self {
        Self {
            vm: Vm::new(setup.machine, setup.engine),
            devices: Devices::new(setup.console, setup.blocks, setup.scripts),
            services: Services::default(),
            max_steps: setup.max_steps.unwrap_or(u64::MAX),
        }
    }

    pub fn machine(&self) -> &Machine {
        self.vm.machine()
    }

    /// The line that an image without services was last fed.
    pub fn fed_place(&self) -> Option<&Place> {
        self.devices.feeder.place()
    }

    /// Runs to the end, and gives the status of HALT.
    pub fn run(&mut self) -> Result<u8, RunError> {
        loop {
            let outcome = self.advance(SLICE);
            self.flush()?;
            if let Some(status) = outcome? {
                return Ok(status);
            }
        }
    }

    /// Runs to the end, showing the machine to `watch` before each instruction.
    pub fn run_watched(
        &mut self,
        mut watch: impl FnMut(&mut Self) -> io::Result<()>,
    ) -> Result<u8, RunError> {
        loop {
            watch(self)?;
            if let Some(outcome) = self.advance(1).transpose() {
                self.flush()?;
                return outcome;
            }
        }
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.devices.console.flush()
    }

    /// Executes this many instructions, unless the machine halts first.
    pub(super) fn advance(&mut self, steps: u64) -> Result<Option<u8>, RunError> {
        let limit = self.machine().steps.saturating_add(steps).min(self.max_steps);
        loop {
            if self.devices.console.take_interrupt() {
                self.raise(io::Error::from(INTERRUPTED).into(), RunError::Io(INTERRUPTED.into()))?;
            }
            match self.vm.run(&mut self.devices, limit) {
                Stop::Halt(status) => return Ok(Some(status)),
                Stop::Fault(Fault::StepLimit { .. }) if limit < self.max_steps => return Ok(None),
                Stop::Fault(Fault::StepLimit { .. }) => return Err(RunError::StepLimit(limit)),
                Stop::Fault(fault) => self.raise(Failure::new(-10, ""), RunError::Fault(fault))?,
                Stop::Io(pause) => self.resume(pause)?,
            }
        }
    }

    fn resume(&mut self, pause: Pause) -> Result<(), RunError> {
        match pause {
            Pause::Request(request) => match self.serve(request) {
                Ok(reply) => self.devices.reply = Some(reply),
                Err(failure) => {
                    let otherwise = RunError::Io(io::Error::other(failure.detail.clone()));
                    self.raise(failure, otherwise)?;
                }
            },
            Pause::Console(error) if error.kind() == INTERRUPTED => {
                self.raise(error.into(), RunError::Io(INTERRUPTED.into()))?
            }
            Pause::Console(error) => return Err(error.into()),
            Pause::BlockRead(error) => self.raise(Failure::new(-33, &error), RunError::Block(error))?,
            Pause::BlockWrite(error) => self.raise(Failure::new(-34, &error), RunError::Block(error))?,
            Pause::Feeding(error) => return Err(error),
        }
        Ok(())
    }

    /// Makes the program throw. An image that takes no exceptions ends with `otherwise`.
    fn raise(&mut self, failure: Failure, otherwise: RunError) -> Result<(), RunError> {
        let entry = self.devices.raise_entry.ok_or(otherwise)?;
        (self.devices.request, self.devices.reply) = (None, None);
        let registers = self.vm.registers_mut();
        (registers[0], registers[CODE_REGISTER]) = (entry, failure.code as u16);
        self.services.last_failure = Some(failure);
        Ok(())
    }
}
