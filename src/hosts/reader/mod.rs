//! The reader: the smallest Forth that can run the stream.
//!
//! It compiles `: … ;` to machine code and runs that on the VM. A word that parses
//! or compiles is a HALT at an address of its own, which calls back into Rust.

mod assembling;
mod code;
mod control;
mod interpreter;
mod words;

use super::{Built, HostError, Job, Stores};
use crate::source::Stream;
use interpreter::{Reader, ReaderResult};

/// Runs a stream, and returns the image that it writes.
/// With `stores`, it also notes which line lays each byte, which makes it several times slower.
pub fn build(stream: &Stream, job: &Job, stores: Option<&mut Stores>) -> Result<Built, HostError> {
    let mut reader = Reader::new(stream, job.engine, job.step_limit(super::READER_STEP_LIMIT), stores);
    match read_all(&mut reader) {
        Ok(()) => reader.finish(),
        Err(error) => Err(HostError::stopped(error, reader.io.output)),
    }
}

fn read_all(reader: &mut Reader) -> ReaderResult {
    define_words(reader)?;
    while reader.next_line_at_top()? {
        reader.interpret_line()?;
    }
    Ok(())
}

fn define_words(reader: &mut Reader) -> ReaderResult {
    for (name, when, body) in words::primitives() {
        reader.define_inline(name, body, when)?;
    }
    let callbacks = words::CALLBACKS.iter().chain(control::CALLBACKS);
    for &(name, when, callback) in callbacks {
        reader.define_callback(name, when, callback)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Builtin;
    use crate::vm::Engine;
    use std::collections::BTreeSet;

    #[test]
    fn the_reader_offers_no_word_beyond_the_documented_contract() {
        let prelude = Stream::load(&Builtin, &["stage0/hosts/reader.fs"]).unwrap();
        let mut reader = Reader::new(&prelude, Engine::Plain, u64::MAX, None);
        read_all(&mut reader).unwrap();
        let offered: BTreeSet<&str> = reader.words.keys().map(String::as_str).collect();

        let design = include_str!("../../../docs/design.md");
        let contract = design.split("```contract").nth(1).unwrap().split("```").next().unwrap();
        assert_eq!(offered, contract.split_whitespace().collect());
    }
}
