//! What is held against a project: that its images are what its sources build, and that its tests pass.

mod host;
mod loaded;
mod references;
mod stacks;
mod testing;
mod verify;

pub use host::Host;
pub use loaded::LoadedCode;
pub use references::{References, Unused, Use};
pub use stacks::{Finding, StackReport, check_stacks};
pub use testing::{
    Coverage, Failure, FileResult, TEST_FOLDER, TestFile, TestReport, TestSuite, Visits, test,
};
pub use verify::{ExtraHost, Problem, Verification, problems_of_records, verify};
