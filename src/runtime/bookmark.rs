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
pub struct Bookmark {
    /// What changes only with a request or a new line, and so is often shared with the bookmark before.
    pub(super) lasting: Rc<Lasting>,
    pub(super) input_position: u64,
    left_of_line: usize,
    mailbox: Mailbox,
}

pub(super) struct Lasting {
    line: Option<Arc<SourceLine>>,
    lines_read: u32,
    encoding: Encoding,
    feeder: FeederMark,
    files: Vec<(u16, Mark)>,
    sources: SourceService,
    connection: Option<Connection>,
}

impl Bookmark {
    /// `unchanged` is the lasting part of an earlier one, if no request since can have changed that.
    pub(super) fn new(devices: &Devices, services: &Services, unchanged: Option<Rc<Lasting>>) -> Self {
        let console = &devices.console;
        let is_same_line = |lasting: &Rc<Lasting>| {
            lasting.line.as_ref().map(Arc::as_ptr) == console.line.as_ref().map(Arc::as_ptr)
        };
        let lasting = unchanged.filter(is_same_line).unwrap_or_else(|| {
            Rc::new(Lasting {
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
        Self { lasting, input_position, left_of_line, mailbox: devices.mailbox.clone() }
    }

    pub(super) fn restore(&self, devices: &mut Devices, services: &mut Services) {
        let lasting = &*self.lasting;
        let console = &mut devices.console;
        console.line = lasting.line.clone();
        console.lines_read = lasting.lines_read;
        console.encoding = lasting.encoding;
        console.input.position = self.input_position;
        devices.feeder.return_to(&lasting.feeder);
        devices.feeder.left_of_line = self.left_of_line;
        devices.mailbox = self.mailbox.clone();
        devices.is_hosted = lasting.connection.is_some();
        services.files = Files::reopen(&lasting.files);
        services.sources = lasting.sources.clone();
        services.errors.connection = lasting.connection.clone();
    }

    /// The line that the program was interpreting.
    pub fn line(&self) -> Option<&Arc<SourceLine>> {
        self.lasting.line.as_ref()
    }

    /// About how many bytes this keeps alive that an earlier one does not.
    pub fn size_beyond(&self, earlier: &Self) -> usize {
        const ALLOCATIONS: usize = 256;
        let lasting = &*self.lasting;
        let line = lasting.line.as_ref().map_or(0, |line| line.text.len());
        let own = size_of::<Lasting>() + size_of_val(&lasting.files[..]) + line + ALLOCATIONS;
        let input = self.input_position.saturating_sub(earlier.input_position) as usize;
        let included = lasting.sources.size_beyond(&earlier.lasting.sources);
        input
            + included
            + size_of::<Mailbox>()
            + if Rc::ptr_eq(&self.lasting, &earlier.lasting) { 0 } else { own }
    }
}
