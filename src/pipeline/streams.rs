//! The files that each stage is fed.

use crate::source::{SourceError, Stream, Tree};

const READER_PRELUDE: &str = "stage0/hosts/reader.fs";
pub const KERNEL_SOURCES: [&str; 4] =
    ["stage0/assembler.fs", "stage0/metacompiler.fs", "stage0/kernel.fs", "stage0/save-kernel.fs"];
pub const SYSTEM_SOURCES: [&str; 2] = ["stage0/bootstrap.fs", "stage0/save-system.fs"];

/// A host's prelude, followed by the kernel's sources.
pub fn kernel_stream(tree: &dyn Tree, mut prelude: Stream) -> Result<Stream, SourceError> {
    for path in KERNEL_SOURCES {
        prelude.append(tree, path)?;
    }
    Ok(prelude)
}

pub fn reader_stream(tree: &dyn Tree) -> Result<Stream, SourceError> {
    kernel_stream(tree, Stream::load(tree, &[READER_PRELUDE])?)
}

pub fn system_stream(tree: &dyn Tree) -> Result<Stream, SourceError> {
    Stream::load(tree, &SYSTEM_SOURCES)
}
