//! What is held against a project: that its images are what its sources build, and that its tests pass.

mod host;
mod testing;
mod verify;

pub use host::Host;
pub use testing::{Failure, FileResult, TestReport, test};
pub use verify::{Verification, Witness, verify};
