//! Runs a machine against its devices, and turns trouble into exceptions where the image takes them.

use super::devices::{Devices, Pause};
use super::failure::Failure;
use super::services::Services;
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
                self.resume(Pause::Console(INTERRUPTED.into()))?;
            }
            match self.vm.run(&mut self.devices, limit) {
                Stop::Halt(status) => {
                    // No Forth means `pc halt,`, but that is what a jump into empty memory finds.
                    let is_wild = self.machine().byte(self.machine().registers[0].wrapping_sub(1)) == 0;
                    let hint = "a wild jump, from a bad xt or an unbalanced >r";
                    if !is_wild || self.raise(Failure::new(-9, hint)).is_none() {
                        return Ok(Some(status));
                    }
                }
                Stop::Fault(Fault::StepLimit { .. }) if limit < self.max_steps => return Ok(None),
                Stop::Fault(Fault::StepLimit { .. }) => return Err(RunError::StepLimit(limit)),
                Stop::Fault(fault) => self.raise(Failure::new(-10, "")).ok_or(RunError::Fault(fault))?,
                Stop::Io(pause) => self.resume(pause)?,
            }
        }
    }

    fn resume(&mut self, pause: Pause) -> Result<(), RunError> {
        let failure = match pause {
            Pause::Request(request) => match self.serve(request) {
                Ok(reply) => {
                    self.devices.reply = Some(reply);
                    return Ok(());
                }
                Err(Failure { unwritable: Some(error), .. }) => return Err(error.into()),
                Err(failure) => failure,
            },
            Pause::Console(error) if error.kind() == INTERRUPTED => error.into(),
            Pause::Console(error) => return Err(error.into()),
            Pause::BlockRead(error) => Failure::new(-33, error),
            Pause::BlockWrite(error) => Failure::new(-34, error),
            Pause::Feeding(error) => return Err(error),
        };
        let message = failure.to_string();
        self.raise(failure).ok_or(RunError::Crash(message))
    }

    /// Makes the program throw. Gives `None` if the image takes no exceptions.
    fn raise(&mut self, failure: Failure) -> Option<()> {
        let entry = self.devices.raise_entry?;
        (self.devices.request, self.devices.reply) = (None, None);
        let registers = self.vm.registers_mut();
        (registers[0], registers[CODE_REGISTER]) = (entry, failure.code as u16);
        self.services.last_failure = Some(failure);
        Some(())
    }
}
