//! The reader's words: primitives in machine code, and those that parse or define.

use super::code::{self, Code, DATA, LINK, ONE, PC, RETURN, TOS, TWO, X, Y, ZERO, copy, op, pop, push};
use super::interpreter::{BASE, Callback, Parsed, Reader, ReaderResult, TO_IN, When, When::*};
use crate::hosts::aborted_with;
use crate::vm::opcode::*;

/// Words whose code is copied into a definition.
pub fn primitives() -> Vec<(&'static str, When, Code)> {
    let binary = |opcode| [pop(X, DATA), op(opcode, TOS, X, TOS)].concat();
    let save = push(TOS, DATA);
    let refill = pop(TOS, DATA);
    let index = [copy(X, RETURN), pop(Y, X), pop(TOS, X), op(ADD, TOS, TOS, Y)].concat();
    let is_zero = [op(SUB, X, ZERO, ONE), copy(Y, ZERO), op(CP, Y, X, TOS), copy(TOS, Y)];
    vec![
        ("dup", Anywhere, save.clone()),
        ("drop", Anywhere, refill.clone()),
        ("swap", Anywhere, [op(LD, X, DATA, ZERO), op(ST, TOS, DATA, ZERO), copy(TOS, X)].concat()),
        ("over", Anywhere, [op(LD, X, DATA, ZERO), save.clone(), copy(TOS, X)].concat()),
        ("+", Anywhere, binary(ADD)),
        ("-", Anywhere, binary(SUB)),
        ("*", Anywhere, binary(MUL)),
        ("/", Anywhere, binary(DIV)),
        ("lshift", Anywhere, binary(SHL)),
        ("rshift", Anywhere, binary(SHR)),
        ("and", Anywhere, [binary(NAND), op(NAND, TOS, TOS, TOS)].concat()),
        ("0=", Anywhere, is_zero.concat()),
        ("@", Anywhere, op(LD, TOS, TOS, ZERO)),
        ("!", Anywhere, [pop(X, DATA), op(ST, X, TOS, ZERO), refill.clone()].concat()),
        (">in", Anywhere, code::literal(TO_IN)),
        ("base", Anywhere, code::literal(BASE)),
        ("emit", Anywhere, [op(OUT, 0, 0, TOS), refill.clone()].concat()),
        ("execute", Anywhere, [copy(X, TOS), refill.clone(), op(SUB, LINK, PC, TWO), copy(PC, X)].concat()),
        ("write-image", Anywhere, [pop(X, DATA), op(WRITE, ZERO, X, TOS), refill.clone()].concat()),
        (">r", Inside, [push(TOS, RETURN), refill].concat()),
        ("r>", Inside, [save.clone(), pop(TOS, RETURN)].concat()),
        ("r@", Inside, [save.clone(), op(LD, TOS, RETURN, ZERO)].concat()),
        ("i", Inside, [save, index].concat()),
        ("unloop", Inside, [pop(X, RETURN), pop(X, RETURN)].concat()),
        ("exit", Inside, code::exit()),
    ]
}

pub const CALLBACKS: &[(&str, When, Callback)] = &[
    ("constant", Anywhere, constant),
    ("create", Anywhere, create),
    ("here", Anywhere, here),
    ("allot", Anywhere, allot),
    ("depth", Anywhere, depth),
    ("'", Anywhere, tick),
    ("refill", Anywhere, refill),
    ("parse", Anywhere, parse),
    ("parse-name", Anywhere, parse_name),
    ("evaluate", Anywhere, evaluate),
    ("abort", Anywhere, abort),
    ("\\", Immediate, line_comment),
    ("(", Immediate, comment),
];

pub fn required_name(reader: &mut Reader) -> ReaderResult<String> {
    reader.parse_name().map_or_else(|| reader.fail("a name must follow on this line"), Ok)
}

fn constant(reader: &mut Reader) -> ReaderResult {
    let value = reader.pop();
    let name = required_name(reader)?;
    reader.define_constant(name, value)
}

/// A constant for the address after its own code.
fn create(reader: &mut Reader) -> ReaderResult {
    reader.push(reader.here + code::callable(&code::literal(0)).len() as u16);
    constant(reader)
}

fn here(reader: &mut Reader) -> ReaderResult {
    reader.push(reader.here);
    Ok(())
}

fn allot(reader: &mut Reader) -> ReaderResult {
    let size = reader.pop();
    reader.lay(&vec![0; size.into()])
}

fn depth(reader: &mut Reader) -> ReaderResult {
    reader.push(reader.depth() as u16);
    Ok(())
}

fn tick(reader: &mut Reader) -> ReaderResult {
    let name = required_name(reader)?;
    let Some(word) = reader.words.get(&name) else { return reader.undefined(&name) };
    reader.push(word.address);
    Ok(())
}

fn refill(reader: &mut Reader) -> ReaderResult {
    let has_line = reader.next_line()?;
    reader.push(if has_line { u16::MAX } else { 0 });
    Ok(())
}

fn parse(reader: &mut Reader) -> ReaderResult {
    let delimiter = reader.pop() as u8;
    let parsed = reader.parse(|byte| byte == delimiter);
    give(reader, &parsed)
}

fn parse_name(reader: &mut Reader) -> ReaderResult {
    let parsed = reader.parse_word();
    give(reader, &parsed)
}

fn give(reader: &mut Reader, parsed: &Parsed) -> ReaderResult {
    reader.push(parsed.address);
    reader.push(parsed.text.len() as u16);
    Ok(())
}

fn evaluate(reader: &mut Reader) -> ReaderResult {
    let length = reader.pop();
    let address = reader.pop();
    reader.evaluate(address, length)
}

fn abort(reader: &mut Reader) -> ReaderResult {
    let message = reader.io.take_message();
    reader.stop(aborted_with(message.as_deref().unwrap_or("aborted")))
}

fn line_comment(reader: &mut Reader) -> ReaderResult {
    reader.parse(|_| false);
    Ok(())
}

fn comment(reader: &mut Reader) -> ReaderResult {
    while !reader.parse(|byte| byte == b')').is_closed {
        reader.keep_comment_in_file()?;
        if !reader.next_line()? {
            break;
        }
    }
    Ok(())
}
