//! What the machine's four I/O instructions reach during a run.

use super::floats::serve_at_once;
use super::{Access, Console, Feeder, RunError};
use crate::disk::about;
use crate::image::Dictionary;
use crate::vm::{Exchange, Io};
use std::fs::File;
use std::io::{self, Read};

/// Transfers to this block are requests for host services.
pub const SERVICE_BLOCK: u16 = 0xFFFF;
/// What a read of that block gives when nothing was asked: services are on offer.
pub const ANNOUNCEMENT: u16 = 0x5346;
/// A note of the test harness. A second write brings its bytes and there is no reply, so a kernel with no READ can send one.
const NOTE_REQUEST: u16 = 13;
/// No request is longer, in cells. One that is gets refused for its form.
const MAX_REQUEST: usize = 16;

pub(super) enum Pause {
    /// The program awaits the reply to its request.
    Request,
    Console(io::Error),
    BlockRead(io::Error),
    BlockWrite(io::Error),
    Feeding(RunError),
    /// The program keeps reading, though its input has ended.
    OutOfInput,
}

/// The state of the service block. Both hold cells as they lie on the stack, the top first.
#[derive(Clone, Default)]
pub(super) enum Mailbox {
    #[default]
    Empty,
    Request(Vec<u16>),
    Reply(Vec<u16>),
}

pub(super) struct Devices {
    pub console: Console,
    pub access: Access,
    pub feeder: Feeder,
    /// Whether the program has taken up the services, and so reads its scripts through them.
    pub is_hosted: bool,
    pub mailbox: Mailbox,
    /// Whether it has just written an image.
    pub has_saved: bool,
    pub reads_at_end: u64,
    pub most_reads_at_end: u64,
}

impl Devices {
    fn block_bytes(&mut self, block: u16, limit: usize) -> Result<Vec<u8>, Pause> {
        let Some(path) = self.access.block_path(block) else { return Ok(Vec::new()) };
        self.access.spend(limit as u64).map_err(Pause::Console)?;
        let mut bytes = Vec::new();
        match File::open(&path).and_then(|file| file.take(limit as u64).read_to_end(&mut bytes)) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                Err(Pause::BlockRead(about(&path)(error)))
            }
            _ => Ok(bytes),
        }
    }

    fn is_service(&self, block: u16) -> bool {
        block == SERVICE_BLOCK && !matches!(self.access, Access::Build)
    }
}

impl Io for Devices {
    type Error = Pause;

    fn input(&mut self) -> Result<Option<u8>, Pause> {
        if self.is_hosted {
            return self.console.key().map_err(Pause::Console);
        }
        let byte = self.feeder.next(&mut self.console).map_err(Pause::Feeding)?;
        self.reads_at_end = if byte.is_some() { 0 } else { self.reads_at_end + 1 };
        if self.reads_at_end > self.most_reads_at_end { Err(Pause::OutOfInput) } else { Ok(byte) }
    }

    fn output(&mut self, byte: u8) -> Result<(), Pause> {
        self.console.write(byte).map_err(Pause::Console)
    }

    #[inline(always)]
    fn exchange(&mut self, exchange: &mut Exchange) -> bool {
        self.is_service(exchange.block()) && matches!(self.mailbox, Mailbox::Empty) && serve_at_once(exchange)
    }

    fn read_block(&mut self, block: u16, into: [&mut [u8]; 2]) -> Result<(), Pause> {
        let size = into[0].len() + into[1].len();
        let bytes = match (self.is_service(block), &self.mailbox) {
            (false, _) => self.block_bytes(block, size)?,
            (true, Mailbox::Request(_)) => return Err(Pause::Request),
            (true, Mailbox::Empty) => ANNOUNCEMENT.to_le_bytes().into(),
            (true, Mailbox::Reply(cells)) => {
                let bytes = cells.iter().flat_map(|cell| cell.to_le_bytes()).collect();
                self.mailbox = Mailbox::Empty;
                bytes
            }
        };
        for (to, byte) in into.into_iter().flatten().zip(bytes) {
            *to = byte;
        }
        Ok(())
    }

    fn write_block(&mut self, block: u16, from: [&[u8]; 2]) -> Result<(), Pause> {
        if self.is_service(block) {
            if let Mailbox::Request(request) = &self.mailbox
                && let [NOTE_REQUEST, letter] = request[..]
            {
                self.mailbox = Mailbox::Empty;
                return self.console.note(letter as u8, from.concat()).map_err(Pause::Console);
            }
            let mut bytes = from.into_iter().flatten().copied();
            let cells = std::iter::from_fn(|| Some(u16::from_le_bytes([bytes.next()?, bytes.next()?])));
            self.mailbox = Mailbox::Request(cells.take(MAX_REQUEST).collect());
            return Ok(());
        }
        let Some(path) = self.access.block_path(block) else { return Ok(()) };
        let bytes = from.concat();
        self.access.spend(bytes.len() as u64).map_err(Pause::Console)?;
        self.has_saved |= block == 0 && self.is_hosted && Dictionary::read(&bytes).is_ok();
        self.access.replace(&path, &bytes).map_err(Pause::BlockWrite)
    }
}
