//! Reads the editor's messages. Nothing that it sends can end the reading, but its own end.

use crate::source::MAX_SOURCES;
use lsp_server::Message;
use std::io::{self, BufRead, Read};

/// JSON may spell a byte with six.
const MAX_MESSAGE: u64 = 6 * MAX_SOURCES as u64;
const MAX_HEADER: u64 = 4096;
const LENGTH: &str = "content-length:";

/// Returns `None` at the end of input, and the reason for a message that is malformed.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Message, String>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.by_ref().take(MAX_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // What is left of a message of the wrong length may stand before the next header.
        if let Some((_, number)) = line.rsplit_once(LENGTH) {
            length = number.trim().parse::<u64>().ok();
        }
        if !line.trim().is_empty() {
            continue;
        }
        match length {
            Some(length @ ..=MAX_MESSAGE) => {
                let mut body = Vec::new();
                input.by_ref().take(length).read_to_end(&mut body)?;
                return Ok(Some(serde_json::from_slice(&body).map_err(|error| error.to_string())));
            }
            Some(length) => return Ok(Some(Err(format!("a message of {length} bytes is too large")))),
            None => {}
        }
    }
}
