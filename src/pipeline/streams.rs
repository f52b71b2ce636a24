//! The files that each stage is fed.

use crate::source::{Diagnostic, Stream, Tree};

const READER_PRELUDE: &str = "stage0/hosts/reader.fs";
/// A kernel of another design need not have one.
const METACOMPILER: &str = "stage0/metacompiler.fs";
pub const KERNEL_SOURCES: [&str; 4] =
    ["stage0/assembler.fs", METACOMPILER, "stage0/kernel.fs", "stage0/save-kernel.fs"];
pub const SYSTEM_SOURCES: [&str; 2] = ["stage0/bootstrap.fs", "stage0/save-system.fs"];

/// Whether a project is more than a kernel.
pub fn has_system(tree: &dyn Tree) -> bool {
    !is_missing(tree, SYSTEM_SOURCES[0])
}

fn is_missing(tree: &dyn Tree, path: &str) -> bool {
    matches!(tree.read(path), Ok(None))
}

/// A host's prelude, followed by the kernel's sources.
pub fn kernel_stream(tree: &dyn Tree, mut prelude: Stream) -> Result<Stream, Diagnostic> {
    for path in KERNEL_SOURCES {
        if path != METACOMPILER || !is_missing(tree, path) {
            prelude.append(tree, path)?;
        }
    }
    Ok(prelude)
}

pub fn reader_stream(tree: &dyn Tree) -> Result<Stream, Diagnostic> {
    kernel_stream(tree, Stream::load(tree, &[READER_PRELUDE])?)
}

pub fn system_stream(tree: &dyn Tree) -> Result<Stream, Diagnostic> {
    Stream::load(tree, &SYSTEM_SOURCES)
}
