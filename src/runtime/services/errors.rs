//! Throwing into a program, and putting its errors into words.

use super::mistakes::structure_mistake;
use crate::image::format::END_CELL;
use crate::image::{Role, printable, registers_of};
use crate::runtime::failure::{Exception, RunError};
use crate::runtime::requests::{Reply, Span, flag, requests};
use crate::runtime::uncaught::Uncaught;
use crate::runtime::{Console, Throw};
use crate::source::{SourceLine, StructureMistake};
use crate::vm::{Machine, Vm};
use std::io;
use std::rc::Rc;
use std::sync::Arc;

/// How much of the code at the raise entry must be as it was for a throw to go there.
const CHECKED_CODE: u16 = 32;
/// A report takes far fewer instructions than this, unless the dictionary that it walks is damaged.
const MAX_REPORT: u64 = 300_000_000;
const MAX_REPORT_REQUESTS: u32 = 6;
/// This many throws from outside in a row, each within a few instructions of the last, are no program's doing.
const MAX_RAPID_RAISES: u32 = 100;
const RAPID: u64 = 40;

requests! {
    0 => Hello { raise_entry: u16 },
    1 => ToStderr { to_stderr: bool },
    7 => Explain { code: u16, buffer: Span },
}

/// What the host knows of a program that has taken up its services.
#[derive(Clone)]
pub struct Connection {
    /// Where it takes exceptions from outside, what code is there, and the register that carries the number.
    entry: u16,
    code: Rc<[u8]>,
    register: usize,
    /// The dictionary as it was then.
    pub image: Rc<[u8]>,
}

#[derive(Clone, Copy)]
struct ErrorReport {
    start: u64,
    requests: u32,
}

#[derive(Default)]
pub struct Errors {
    pub connection: Option<Connection>,
    last: Option<Exception>,
    /// The exception that the system has last reported.
    pub(in crate::runtime) uncaught: Option<Uncaught>,
    /// What the open definition lacks, from when a report asks for the cause until it asks for advice.
    pub(super) mistake: Option<StructureMistake>,
    /// The report of an error that is being printed.
    report: Option<ErrorReport>,
    last_raise: u64,
    rapid_raises: u32,
}

impl Errors {
    pub(super) fn serve(
        &mut self,
        request: Request,
        vm: &mut Vm,
        lines: &[Arc<SourceLine>],
        console: &mut Console,
    ) -> Reply {
        let machine = vm.machine();
        Ok(match request {
            Request::Hello { raise_entry: entry } => {
                let code = machine.bytes(entry, CHECKED_CODE).into();
                let image = machine.bytes(0, machine.cell(END_CELL as u16)).into();
                let register = registers_of(&machine.memory[..]).number(Role::X);
                self.connection = Some(Connection { entry, code, register, image });
                vec![flag(console.is_terminal)]
            }
            Request::ToStderr { to_stderr } => {
                // A report that starts while one is under way means that the first has failed.
                if to_stderr {
                    self.note_report(machine, console)?;
                } else {
                    self.report = None;
                }
                console.write_to_stderr(to_stderr)?;
                vec![]
            }
            Request::Explain { code, buffer } => {
                self.note_report(machine, console)?;
                let throw = Throw(code as i16);
                let failure = self.last.take().filter(|failure| failure.throw == throw);
                let mut cause = failure.unwrap_or(throw.into()).to_string();
                if console.is_on_stderr {
                    self.mistake = structure_mistake(throw, machine, lines);
                    if let Some(mistake) = &self.mistake {
                        cause.clone_from(&mistake.cause);
                    }
                    self.uncaught = Some(Uncaught {
                        explained: Some((throw, printable(cause.as_bytes()))),
                        ..Uncaught::default()
                    });
                }
                vec![buffer.fill(vm, cause.as_bytes())]
            }
        })
    }

    /// Makes the program throw, or ends the run if it takes no exceptions or is too damaged to.
    pub(in crate::runtime) fn raise(&mut self, failure: Exception, vm: &mut Vm) -> Result<(), RunError> {
        let Some(connection) = &self.connection else { return Err(RunError::Crash(failure.to_string())) };
        let steps = vm.machine().steps;
        let is_rapid = steps.abs_diff(self.last_raise) < RAPID;
        self.last_raise = steps;
        self.rapid_raises = if is_rapid { self.rapid_raises + 1 } else { 0 };
        let is_intact = vm.machine().bytes(connection.entry, CHECKED_CODE) == *connection.code;
        let fails_in_report = self.report.is_some() && failure.throw != Throw::INTERRUPTED;
        self.report = None;
        if !is_intact || fails_in_report || self.rapid_raises > MAX_RAPID_RAISES {
            return Err(RunError::damaged(&failure.to_string()));
        }
        let registers = vm.registers_mut();
        registers[0] = connection.entry;
        registers[connection.register] = failure.throw.0 as u16;
        self.last = Some(failure);
        Ok(())
    }

    /// Counts a request that is made for a report. One that fails, and is reported in turn, makes ever more.
    pub(super) fn note_report(&mut self, machine: &Machine, console: &Console) -> Result<(), Exception> {
        if console.is_on_stderr {
            let report = self.report.get_or_insert(ErrorReport { start: machine.steps, requests: 0 });
            report.requests += 1;
            if report.requests > MAX_REPORT_REQUESTS {
                return Err(Exception::new(Throw::ABORTED, "reporting an error has caused another"));
            }
        }
        Ok(())
    }

    /// Ends a run whose report of an error does not end.
    pub(in crate::runtime) fn check_reporting(&self, machine: &Machine) -> Result<(), RunError> {
        match self.report {
            Some(report) if machine.steps.saturating_sub(report.start) > MAX_REPORT => {
                Err(RunError::damaged("the report of an error does not end"))
            }
            _ => Ok(()),
        }
    }

    pub(in crate::runtime) fn forget_reporting(&mut self) {
        self.report = None;
    }

    /// Ends a reply with an I/O result. After a failure the other results stay zero.
    pub(super) fn with_ior(&mut self, results: io::Result<Vec<u16>>) -> Vec<u16> {
        match results {
            Ok(results) => [results, vec![0]].concat(),
            Err(error) => {
                let failure = Exception::from(error);
                let ior = failure.throw.0 as u16;
                self.last = Some(failure);
                vec![ior]
            }
        }
    }
}
