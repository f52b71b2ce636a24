//! The console, the terminal and the clock.

use super::cells::{Reply, Span, flag, requests};
use crate::runtime::Console;
use crate::vm::Vm;
use std::time::Duration;

/// Rows and columns where there is no terminal to ask.
const USUAL_SIZE: [u16; 2] = [24, 80];

requests! {
    1 => ToStderr { to_stderr: bool },
    2 => HasKey {},
    3 => Accept { buffer: Span },
    4 => Sleep { milliseconds: u16 },
    5 => TimeAndDate {},
    6 => TerminalSize {},
    8 => AtMargin {},
}

pub fn serve(request: Request, vm: &mut Vm, console: &mut Console) -> Reply {
    Ok(match request {
        Request::ToStderr { to_stderr } => {
            console.write_to_stderr(to_stderr)?;
            vec![]
        }
        Request::HasKey {} => vec![flag(console.has_key()?)],
        Request::Accept { buffer } => vec![buffer.fill(vm, &console.data_line()?.unwrap_or_default())],
        Request::Sleep { milliseconds } => {
            console.sleep(Duration::from_millis(milliseconds.into()))?;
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
        Request::AtMargin {} => vec![flag(console.at_margin)],
    })
}
