//! The state of a run outside its machine, kept so that the debugger can go back to it.
//! It covers what the program has read. What it has written stays written.

use super::devices::{Devices, Mailbox};
use super::feeder::FeederMark;
use super::files::{Files, Mark};
use super::services::{Connection, Services, SourceService};
use crate::source::{Encoding, SourceLine};
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone)]
pub struct Checkpoint {
    /// What changes only with a request or a new line, and so is often shared with the checkpoint before.
    pub(super) shared: Rc<SharedState>,
    pub(super) input_position: u64,
    left_of_line: usize,
    mailbox: Mailbox,
}

pub(super) struct SharedState {
    line: Option<Arc<SourceLine>>,
    lines_read: u32,
    encoding: Encoding,
    feeder: FeederMark,
    files: Vec<(u16, Mark)>,
    sources: SourceService,
    connection: Option<Connection>,
}

impl Checkpoint {
    /// Saves the state of a run.
    /// `unchanged` is the lasting part of an earlier one, if no request since can have changed that.
    pub(super) fn new(devices: &Devices, services: &Services, unchanged: Option<Rc<SharedState>>) -> Self {
        let console = &devices.console;
        let is_same_line = |shared: &Rc<SharedState>| {
            shared.line.as_ref().map(Arc::as_ptr) == console.line.as_ref().map(Arc::as_ptr)
        };
        let shared = unchanged.filter(is_same_line).unwrap_or_else(|| {
            Rc::new(SharedState {
                line: console.line.clone(),
                lines_read: console.lines_read,
                encoding: console.encoding,
                feeder: devices.feeder.mark(),
                files: services.files.marks(),
                sources: services.sources.clone(),
                connection: services.errors.connection.clone(),
            })
        });
        let input_position = console.input.position;
        let left_of_line = devices.feeder.left_of_line;
        Self { shared, input_position, left_of_line, mailbox: devices.mailbox.clone() }
    }

    pub(super) fn restore(&self, devices: &mut Devices, services: &mut Services) {
        let shared = &*self.shared;
        let console = &mut devices.console;
        console.line = shared.line.clone();
        console.lines_read = shared.lines_read;
        console.encoding = shared.encoding;
        console.input.position = self.input_position;
        devices.feeder.return_to(&shared.feeder);
        devices.feeder.left_of_line = self.left_of_line;
        devices.mailbox = self.mailbox.clone();
        devices.is_hosted = shared.connection.is_some();
        services.files = Files::reopen(&shared.files);
        services.sources = shared.sources.clone();
        services.errors.connection = shared.connection.clone();
    }

    /// The line that the program was interpreting.
    pub fn line(&self) -> Option<&Arc<SourceLine>> {
        self.shared.line.as_ref()
    }

    /// Returns about how many bytes this keeps alive that an earlier one does not.
    pub fn size_beyond(&self, earlier: &Self) -> usize {
        const ALLOCATIONS: usize = 256;
        let shared = &*self.shared;
        let line = shared.line.as_ref().map_or(0, |line| line.text.len());
        let own = size_of::<SharedState>() + size_of_val(&shared.files[..]) + line + ALLOCATIONS;
        let input = self.input_position.saturating_sub(earlier.input_position) as usize;
        let included = shared.sources.size_beyond(&earlier.shared.sources);
        input
            + included
            + size_of::<Mailbox>()
            + if Rc::ptr_eq(&self.shared, &earlier.shared) { 0 } else { own }
    }
}
