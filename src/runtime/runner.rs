//! Runs a machine against its devices, and turns trouble into exceptions where the image takes them.

use super::checkpoint::{Checkpoint, SharedState};
use super::console::INTERRUPTED;
use super::devices::{Devices, Mailbox, Pause};
use super::failure::{Exception, RunError};
use super::halts::{Halt, judge_halt};
use super::services::Services;
use super::unsaved::{heap_warning, other_warnings};
use super::{Console, Feeder, Setup, Throw};
use crate::image::Image;
use crate::source::{Diagnostic, Place, SourceLine};
use crate::vm::{Fault, Machine, Stop, Vm};
use std::io;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

/// Output is flushed and Ctrl-C is noticed after this many instructions.
const SLICE: u64 = 10_000_000;

pub struct Runner {
    vm: Vm,
    devices: Devices,
    services: Services,
    max_steps: u64,
    /// Whether there has been a Ctrl-C that the program has given no sign of taking.
    is_interrupted: bool,
    /// The part of the last checkpoint that the next can share.
    unchanged: Option<Rc<SharedState>>,
}

/// What came of running for a while.
enum Advance {
    AtLimit,
    Served,
    Raised,
    Halted(u8),
}

/// A way to run the machine up to a limit.
trait Drive: FnMut(&mut Vm, &mut Devices, u64) -> Stop<Pause> {}

impl<F: FnMut(&mut Vm, &mut Devices, u64) -> Stop<Pause>> Drive for F {}

