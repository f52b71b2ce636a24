//! The commands that show and change values and memory.

use super::expression::{Location, location, value};
use super::session::{Answer, Session};
use crate::image::{hex, printable};
use crate::vm::Machine;
use std::fmt::Write;

/// How many items `x` shows in a row. With no count it shows one row.
const ROW: u16 = 8;
/// With no count, `x/s` shows up to this many characters.
const USUAL_TEXT: u16 = 64;

pub fn print(session: &Session, text: &str) -> Answer {
    let value = value(session, text)?;
    Ok(format!("{text} = {} (${value:04X})\n", value as i16))
}

pub fn set(session: &mut Session, text: &str) -> Answer {
    let text = text.strip_prefix("var ").unwrap_or(text);
    let usage = "set takes a place and a value, as in set $x = 5 or set *$8000 = 5";
    let parts = text.split_once(" = ").or_else(|| text.rsplit_once('=')).or_else(|| text.split_once(' '));
    let (place, text) = parts.ok_or(usage)?;
    let place = place.trim();
    let value = value(session, text.trim())?;
    let location = location(session, place)?;
    let mut notes = match &location {
        Location::Memory(bytes) | Location::Local { slots: bytes, .. } if bytes.len() > size_of::<u16>() => {
            format!("{place} has {} bytes, and this sets its first cell\n", bytes.len())
        }
        _ => String::new(),
    };
    let dropped = session.timeline.edit(|machine| store(machine, &location, value));
    if dropped == 0 {
        return Ok(notes);
    }
    session.has_failed = false;
    session.lines.drop_future(session.timeline.now());
    session.note_line();
    _ = writeln!(
        notes,
        "this is the past, so the {dropped} instructions after it are dropped; what they wrote stays written"
    );
    Ok(notes)
}

fn store(machine: &mut Machine, location: &Location, value: u16) {
    match location {
        Location::Register(register) => machine.registers[*register] = value,
        Location::Memory(bytes) | Location::Local { slots: bytes, .. } => {
            machine.set_cell(bytes.start as u16, value)
        }
        Location::Index { kept, limit } => store(machine, kept, value.wrapping_sub(*limit)),
    }
}

pub fn registers(session: &Session) -> String {
    let mut text = String::new();
    for (number, value) in session.machine().registers.into_iter().enumerate() {
        let name = session.inspector.dictionary.registers.name(number);
        _ = writeln!(text, "r{number:<2} {name:<4} ${value:04X} {:>6}", value as i16);
    }
    text
}

pub fn examine(session: &Session, format: &str, place: &str) -> Answer {
    let (count, letters) =
        format.split_at(format.find(|c: char| !c.is_ascii_digit()).unwrap_or(format.len()));
    let count = if count.is_empty() { Ok(None) } else { count.parse::<u16>().map(Some) };
    let (Ok(count), "") = (count, letters.trim_matches(['b', 'i', 's', 'x', 'h', 'w', 'd', 'u'])) else {
        return Err("x takes a count and b, i or s, as in x/16b here or x/4i $pc".into());
    };
    let start = value(session, place)?;
    let machine = session.machine();
    if letters.contains('s') {
        return Ok(format!("${start:04X}  \"{}\"\n", printable(&text_at(machine, start, count))));
    }
    let count = count.unwrap_or(ROW);
    if letters.contains('i') {
        return Ok(instructions(session, start, count));
    }
    let width = if letters.contains('b') { 1 } else { 2 };
    let mut text = String::new();
    for row in (0..count).step_by(ROW.into()) {
        let at = |index: u16| start.wrapping_add(index.wrapping_mul(width));
        let item = |index| match width {
            1 if letters.contains(['d', 'u']) => machine.byte(at(index)).to_string(),
            1 => hex(&[machine.byte(at(index))]),
            _ if letters.contains('u') => machine.cell(at(index)).to_string(),
            _ if letters.contains('d') => (machine.cell(at(index)) as i16).to_string(),
            _ => format!("{:04X}", machine.cell(at(index))),
        };
        let items: Vec<String> = (row..count).take(ROW.into()).map(item).collect();
        _ = writeln!(text, "${:04X}  {}", at(row), items.join(" "));
    }
    Ok(text)
}

/// Returns the string at an address. A Forth string has no end mark, so without a count this stops at a control
/// character after the first byte, which may be a count itself.
fn text_at(machine: &Machine, start: u16, count: Option<u16>) -> Vec<u8> {
    let mut bytes = machine.bytes(start, count.unwrap_or(USUAL_TEXT));
    if count.is_none() {
        bytes.truncate(1 + bytes[1..].iter().take_while(|byte| !byte.is_ascii_control()).count());
    }
    bytes
}

pub fn instructions(session: &Session, mut address: u16, count: u16) -> String {
    let machine = session.machine();
    let mut text = String::new();
    for _ in 0..count {
        let (line, length) = session.inspector.instruction_at(machine, address);
        _ = writeln!(text, "{} {line}", if address == machine.registers[0] { "=>" } else { "  " });
        address = address.wrapping_add(length);
    }
    text
}
