//! The files that each stage is fed.

use crate::source::{Diagnostic, Stream, Tree};

const READER_PRELUDE: &str = "stage0/hosts/reader.fs";
/// A project may have these. The first is read by every host, after that host's own; the second by its booted kernel.
pub const COMMON_PRELUDE: &str = "stage0/hosts/all.fs";
pub const KERNEL_PRELUDE: &str = "stage0/hosts/kernel.fs";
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

/// Whether a project's kernel needs more words before it can read its own source.
pub fn has_kernel_prelude(tree: &dyn Tree) -> bool {
    !is_missing(tree, KERNEL_PRELUDE)
}

/// A host's prelude, followed by the kernel's sources.
pub fn kernel_stream(tree: &dyn Tree, mut prelude: Stream) -> Result<Stream, Diagnostic> {
    for path in [COMMON_PRELUDE].into_iter().chain(KERNEL_SOURCES) {
        if ![COMMON_PRELUDE, METACOMPILER].contains(&path) || !is_missing(tree, path) {
            prelude.append(tree, path)?;
        }
    }
    Ok(prelude)
}

/// What the project's own kernel reads to rebuild itself.
pub fn rebuild_stream(tree: &dyn Tree) -> Result<Stream, Diagnostic> {
    let mut prelude = Stream::load(tree, if has_kernel_prelude(tree) { &[KERNEL_PRELUDE] } else { &[] })?;
    prelude.allow_again();
    kernel_stream(tree, prelude)
}

pub fn reader_stream(tree: &dyn Tree) -> Result<Stream, Diagnostic> {
    kernel_stream(tree, Stream::load(tree, &[READER_PRELUDE])?)
}

pub fn system_stream(tree: &dyn Tree) -> Result<Stream, Diagnostic> {
    Stream::load(tree, &SYSTEM_SOURCES)
}