impl Runner {
    pub fn new(setup: Setup) -> Self {
        Self {
            vm: setup.image.start(setup.engine),
            devices: Devices {
                console: setup.console,
                access: setup.access,
                feeder: Feeder::new(setup.scripts),
                is_hosted: false,
                mailbox: Mailbox::Empty,
                has_saved: false,
                reads_at_end: 0,
                most_reads_at_end: setup.image.most_reads_at_end(),
            },
            services: Services::new(setup.arguments, setup.sources, setup.provided),
            max_steps: setup.max_steps.unwrap_or(u64::MAX),
            is_interrupted: false,
            unchanged: None,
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

    pub fn step_limit(&self) -> u64 {
        self.max_steps
    }

    /// The line that the program is interpreting.
    pub fn place(&self) -> Option<&Place> {
        self.devices.console.line.as_ref().map(|line| &line.place)
    }

    /// Returns the exception that the system has reported, if one has ended the run.
    pub fn uncaught(&self) -> Option<Diagnostic> {
        let uncaught = self.services.errors.uncaught.as_ref()?;
        Some(uncaught.diagnostic(self.machine(), self.devices.console.line.as_deref()))
    }

    /// The line that an image without services was last fed.
    pub fn fed_place(&self) -> Option<&Place> {
        self.devices.feeder.place()
    }

    /// Returns the image that the program has written to block 0, if any.
    pub fn written_image(&self) -> Option<Image> {
        Image::new(std::fs::read(self.devices.access.block_path(0)?).ok()?).ok()
    }

    pub fn source_files(&self) -> Vec<PathBuf> {
        self.services.sources.files_on_disk()
    }

    /// Whether the program has come as far as its last script.
    pub fn has_taken_all_scripts(&self) -> bool {
        self.devices.feeder.has_taken_all()
    }

    /// Runs to the end, and returns the status of HALT.
    pub fn run(&mut self) -> Result<u8, RunError> {
        self.run_by(Vm::run)
    }

    /// Runs to the end on the plain engine, showing the machine to `observe` before each instruction.
    pub fn run_observed(&mut self, mut observe: impl FnMut(&Machine)) -> Result<u8, RunError> {
        self.run_by(|vm: &mut Vm, devices: &mut Devices, limit| {
            vm.run_watched(devices, limit, |machine| {
                observe(machine);
                true
            })
        })
    }

    /// Runs to the end, and shows `note` the machine whenever the program goes on with another line.
    /// It ends in an error if `is_cancelled` says so.
    pub fn run_by_lines(
        &mut self,
        is_cancelled: impl Fn() -> bool,
        mut note: impl FnMut(&Machine, &Arc<SourceLine>),
    ) -> Result<u8, RunError> {
        let mut last: Option<Arc<SourceLine>> = None;
        self.run_by(|vm: &mut Vm, devices: &mut Devices, limit| {
            if let Some(line) = devices
                .console
                .line
                .as_ref()
                .filter(|line| last.as_ref().is_none_or(|last| !Arc::ptr_eq(last, line)))
            {
                note(vm.machine(), line);
                last = Some(Arc::clone(line));
            }
            if is_cancelled() {
                Stop::Io(Pause::Feeding(RunError::Crash("cancelled".into())))
            } else {
                vm.run(devices, limit)
            }
        })
    }

    fn run_by(&mut self, mut drive: impl Drive) -> Result<u8, RunError> {
        let mut limit = 0;
        loop {
            if self.machine().steps >= limit {
                limit = self.machine().steps.saturating_add(SLICE);
                self.flush()?;
            }
            match self.advance(limit, &mut drive) {
                Ok(Advance::Halted(status)) => return self.finish(Ok(status)),
                Err(error) => return self.finish(Err(error)),
                Ok(_) => {}
            }
        }
    }

    /// Runs to the end, and hands the whole runner to `watch` before each instruction.
    pub fn run_watched(
        &mut self,
        mut watch: impl FnMut(&mut Self) -> io::Result<()>,
    ) -> Result<u8, RunError> {
        loop {
            watch(self)?;
            if let Some(outcome) = self.step().transpose() {
                return self.finish(outcome);
            }
        }
    }

    /// Executes one instruction, or raises an exception in its place. Returns the status if that is the end.
    pub fn step(&mut self) -> Result<Option<u8>, RunError> {
        let limit = self.machine().steps + 1;
        loop {
            match self.advance(limit, Vm::run)? {
                Advance::Served => {}
                Advance::AtLimit | Advance::Raised => return Ok(None),
                Advance::Halted(status) => return Ok(Some(status)),
            }
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.devices.console.flush()
    }

    /// Warns of all that a run has left at its end, and that an image of its dictionary would lack.
    pub fn warn_of_unsaved(&mut self) -> io::Result<()> {
        self.warn_of_heap()?;
        let open: Vec<String> =
            self.services.files.marks().iter().map(|(_, mark)| mark.spec.name.clone()).collect();
        let warnings = other_warnings(self.machine(), &open).concat();
        self.devices.console.write_error(warnings.as_bytes())
    }

    /// Warns if an image that is taken now would lack data that the program has in the heap.
    fn warn_of_heap(&mut self) -> io::Result<()> {
        match heap_warning(self.machine()) {
            Some(warning) => self.devices.console.write_error(warning.as_bytes()),
            None => Ok(()),
        }
    }

    pub fn checkpoint(&mut self) -> Checkpoint {
        let checkpoint = Checkpoint::new(&self.devices, &self.services, self.unchanged.take());
        self.unchanged = Some(Rc::clone(&checkpoint.shared));
        checkpoint
    }

    pub fn keep_input_from(&mut self, checkpoint: &Checkpoint) {
        self.devices.console.input.kept_from = checkpoint.input_position;
    }

    pub fn return_to(&mut self, checkpoint: &Checkpoint) {
        checkpoint.restore(&mut self.devices, &mut self.services);
        self.services.errors.forget_reporting();
        self.unchanged = None;
    }

    fn finish(&mut self, outcome: Result<u8, RunError>) -> Result<u8, RunError> {
        self.flush()?;
        outcome
    }

    fn advance(&mut self, limit: u64, mut drive: impl Drive) -> Result<Advance, RunError> {
        if self.devices.console.take_interrupt() {
            return self.interrupt();
        }
        self.services.errors.check_reporting(self.vm.machine())?;
        let limit = limit.min(self.max_steps);
        let stop = drive(&mut self.vm, &mut self.devices, limit);
        self.notice_saving()?;
        match stop {
            Stop::Halt(status) => self.halt(status),
            Stop::Fault(Fault::StepLimit { .. }) if limit < self.max_steps => Ok(Advance::AtLimit),
            Stop::Fault(Fault::StepLimit { .. }) => Err(RunError::StepLimit(limit)),
            Stop::Fault(fault) if !self.devices.is_hosted => Err(RunError::Fault(fault)),
            Stop::Fault(_) => self.raise(Throw::DIVISION_BY_ZERO.into()),
            Stop::Io(Pause::Request) => match self.serve() {
                Ok(()) => Ok(Advance::Served),
                Err(Exception { unwritable: Some(error), .. }) => Err(error.into()),
                Err(failure) => self.raise(failure),
            },
            Stop::Io(Pause::Console(error)) if error.kind() == INTERRUPTED => self.raise(error.into()),
            Stop::Io(Pause::Console(error)) => Err(error.into()),
            Stop::Io(Pause::BlockRead(error)) => self.raise(Exception::new(Throw::BLOCK_READ, error)),
            Stop::Io(Pause::BlockWrite(error)) => self.raise(Exception::new(Throw::BLOCK_WRITE, error)),
            Stop::Io(Pause::Feeding(error)) => Err(error),
            Stop::Io(Pause::OutOfInput) => Ok(Advance::Halted(0)),
        }
    }

    fn notice_saving(&mut self) -> io::Result<()> {
        if self.devices.has_saved {
            self.devices.has_saved = false;
            self.warn_of_heap()?;
        }
        Ok(())
    }

    fn interrupt(&mut self) -> Result<Advance, RunError> {
        let has_answered = std::mem::take(&mut self.devices.console.is_in_use);
        if self.is_interrupted && !has_answered {
            return Err(RunError::Crash("interrupted again, and the program does not answer".into()));
        }
        self.is_interrupted = true;
        self.raise(Throw::INTERRUPTED.into())
    }

    fn halt(&mut self, status: u8) -> Result<Advance, RunError> {
        let Some(connection) = &self.services.errors.connection else { return Ok(Advance::Halted(status)) };
        match judge_halt(self.vm.machine(), &connection.image) {
            Halt::Meant => Ok(Advance::Halted(status)),
            Halt::Wild => self.raise(Exception::new(
                Throw::INVALID_ADDRESS,
                "a wild jump, from a bad xt or an unbalanced >r",
            )),
            Halt::Damaged(cause) => Err(RunError::damaged(&cause)),
            Halt::Doubtful(warning) => {
                self.devices.console.write_error(format!("warning: {warning}\n").as_bytes())?;
                Ok(Advance::Halted(status))
            }
        }
    }

    fn serve(&mut self) -> Result<(), Exception> {
        if let Mailbox::Request(request) = std::mem::take(&mut self.devices.mailbox) {
            if Services::has_state(&request) {
                self.unchanged = None;
            }
            self.devices.mailbox =
                Mailbox::Reply(self.services.serve(request, &mut self.vm, &mut self.devices)?);
        }
        self.devices.is_hosted = self.services.errors.connection.is_some();
        Ok(self.notice_saving()?)
    }

    fn raise(&mut self, failure: Exception) -> Result<Advance, RunError> {
        self.devices.mailbox = Mailbox::Empty;
        self.services.errors.raise(failure, &mut self.vm)?;
        Ok(Advance::Raised)
    }
}
