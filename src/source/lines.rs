//! Reads lines however they were saved, and returns them as UTF-8.

use std::io::{self, BufRead};

pub const MAX_LINE: usize = 1024;
const LINE_FEED: u16 = b'\n' as u16;
const CARRIAGE_RETURN: u16 = b'\r' as u16;

#[derive(Debug, thiserror::Error)]
pub enum LineError {
    #[error("the line is longer than {MAX_LINE} bytes: split it")]
    TooLong,
    #[error("the line holds a NUL byte, so this is not text: save the file as UTF-8")]
    NotText,
    #[error(transparent)]
    Io(#[from] io::Error),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Nothing is read yet, so a byte-order mark or a `#!` line may come.
    Unknown,
    /// UTF-8, or Latin-1 on a line that is not valid UTF-8.
    Bytes,
    Utf16 {
        big_endian: bool,
    },
}

/// The next line without its ending, which may be LF, CRLF or a lone CR.
pub fn read_line(input: &mut impl BufRead, encoding: &mut Encoding) -> Result<Option<String>, LineError> {
    let is_first = *encoding == Encoding::Unknown;
    if is_first {
        *encoding = take_mark(input)?;
    }
    let mut units = Vec::new();
    loop {
        let Some(unit) = take_unit(input, *encoding)? else {
            if units.is_empty() {
                return Ok(None);
            }
            break;
        };
        match unit {
            0 => return Err(LineError::NotText),
            LINE_FEED => break,
            CARRIAGE_RETURN => {
                skip_line_feed(input, *encoding)?;
                break;
            }
            _ if units.len() == MAX_LINE => return Err(LineError::TooLong),
            _ => units.push(unit),
        }
    }
    let line = decode(&units, *encoding);
    match line.len() {
        _ if is_first && line.starts_with("#!") => Ok(Some(String::new())),
        ..=MAX_LINE => Ok(Some(line)),
        _ => Err(LineError::TooLong),
    }
}

fn take_mark(input: &mut impl BufRead) -> io::Result<Encoding> {
    let (length, encoding) = match input.fill_buf()? {
        [0xEF, 0xBB, 0xBF, ..] => (3, Encoding::Bytes),
        [0xFF, 0xFE, ..] => (2, Encoding::Utf16 { big_endian: false }),
        [0xFE, 0xFF, ..] => (2, Encoding::Utf16 { big_endian: true }),
        _ => (0, Encoding::Bytes),
    };
    input.consume(length);
    Ok(encoding)
}

fn take_byte(input: &mut impl BufRead) -> io::Result<Option<u8>> {
    let byte = input.fill_buf()?.first().copied();
    input.consume(usize::from(byte.is_some()));
    Ok(byte)
}

fn take_unit(input: &mut impl BufRead, encoding: Encoding) -> io::Result<Option<u16>> {
    let Some(first) = take_byte(input)? else { return Ok(None) };
    let Encoding::Utf16 { big_endian } = encoding else { return Ok(Some(first.into())) };
    let Some(second) = take_byte(input)? else {
        return Ok(Some(char::REPLACEMENT_CHARACTER as u16));
    };
    let unit = u16::from_le_bytes([first, second]);
    Ok(Some(if big_endian { unit.swap_bytes() } else { unit }))
}

fn skip_line_feed(input: &mut impl BufRead, encoding: Encoding) -> io::Result<()> {
    let line_feed: &[u8] = match encoding {
        Encoding::Utf16 { big_endian: true } => b"\0\n",
        Encoding::Utf16 { big_endian: false } => b"\n\0",
        _ => b"\n",
    };
    if input.fill_buf()?.starts_with(line_feed) {
        input.consume(line_feed.len());
    }
    Ok(())
}

fn decode(units: &[u16], encoding: Encoding) -> String {
    if let Encoding::Utf16 { .. } = encoding {
        return String::from_utf16_lossy(units);
    }
    String::from_utf8(units.iter().map(|&unit| unit as u8).collect())
        .unwrap_or_else(|bytes| bytes.as_bytes().iter().map(|&byte| latin(byte)).collect())
}

/// Decodes a byte of Latin-1, with the punctuation that Windows puts in its unused range.
fn latin(byte: u8) -> char {
    const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let punctuation = byte.checked_sub(0x80).and_then(|n| WINDOWS.chars().nth(n.into()));
    punctuation.unwrap_or(char::from(byte))
}
