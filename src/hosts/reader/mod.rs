//! The reader: the smallest Forth that can run the stream.
//!
//! It compiles `: … ;` to machine code and runs that on the VM. A word that parses
//! or compiles is a HALT at an address of its own, which calls back into Rust.

mod code;
mod control;
mod interpreter;
mod words;

use super::{Built, HostError, Job};
use crate::source::Stream;
use interpreter::{Outcome, Reader};

pub fn build(stream: &Stream, job: &Job) -> Result<Built, HostError> {
    let mut reader = Reader::new(stream, job.engine, job.step_limit(super::READER_STEP_LIMIT));
    define_words(&mut reader)?;
    while reader.next_line_at_top()? {
        reader.interpret_line()?;
    }
    Ok(reader.finish()?)
}

fn define_words(reader: &mut Reader) -> Outcome {
    for (name, when, body) in words::primitives() {
        reader.define_inline(name, body, when)?;
    }
    let callbacks = words::CALLBACKS.iter().chain(control::CALLBACKS);
    callbacks.copied().try_for_each(|(name, when, callback)| reader.define_callback(name, when, callback))
}
