//! What the machine's four I/O instructions reach during a run.

use super::{Console, Feeder, RunError, Script};
use crate::disk::{about, write_atomically};
use crate::vm::Io;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

/// Transfers to this block are requests for host services.
const SERVICE_BLOCK: u16 = 0xFFFF;
/// What a read of that block gives when nothing was asked: services are on offer.
const ANNOUNCEMENT: u16 = 0x5346;

pub(super) enum Pause {
    /// The program awaits the reply to this request, top of its stack first.
    Request(Vec<u16>),
    Console(io::Error),
    BlockRead(io::Error),
    BlockWrite(io::Error),
    Feeding(RunError),
}

pub(super) struct Devices {
    pub console: Console,
    pub blocks: PathBuf,
    pub feeder: Feeder,
    /// Whether the program has taken up the services, and so reads its scripts through them.
    pub is_hosted: bool,
    pub request: Option<Vec<u16>>,
    pub reply: Option<Vec<u16>>,
}

impl Devices {
    pub fn new(console: Console, blocks: PathBuf, scripts: Vec<Script>) -> Self {
        Self { console, blocks, feeder: Feeder::new(scripts), is_hosted: false, request: None, reply: None }
    }

    fn block_bytes(&mut self, block: u16, limit: usize) -> Result<Vec<u8>, Pause> {
        if block == SERVICE_BLOCK {
            if let Some(request) = self.request.take() {
                return Err(Pause::Request(request));
            }
            let reply = self.reply.take().unwrap_or_else(|| vec![ANNOUNCEMENT]);
            return Ok(reply.into_iter().flat_map(u16::to_le_bytes).collect());
        }
        let (path, mut bytes) = (self.block_path(block), Vec::new());
        match File::open(&path).and_then(|file| file.take(limit as u64).read_to_end(&mut bytes)) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                Err(Pause::BlockRead(about(&path)(error)))
            }
            _ => Ok(bytes),
        }
    }

    fn block_path(&self, block: u16) -> PathBuf {
        self.blocks.join(format!("block{block}.bin"))
    }
}

impl Io for Devices {
    type Error = Pause;

    fn input(&mut self) -> Result<Option<u8>, Pause> {
        match self.is_hosted {
            true => self.console.key().map_err(Pause::Console),
            false => self.feeder.next(&mut self.console).map_err(Pause::Feeding),
        }
    }

    fn output(&mut self, byte: u8) -> Result<(), Pause> {
        self.console.write(byte).map_err(Pause::Console)
    }

    fn read_block(&mut self, block: u16, into: [&mut [u8]; 2]) -> Result<(), Pause> {
        let bytes = self.block_bytes(block, into[0].len() + into[1].len())?;
        into.into_iter().flatten().zip(bytes).for_each(|(to, byte)| *to = byte);
        Ok(())
    }

    fn write_block(&mut self, block: u16, from: [&[u8]; 2]) -> Result<(), Pause> {
        let bytes = from.concat();
        if block != SERVICE_BLOCK {
            return write_atomically(&self.block_path(block), &bytes).map_err(Pause::BlockWrite);
        }
        self.request = Some(bytes.as_chunks().0.iter().map(|&cell| u16::from_le_bytes(cell)).collect());
        Ok(())
    }
}
