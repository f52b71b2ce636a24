//! The command line, the environment and the clock.

use crate::runtime::Access;
use crate::runtime::requests::{Span, double, flag, requests};
use crate::vm::Vm;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::time::SystemTime;

requests! {
    48 => ArgumentCount {},
    49 => Argument { index: u16, buffer: Span },
    50 => Variable { name: Span, buffer: Span },
    51 => Microseconds {},
}

/// Answers a request. A text comes back as its whole length, however much of it fits, and whether it exists.
pub fn serve(request: Request, vm: &mut Vm, arguments: &[OsString], access: &Access) -> Vec<u16> {
    let give = |vm: &mut Vm, text: Option<&OsStr>, buffer: Span| {
        let bytes = text.map(OsStr::as_bytes).unwrap_or_default();
        buffer.fill(vm, bytes);
        vec![u16::try_from(bytes.len()).unwrap_or(u16::MAX), flag(text.is_some())]
    };
    match request {
        Request::ArgumentCount {} => vec![u16::try_from(arguments.len()).unwrap_or(u16::MAX)],
        Request::Argument { index, buffer } => {
            give(vm, arguments.get(usize::from(index)).map(OsString::as_os_str), buffer)
        }
        Request::Variable { name, buffer } => {
            // A test may come from a stranger, and the environment may hold secrets.
            let name = name.path(vm).into_os_string();
            let value = std::env::vars_os().find(|(each, _)| *each == name && access.is_full());
            give(vm, value.as_ref().map(|(_, value)| value.as_os_str()), buffer)
        }
        Request::Microseconds {} => {
            double(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros() as u64).into()
        }
    }
}
