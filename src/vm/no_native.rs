//! Stands for the native engine in a build that has none.

use super::assumptions::{Assumptions, Key};
use super::machine::{Io, Machine};
use super::recording::{EngineResult, Next};

pub enum Native {}

impl Native {
    pub fn new() -> Option<Self> {
        None
    }

    pub fn has(&self, _: Key) -> bool {
        match *self {}
    }

    pub fn clear(&mut self) {
        match *self {}
    }

    pub fn forget(&mut self, _: &[Key]) {
        match *self {}
    }

    pub fn review(&mut self, _: &mut Assumptions) {
        match *self {}
    }

    pub fn replay<I: Io>(&mut self, _: Key, _: &mut Assumptions, _: &mut Machine, _: &mut I, _: u64) -> Next {
        match *self {}
    }

    pub fn record<I: Io>(
        &mut self,
        _: Key,
        _: u16,
        _: &mut Assumptions,
        _: &mut Machine,
        _: &mut I,
    ) -> EngineResult<(), I> {
        match *self {}
    }
}
