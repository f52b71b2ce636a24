//! The ports in machine code. Their sources are Forth, which a booted system assembles.

use crate::hosts::booted::{self, Watch};
use crate::hosts::{HostError, Job};
use crate::image::Image;
use crate::image::book::is_book;
use crate::source::{Builtin, Place, Stream};

/// As `ports/pc/layout.fs` has them: the directory's entries, and the bytes that each stands for.
const SLOTS: usize = 128;
const SLOT_SIZE: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    Linux,
    Pc,
}

impl Port {
    pub fn name(self) -> &'static str {
        match self {
            Self::Linux => "linux",
            Self::Pc => "pc",
        }
    }

    /// The file that runs `image`. `system` is the Forth that runs the assembler.
    pub fn join(self, image: &[u8], system: &Image) -> Result<Vec<u8>, HostError> {
        let place = Place::file("the image");
        let too_large =
            |_| place.error(format!("it is too large for {}: the limit is {} bytes", self.name(), u16::MAX));
        let size = u16::try_from(image.len()).map_err(too_large)?;
        let mut stream = Stream::default();
        stream.push(&format!("{size} constant image-size"), &place, None);
        stream.push(&format!("{} constant clips?", is_book(image)), &place, None);
        stream.append(&Builtin, &format!("ports/{}.fs", self.name()))?;
        stream.push("program size @ write-image bye", &place, None);
        let mut file = booted::build(system, &stream, &Job::default(), Watch::default())?.image.to_vec();
        let image_start = file.len();
        file.extend(image);
        if self == Self::Pc {
            file.resize(image_start + SLOTS * SLOT_SIZE, 0);
        }
        Ok(file)
    }
}

/// Returns the bytes of a block that a disk holds.
pub fn block_on_disk(disk: &[u8], block: u16) -> Option<&[u8]> {
    let first_slot = disk.len().checked_sub(SLOTS * SLOT_SIZE)?;
    let entries: &[[u8; 4]] = disk[first_slot.checked_sub(SLOTS * 4)?..first_slot].as_chunks().0;
    let slot = entries.iter().position(|entry| entry[..2] == (block + 1).to_le_bytes())?;
    let length = u16::from_le_bytes([entries[slot][2], entries[slot][3]]);
    Some(&disk[first_slot + slot * SLOT_SIZE..][..length.into()])
}
