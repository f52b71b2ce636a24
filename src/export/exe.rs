//! An executable that is a copy of this tool with an image after it, and runs that image.
//!
//! A label in the tool's own data says whether an image follows. So the tool starts without looking at its file,
//! and a program that has been cut short does not turn back into the tool.

use crate::image::Image;
use sha2::{Digest, Sha256};
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::unix::fs::FileExt;
use std::path::PathBuf;

const TAG_SIZE: usize = 32;
const NUMBER_SIZE: usize = size_of::<u64>();
const HASH_SIZE: usize = 32;
const LABEL_SIZE: usize = TAG_SIZE + 2 * NUMBER_SIZE + HASH_SIZE;

/// A tag by which it is found, and then the image's offset, length and hash. In the tool those are zero.
static LABEL: [u8; LABEL_SIZE] = {
    let mut label = [0; LABEL_SIZE];
    label.split_at_mut(TAG_SIZE).0.copy_from_slice(b"\x7fforthstrap's image follows at:\0");
    label
};

/// The label as this process's file has it, and not as the compiler knew it.
fn label() -> &'static [u8; LABEL_SIZE] {
    std::hint::black_box(&LABEL)
}

/// Returns the path of the tool's own file. On Linux this is the running file even if that has been moved or replaced.
fn own_file() -> io::Result<PathBuf> {
    let link = PathBuf::from("/proc/self/exe");
    if link.exists() { Ok(link) } else { std::env::current_exe() }
}

pub fn join(image: &[u8]) -> io::Result<Vec<u8>> {
    let mut file = fs::read(own_file()?)?;
    let place = file.windows(LABEL_SIZE).position(|bytes| bytes[0] == label()[0] && bytes == label());
    let place = place.ok_or_else(|| io::Error::other("this copy of the tool is packed or damaged"))?;
    let [offset, length] = [file.len(), image.len()].map(|number| (number as u64).to_le_bytes());
    let facts = [&offset[..], &length, &Sha256::digest(image)].concat();
    file[place + TAG_SIZE..place + LABEL_SIZE].copy_from_slice(&facts);
    file.extend(image);
    Ok(file)
}

/// The image that this process is to run, or `None` if it is the tool.
pub fn joined_image() -> Option<io::Result<Image>> {
    let (offset, rest) = label()[TAG_SIZE..].split_first_chunk()?;
    let (length, hash) = rest.split_first_chunk()?;
    let offset = u64::from_le_bytes(*offset);
    (offset != 0).then(|| read_image(offset, u64::from_le_bytes(*length), hash))
}

fn read_image(offset: u64, length: u64, hash: &[u8]) -> io::Result<Image> {
    let damaged = |how: &str| io::Error::other(format!("this program's file {how}: get a new copy of it"));
    let unreadable =
        |error: io::Error| io::Error::other(format!("cannot read this program's own file: {error}"));
    let file = own_file().and_then(File::open).map_err(unreadable)?;
    let mut image = vec![0; length.min(crate::vm::MEMORY_SIZE as u64) as usize];
    match file.read_exact_at(&mut image, offset) {
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
            Err(damaged("has been cut short or stripped"))
        }
        Err(error) => Err(unreadable(error)),
        Ok(()) if Sha256::digest(&image)[..] != *hash => Err(damaged("is damaged")),
        Ok(()) => Image::new(image).map_err(io::Error::other),
    }
}
