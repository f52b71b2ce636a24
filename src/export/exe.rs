//! An executable that is a copy of this tool with an image in its data, and runs that image.
//!
//! The loader maps the image with the rest of the program. So the program never reads its own file, and `strip` keeps it whole.

use crate::disk::note_input;
use crate::image::Image;
use crate::vm::MEMORY_SIZE;
use sha2::{Digest, Sha256};
use std::fs;
use std::io;
use std::path::PathBuf;
use std::process::Command;

const TAG_SIZE: usize = 32;
const HASH_SIZE: usize = 32;
const HEAD_SIZE: usize = TAG_SIZE + HASH_SIZE + size_of::<u32>();
const SLOT_SIZE: usize = HEAD_SIZE + MEMORY_SIZE;

/// The length that the tool itself has in its slot. It is not 0, which is what damage most often leaves.
const NO_IMAGE: u32 = 0x7700_1277;

/// A tag by which it is found, and then the image's hash, length and bytes.
static SLOT: [u8; SLOT_SIZE] = {
    let mut slot = [0; SLOT_SIZE];
    slot.split_at_mut(HEAD_SIZE)
        .0
        .split_at_mut(TAG_SIZE + HASH_SIZE)
        .1
        .copy_from_slice(&NO_IMAGE.to_le_bytes());
    slot.split_at_mut(TAG_SIZE).0.copy_from_slice(b"\x7fforthstrap keeps an image here\0");
    slot
};

/// The slot as this process's file has it, and not as the compiler knew it.
fn slot() -> &'static [u8; SLOT_SIZE] {
    std::hint::black_box(&SLOT)
}

/// Returns the path of the tool's own file. On Linux this is the running file even if that has been moved or replaced.
fn own_file() -> io::Result<PathBuf> {
    let link = PathBuf::from("/proc/self/exe");
    if link.exists() { Ok(link) } else { std::env::current_exe() }
}

pub fn join(image: &Image) -> io::Result<Vec<u8>> {
    let own = own_file()?;
    note_input(&fs::File::open(&own)?);
    let mut file = fs::read(own)?;
    let place = file.windows(SLOT_SIZE).position(|bytes| bytes[0] == slot()[0] && bytes == slot());
    let place = place.ok_or_else(|| io::Error::other("this copy of the tool is packed or damaged"))?;
    let contents = [&Sha256::digest(&image[..])[..], &(image.len() as u32).to_le_bytes(), image].concat();
    file[place + TAG_SIZE..][..contents.len()].copy_from_slice(&contents);
    if cfg!(target_os = "macos") { signed(&file) } else { Ok(file) }
}

/// macOS kills a program whose bytes have changed since it was signed.
fn signed(program: &[u8]) -> io::Result<Vec<u8>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("program");
    fs::write(&path, program)?;
    let why = match Command::new("codesign").args(["--force", "--sign", "-"]).arg(&path).output() {
        Ok(output) if output.status.success() => return fs::read(&path),
        Ok(output) => String::from_utf8_lossy(&output.stderr).trim().to_string(),
        Err(error) => error.to_string(),
    };
    Err(io::Error::other(format!("macOS runs only a signed program, and `codesign` failed: {why}")))
}

/// The image that this process is to run, or `None` if it is the tool.
pub fn joined_image() -> Option<io::Result<Image>> {
    let (hash, rest) = slot()[TAG_SIZE..].split_first_chunk::<HASH_SIZE>()?;
    let (length, room) = rest.split_first_chunk()?;
    let length = u32::from_le_bytes(*length) as usize;
    if length == NO_IMAGE as usize && *hash == [0; HASH_SIZE] {
        return None;
    }
    Some(match room.get(..length) {
        Some(image) if Sha256::digest(image)[..] == *hash => {
            Image::new(image.to_vec()).map_err(io::Error::other)
        }
        _ => Err(io::Error::other("this program's file is damaged: get a new copy of it")),
    })
}
