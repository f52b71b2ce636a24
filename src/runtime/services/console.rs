//! The console, the terminal and the clock.

use crate::runtime::devices::Devices;
use crate::runtime::requests::{Reply, Span, flag, requests};
use crate::vm::Vm;
use std::time::Duration;

/// Rows and columns where there is no terminal to ask.
const USUAL_SIZE: [u16; 2] = [24, 80];

requests! {
    2 => HasKey {},
    3 => Accept { buffer: Span },
    4 => Sleep { milliseconds: u16 },
    5 => TimeAndDate {},
    6 => TerminalSize {},
    8 => AtMargin {},
}

pub fn serve(request: Request, vm: &mut Vm, devices: &mut Devices) -> Reply {
    let console = &mut devices.console;
    Ok(match request {
        Request::HasKey {} => vec![flag(console.has_key()?)],
        Request::Accept { buffer } => {
            vec![buffer.fill(vm, &console.data_line(buffer.length.into())?.unwrap_or_default())]
        }
        Request::Sleep { milliseconds } => {
            // No step limit bounds a wait, so a test does not wait.
            if devices.access.is_full() {
                console.sleep(Duration::from_millis(milliseconds.into()))?;
            }
            vec![]
        }
        Request::TimeAndDate {} => {
            let now = jiff::ZonedDateTime::now();
            let parts = [now.second(), now.minute(), now.hour(), now.day(), now.month()];
            parts.into_iter().map(|part| part as u16).chain([now.year() as u16]).collect()
        }
        Request::TerminalSize {} => match rustix::termios::tcgetwinsize(rustix::stdio::stdout()) {
            Ok(size) if size.ws_col > 0 => vec![size.ws_row, size.ws_col],
            _ => USUAL_SIZE.into(),
        },
        Request::AtMargin {} => vec![flag(console.is_at_margin())],
    })
}
