//! Stands for the native engine in a build that has none.

use super::machine::{Io, Machine, Stop};
use super::premises::Premises;

pub struct Native {
    pub premises: Premises,
}

impl Native {
    pub fn new() -> Option<Self> {
        None
    }

    pub fn run<I: Io>(&mut self, machine: &mut Machine, io: &mut I, limit: u64) -> Stop<I::Error> {
        machine.run(io, limit)
    }
}
