//! How far a kernel has come that cannot rebuild itself yet.

use super::suspects::quote;
use crate::hosts::CrashState;
use crate::source::Stream;

const MEANWHILE: &str = "meanwhile:
  bootstrap run                    boots it
  bootstrap test                   tests it
  bootstrap all --watch --stage 1  does so at each save
  bootstrap debug --build stage2   follows it through its source";

pub fn progress(stream: &Stream, crash: &CrashState, cause: &str) -> String {
    let lines = stream.lines().len();
    let reach = match crash.lines_begun {
        0 => format!("it read none of the {lines} lines of its own source, and then"),
        begun if begun == lines => format!("it read all {lines} lines of its own source, and then"),
        begun => {
            format!(
                "it came to line {begun} of the {lines} of its own source,\n{}  and there",
                quote(&crash.line)
            )
        }
    };
    format!("stage 1 is built, but it cannot rebuild itself:\n  {reach}: {cause}\n{MEANWHILE}")
}
