//! The command line, the environment and the clock.

use crate::runtime::failure::Exception;
use crate::runtime::requests::{Reply, Span, double, flag, requests};
use crate::runtime::{Access, Throw};
use crate::vm::Vm;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::time::SystemTime;

/// A program copies its arguments into memory, each with its address and length. More than this would wrap its sum.
const MAX_ARGUMENT_BYTES: usize = 1 << 15;
const BYTES_PER_ARGUMENT: usize = 4;

requests! {
    48 => ArgumentCount {},
    49 => Argument { index: u16, buffer: Span },
    50 => Variable { name: Span, buffer: Span },
    51 => Microseconds {},
}

/// Answers a request. A text comes back as its whole length, however much of it fits, and whether it exists.
pub fn serve(request: Request, vm: &mut Vm, arguments: &[OsString], access: &Access) -> Reply {
    let give = |vm: &mut Vm, text: Option<&OsStr>, buffer: Span| {
        let bytes = text.map(OsStr::as_bytes).unwrap_or_default();
        buffer.fill(vm, bytes);
        vec![u16::try_from(bytes.len()).unwrap_or(u16::MAX), flag(text.is_some())]
    };
    Ok(match request {
        Request::ArgumentCount {} => {
            let bytes: usize = arguments.iter().map(|argument| argument.len() + BYTES_PER_ARGUMENT).sum();
            if bytes > MAX_ARGUMENT_BYTES {
                let detail = format!("the arguments take {bytes} bytes: give fewer at a time");
                return Err(Exception::new(Throw::ALLOCATE_FAILED, detail));
            }
            vec![arguments.len() as u16]
        }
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
    })
}
