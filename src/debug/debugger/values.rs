//! The values that commands take, and the commands that show and change them.

use super::session::{Answer, Session};
use crate::image::format::{BODY_FIELD, VALUE_FIELD};
use crate::image::{Kind, Registers, hex};
use std::fmt::Write;

/// How many items `x` shows in a row. With no count it shows one row.
const ROW: u16 = 8;

/// A local stands for its value. A word stands for the address of its data if it has any, and else of its code.
pub fn value(session: &Session, text: &str) -> Answer<u16> {
    let machine = session.machine();
    let locals = if text.starts_with(char::is_alphabetic) { session.locals() } else { Vec::new() };
    if let Some(local) = locals.into_iter().find(|local| local.name.eq_ignore_ascii_case(text)) {
        return Ok(local.value);
    }
    if let Some(word) = session.inspector.dictionary.matching(text).last() {
        let xt = word.xt as u16;
        return Ok(match word.kind() {
            Kind::Constant => machine.cell(xt.wrapping_add(VALUE_FIELD as u16)),
            Kind::Value => xt.wrapping_add(VALUE_FIELD as u16),
            Kind::Created | Kind::Does => xt.wrapping_add(BODY_FIELD as u16),
            _ => xt,
        });
    }
    if let Some(register) = register(text, &session.inspector.dictionary.registers) {
        return Ok(machine.registers[register]);
    }
    if let Some(address) = text.strip_prefix('*') {
        return Ok(machine.cell(value(session, address.trim())?));
    }
    let (radix, digits) =
        text.strip_prefix('$').or(text.strip_prefix("0x")).map_or((10, text), |digits| (16, digits));
    match i64::from_str_radix(digits, radix) {
        Ok(number @ -0x8000..=0xFFFF) => Ok(number as u16),
        Ok(_) => Err(format!("{text} is out of range: addresses and values go from 0 to $FFFF")),
        Err(_) => Err(format!(
            "unknown word or bad address {text:?}: give a word, a $register, or a number such as 256 or $100"
        )),
    }
}

/// As in gdb, `*ADDRESS` names the cell at that address.
pub fn cell_address(session: &Session, place: &str) -> Answer<u16> {
    value(session, place.strip_prefix('*').filter(|rest| !rest.is_empty()).unwrap_or(place))
}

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
    let dropped = match register(place, &session.inspector.dictionary.registers) {
        Some(register) => session.timeline.edit(|machine| machine.registers[register] = value),
        None => {
            let address = cell_address(session, place)?;
            session.timeline.edit(|machine| machine.set_cell(address, value))
        }
    };
    if dropped == 0 {
        return Ok(String::new());
    }
    session.has_failed = false;
    session.lines.drop_future(session.timeline.now());
    session.note_line();
    Ok(format!(
        "this is the past, so the {dropped} instructions after it are dropped; what they wrote stays written\n"
    ))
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
    let count = if count.is_empty() { Ok(ROW) } else { count.parse::<u16>() };
    let usage = "x takes a count and b or i, as in x/16b here or x/4i $pc";
    let count = count.map_err(|_| usage)?;
    if !letters.trim_matches(['b', 'i', 'x', 'h', 'w', 'd', 'u']).is_empty() {
        return Err(usage.into());
    }
    let start = value(session, place)?;
    let machine = session.machine();
    if letters.contains('i') {
        return Ok(instructions(session, start, count));
    }
    let width = if letters.contains('b') { 1 } else { 2 };
    let mut text = String::new();
    for row in (0..count).step_by(ROW.into()) {
        let at = |index: u16| start.wrapping_add(index.wrapping_mul(width));
        let item = |index| match width {
            1 => hex(&[machine.byte(at(index))]),
            _ if letters.contains(['d', 'u']) => (machine.cell(at(index)) as i16).to_string(),
            _ => format!("{:04X}", machine.cell(at(index))),
        };
        let items: Vec<String> = (row..count).take(ROW.into()).map(item).collect();
        _ = writeln!(text, "${:04X}  {}", at(row), items.join(" "));
    }
    Ok(text)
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

/// `$x`, `$r9` or `r9`. So `$d` is the register, and the number is `$0d`.
fn register(text: &str, registers: &Registers) -> Option<usize> {
    let name = text.strip_prefix('$').unwrap_or(text).to_ascii_lowercase();
    let numbered =
        name.strip_prefix('r').and_then(|number| number.parse().ok()).filter(|&number| number < 16);
    numbered.or_else(|| registers.named(&name))
}
