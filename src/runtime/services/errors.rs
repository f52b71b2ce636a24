//! Throwing into a program, and putting its errors into words.

use super::cells::{Reply, Span, flag, requests};
use crate::image::{Role, registers_of};
use crate::runtime::failure::Failure;
use crate::runtime::{Console, Throw};
use crate::vm::Vm;
use std::io;

requests! {
    0 => Hello { raise_entry: u16 },
    7 => Explain { code: u16, buffer: Span },
}

/// Where a program takes exceptions from outside, and the register that carries the code.
#[derive(Clone, Copy)]
struct Entry {
    address: u16,
    register: usize,
}

#[derive(Default)]
pub struct Errors {
    entry: Option<Entry>,
    last: Option<Failure>,
}

impl Errors {
    pub(super) fn serve(&mut self, request: Request, vm: &mut Vm, console: &Console) -> Reply {
        Ok(match request {
            Request::Hello { raise_entry } => {
                let register = registers_of(&vm.machine().memory[..]).number(Role::X);
                self.entry = Some(Entry { address: raise_entry, register });
                vec![flag(console.is_terminal)]
            }
            Request::Explain { code, buffer } => {
                let throw = Throw(code as i16);
                let failure = self.last.take().filter(|failure| failure.throw == throw);
                vec![buffer.fill(vm, failure.unwrap_or(throw.into()).to_string().as_bytes())]
            }
        })
    }

    /// Whether the program has taken up the services.
    pub fn is_connected(&self) -> bool {
        self.entry.is_some()
    }

    /// Makes the program throw, or gives the failure back if it takes no exceptions.
    pub(in crate::runtime) fn raise(&mut self, failure: Failure, vm: &mut Vm) -> Result<(), Failure> {
        let Some(entry) = self.entry else { return Err(failure) };
        let registers = vm.registers_mut();
        (registers[0], registers[entry.register]) = (entry.address, failure.throw.0 as u16);
        self.last = Some(failure);
        Ok(())
    }

    /// Ends a reply with an I/O result. After a failure the other results stay zero.
    pub(super) fn with_ior(&mut self, results: io::Result<Vec<u16>>) -> Vec<u16> {
        match results {
            Ok(results) => [results, vec![0]].concat(),
            Err(error) => vec![self.last.insert(error.into()).throw.0 as u16],
        }
    }
}
