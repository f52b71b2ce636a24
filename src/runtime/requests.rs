//! Requests and replies as cells of the program's stack.

use crate::runtime::failure::Exception;
use crate::vm::Vm;
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

/// Results in stack order, the top last.
pub type Reply = Result<Vec<u16>, Exception>;

/// Something that a request takes from the stack, the deepest cell first.
pub trait Argument: Sized {
    fn take(cells: &mut impl Iterator<Item = u16>) -> Option<Self>;
}

impl Argument for u16 {
    fn take(cells: &mut impl Iterator<Item = u16>) -> Option<Self> {
        cells.next()
    }
}

impl Argument for bool {
    fn take(cells: &mut impl Iterator<Item = u16>) -> Option<Self> {
        Some(cells.next()? != 0)
    }
}

/// A double, whose high cell is on top.
impl Argument for u32 {
    fn take(cells: &mut impl Iterator<Item = u16>) -> Option<Self> {
        Some(u32::from(cells.next()?) | u32::from(cells.next()?) << 16)
    }
}

/// A string or a buffer in the program's memory.
#[derive(Clone, Copy)]
pub struct Span {
    pub address: u16,
    pub length: u16,
}

impl Argument for Span {
    fn take(cells: &mut impl Iterator<Item = u16>) -> Option<Self> {
        Some(Self { address: cells.next()?, length: cells.next()? })
    }
}

impl Span {
    pub fn bytes(self, vm: &Vm) -> Vec<u8> {
        vm.machine().bytes(self.address, self.length)
    }

    pub fn path(self, vm: &Vm) -> PathBuf {
        OsString::from_vec(self.bytes(vm)).into()
    }

    /// Stores as many bytes as there is room for, and returns their number.
    pub fn fill(self, vm: &mut Vm, bytes: &[u8]) -> u16 {
        let length = bytes.len().min(self.length.into());
        vm.store(self.address, &bytes[..length]);
        length as u16
    }
}

pub fn flag(value: bool) -> u16 {
    if value { u16::MAX } else { 0 }
}

pub fn double(value: u64) -> [u16; 2] {
    [value as u16, (value >> 16) as u16]
}

/// Defines a group of requests: each one's number, name and arguments.
macro_rules! requests {
    ($($(#[$note:meta])* $number:literal => $name:ident { $($argument:ident: $type:ty),* },)*) => {
        pub enum Request {
            $($(#[$note])* $name { $($argument: $type),* },)*
        }

        impl Request {
            pub const NAMES: &[(u16, &str)] = &[$(($number, stringify!($name))),*];

            /// Returns `None` for another group's number, or the wrong count.
            #[inline(always)]
            pub fn decode(number: u16, cells: impl IntoIterator<Item = u16>) -> Option<Self> {
                use $crate::runtime::requests::Argument;
                let cells = &mut cells.into_iter();
                let request = match number {
                    $($number => Self::$name { $($argument: Argument::take(cells)?),* },)*
                    _ => return None,
                };
                cells.next().is_none().then_some(request)
            }
        }
    };
}
pub(super) use requests;
