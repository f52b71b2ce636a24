//! The reader's compiler: definitions, strings and control structures.

use super::code::{self, Code};
use super::interpreter::{Callback, Open, Reader, ReaderResult, ReaderWord, When, When::*};
use super::words::required_name;

pub const CALLBACKS: &[(&str, When, Callback)] = &[
    (":", Anywhere, begin_definition),
    (";", Compiling, end_definition),
    ("immediate", Anywhere, immediate),
    ("s\"", Compiling, string),
    ("abort\"", Compiling, abort_with_text),
    ("if", Compiling, begin_if),
    ("else", Compiling, begin_else),
    ("then", Compiling, land_here),
    ("begin", Compiling, begin),
    ("until", Compiling, until),
    ("while", Compiling, begin_while),
    ("repeat", Compiling, repeat),
    ("do", Compiling, begin_loop),
    ("?do", Compiling, begin_loop_unless_empty),
    ("loop", Compiling, end_loop),
    ("+loop", Compiling, end_loop_with_step),
];

fn begin_definition(reader: &mut Reader) -> ReaderResult {
    reader.defining = Some((required_name(reader)?, reader.here));
    reader.lay(&code::enter())
}

fn end_definition(reader: &mut Reader) -> ReaderResult {
    let Some((name, address)) = reader.defining.take() else { return unbalanced(reader) };
    if !reader.open.is_empty() {
        return unbalanced(reader);
    }
    reader.latest.clone_from(&name);
    reader.assembling.note_definition(&name, address);
    reader.words.insert(name, ReaderWord { address, usage: code::call(address), when: Anywhere });
    reader.lay(&code::exit())
}

fn immediate(reader: &mut Reader) -> ReaderResult {
    if let Some(word) = reader.words.get_mut(&reader.latest) {
        word.when = Immediate;
    }
    Ok(())
}

/// Compiles a string. The text lies in the definition, behind a jump.
fn string(reader: &mut Reader) -> ReaderResult {
    let text = reader.parse(|byte| byte == b'"').text;
    let start = reader.here + code::JUMP_SIZE;
    let length = text.len() as u16;
    reader.lay(&[code::jump(start + length), text, code::literal(start), code::literal(length)].concat())
}

fn abort_with_text(reader: &mut Reader) -> ReaderResult {
    begin_if(reader)?;
    string(reader)?;
    reader.interpret("type")?;
    reader.interpret("abort")?;
    land_here(reader)
}

fn open_conditional(reader: &mut Reader, jump: fn(u16) -> Code) -> ReaderResult {
    reader.lay(&jump(0))?;
    reader.open.push(Open::Orig(reader.here - 4));
    Ok(())
}

fn begin_if(reader: &mut Reader) -> ReaderResult {
    open_conditional(reader, code::jump_unless)
}

fn begin_else(reader: &mut Reader) -> ReaderResult {
    reader.lay(&code::jump(0))?;
    land_here(reader)?;
    reader.open.push(Open::Orig(reader.here - 2));
    Ok(())
}

fn land_here(reader: &mut Reader) -> ReaderResult {
    let Some(Open::Orig(cell)) = reader.open.pop() else { return unbalanced(reader) };
    reader.vm.store(cell, &reader.here.to_le_bytes());
    Ok(())
}

fn begin(reader: &mut Reader) -> ReaderResult {
    reader.open.push(Open::Dest(reader.here));
    Ok(())
}

fn take_dest(reader: &mut Reader) -> ReaderResult<u16> {
    let Some(Open::Dest(start)) = reader.open.pop() else { return unbalanced(reader) };
    Ok(start)
}

fn until(reader: &mut Reader) -> ReaderResult {
    let start = take_dest(reader)?;
    reader.lay(&code::jump_unless(start))
}

fn begin_while(reader: &mut Reader) -> ReaderResult {
    let start = take_dest(reader)?;
    begin_if(reader)?;
    reader.open.push(Open::Dest(start));
    Ok(())
}

fn repeat(reader: &mut Reader) -> ReaderResult {
    let start = take_dest(reader)?;
    reader.lay(&code::jump(start))?;
    land_here(reader)
}

fn begin_loop(reader: &mut Reader) -> ReaderResult {
    reader.lay(&code::start_loop())?;
    reader.open.push(Open::Loop { start: reader.here, skips: false });
    Ok(())
}

fn begin_loop_unless_empty(reader: &mut Reader) -> ReaderResult {
    reader.lay(&code::start_loop())?;
    open_conditional(reader, code::jump_on_zero)?;
    reader.open.push(Open::Loop { start: reader.here, skips: true });
    Ok(())
}

fn end_loop(reader: &mut Reader) -> ReaderResult {
    reader.lay(&code::literal(1))?;
    end_loop_with_step(reader)
}

fn end_loop_with_step(reader: &mut Reader) -> ReaderResult {
    let Some(Open::Loop { start, skips }) = reader.open.pop() else { return unbalanced(reader) };
    reader.lay(&code::step_loop(start))?;
    if skips {
        land_here(reader)?;
    }
    reader.interpret("unloop")
}

fn unbalanced<T>(reader: &Reader) -> ReaderResult<T> {
    reader.fail("unbalanced control flow: a structure is closed wrongly or not at all")
}
