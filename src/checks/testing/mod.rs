//! Runs the Forth tests of a project on images in memory.

mod results;
mod run;

pub use results::{Failure, FileResult, TestReport};
pub use run::test;
