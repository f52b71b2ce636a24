//! Runs a machine against its devices, and turns trouble into exceptions where the image takes them.

use super::devices::{Devices, Pause};
use super::failure::{Failure, RunError};
use super::services::Services;
use super::terminal::INTERRUPTED;
use super::{Console, Script, Throw};
use crate::source::Place;
use crate::vm::{Engine, Fault, Machine, Stop, Vm};
use std::io;
use std::path::PathBuf;

/// Output is flushed and Ctrl-C is noticed after this many instructions.
const SLICE: u64 = 10_000_000;

pub struct Setup {
    pub machine: Machine,
    pub engine: Engine,
    pub console: Console,
    pub scripts: Vec<Script>,
    pub blocks: PathBuf,
    pub max_steps: Option<u64>,
}

pub struct Runner {
    vm: Vm,
    devices: Devices,
    services: Services,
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

    pub fn vm_mut(&mut self) -> &mut Vm {
        &mut self.vm
    }

    pub fn console(&mut self) -> &mut Console {
        &mut self.devices.console
    }

    /// The line that the program is interpreting.
    pub fn place(&self) -> Option<&Place> {
        self.services.sources.place.as_ref().or(self.fed_place())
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

    pub fn flush(&mut self) -> io::Result<()> {
        self.devices.console.flush()
    }

    /// Executes this many instructions, unless the machine halts first.
    pub fn advance(&mut self, steps: u64) -> Result<Option<u8>, RunError> {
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
                    if !is_wild || self.raise(Failure::new(Throw::INVALID_ADDRESS, hint)).is_err() {
                        return Ok(Some(status));
                    }
                }
                Stop::Fault(Fault::StepLimit { .. }) if limit < self.max_steps => return Ok(None),
                Stop::Fault(Fault::StepLimit { .. }) => return Err(RunError::StepLimit(limit)),
                Stop::Fault(fault) => {
                    self.raise(Throw::DIVISION_BY_ZERO.into()).map_err(|_| RunError::Fault(fault))?
                }
                Stop::Io(pause) => self.resume(pause)?,
            }
        }
    }

    fn resume(&mut self, pause: Pause) -> Result<(), RunError> {
        let failure = match pause {
            Pause::Request(request) => match self.serve(request) {
                Ok(()) => return Ok(()),
                Err(Failure { unwritable: Some(error), .. }) => return Err(error.into()),
                Err(failure) => failure,
            },
            Pause::Console(error) if error.kind() == INTERRUPTED => error.into(),
            Pause::Console(error) => return Err(error.into()),
            Pause::BlockRead(error) => Failure::new(Throw::BLOCK_READ, error),
            Pause::BlockWrite(error) => Failure::new(Throw::BLOCK_WRITE, error),
            Pause::Feeding(error) => return Err(error),
        };
        self.raise(failure).map_err(|failure| RunError::Crash(failure.to_string()))
    }

    fn serve(&mut self, request: Vec<u16>) -> Result<(), Failure> {
        let Devices { console, feeder, .. } = &mut self.devices;
        self.devices.reply = Some(self.services.serve(request, &mut self.vm, console, feeder)?);
        self.devices.is_hosted = self.services.errors.is_connected();
        Ok(())
    }

    fn raise(&mut self, failure: Failure) -> Result<(), Failure> {
        (self.devices.request, self.devices.reply) = (None, None);
        self.services.errors.raise(failure, &mut self.vm)
    }
}
