//! Runs the Forth tests of a project on images in memory.

mod coverage;
mod dialogue;
mod finding;
mod notes;
mod outline;
mod printed_notes;
mod report;
mod run;
mod verdict;

pub use coverage::{Coverage, Visits};
pub use finding::{FOLDER as TEST_FOLDER, TestSuite};
pub use report::{Failure, FileResult, TestReport};
pub use run::{TestFile, test};
