//! What the debugger shows at a stop.

use super::expression::cell_address;
use super::points::parse_place;
use super::session::{Answer, NO_RETURN_STACK, Session};
use super::values::instructions;
use crate::debug::inspector::Detail;
use crate::debug::locals::{Home, Local};
use crate::image::{Role, Word, printable_line};
use crate::source::{Place, SourceLine};
use std::fmt::Write;

/// Lines of a listing or a file that are shown on each side of the current one.
const WINDOW: usize = 4;
/// Instructions that are shown where there is no word to list.
const BARE_WINDOW: u16 = 10;

pub fn position(session: &Session) -> String {
    let machine = session.machine();
    let inspector = &session.inspector;
    let pc = machine.registers[0];
    let ip = session.register(Role::Ip);
    if session.is_bare() {
        let registers = machine.registers.map(|value| format!("{value:04X}"));
        return format!("{}registers  {}\n", instructions(session, pc, 1), registers.join(" "));
    }
    if inspector.dictionary.layout.has_unknown_runtime() {
        return inferred_position(session);
    }
    let mut text = token(session);
    if let Some(line) = running_line(session) {
        _ = writeln!(text, "line    {}: {}", line.place, printable_line(line.text.trim()));
    }
    // What went wrong is in the word that threw, and not in the code that every throw shares.
    let is_call = machine.cell(ip.wrapping_sub(2)) == pc || Some(pc) == inspector.raise_entry();
    text += &match (inspector.thread_at(ip), inspector.dictionary.word_at(pc.into())) {
        (Some(caller), _) if is_call => listing(session, caller, usize::from(ip) - 2, WINDOW),
        (_, Some(word)) => listing(session, word, pc.into(), WINDOW),
        (_, None) => instructions(session, pc, 1),
    };
    let detail = if inspector.system_end > 0 { Detail::Program } else { Detail::All };
    let return_stack = inspector.return_stack(machine, detail);
    text + &format!("data    {}\nreturn  {return_stack}\n", inspector.data_stack(machine))
}

/// Shows a stop in a kernel of another design, of which the debugger knows the words and lines but no stacks.
fn inferred_position(session: &Session) -> String {
    let pc = session.machine().registers[0];
    let mut text = String::new();
    if let Some(line) = session.timeline.line() {
        _ = writeln!(text, "input   {}: {}", line.place, printable_line(line.text.trim()));
    }
    let address = session.fetched_in_body().unwrap_or(pc).into();
    if let Some(line) = session.line_at(address) {
        _ = writeln!(text, "line    {}: {}", line.place, printable_line(line.text.trim()));
    }
    text += &match session.inspector.dictionary.word_at(address) {
        Some(word) => listing(session, word, address, WINDOW),
        None => instructions(session, pc, 1),
    };
    text + &session.inspector.stacks(session.machine())
}

/// Returns the line that is running.
/// Between two names of the program no definition of its own is running, and the token says all.
fn running_line(session: &Session) -> Option<&SourceLine> {
    let (word, address) = session.running()?;
    let is_between = session.is_at_token() && !session.inspector.is_program(word);
    if is_between {
        return None;
    }
    session.line_at(address).map(|line| &**line)
}

/// The input line, with the name last read marked.
fn token(session: &Session) -> String {
    let Some((line, offset)) = session.inspector.dictionary.input(session.machine()) else {
        return "token   none yet\n".into();
    };
    let is_compiling =
        session.inspector.dictionary.variable(session.machine(), "state").is_some_and(|state| state != 0);
    let mode = if is_compiling { "compiling" } else { "interpreting" };
    let place = session.timeline.line().map(|line| format!(", {}", line.place)).unwrap_or_default();
    let token = printable_line(line[offset..].split(|&c| c <= b' ').next().unwrap_or_default());
    let indent = " ".repeat(printable_line(&line[..offset]).chars().count());
    let marks = "^".repeat(token.chars().count());
    format!("token   {token}  ({mode}{place})\n        {}\n        {indent}{marks}\n", printable_line(&line))
}

fn listing(session: &Session, word: &Word, current: usize, window: usize) -> String {
    let lines = session.inspector.dictionary.listing(word);
    let marked = lines.iter().position(|line| line.extent.contains(&current));
    let mut text = String::new();
    for (index, line) in lines.iter().enumerate() {
        let distance = index.abs_diff(marked.unwrap_or(0));
        if index == 0 || distance <= window {
            _ = writeln!(text, "{} ${:04X}  {}", arrow(marked == Some(index)), line.extent.start, line.text);
        } else if distance - 1 == window {
            text.push_str("              ...\n");
        }
    }
    text
}

fn arrow(is_current: bool) -> &'static str {
    if is_current { "=>" } else { "  " }
}

pub fn disassemble(session: &Session, place: &str) -> Answer {
    let machine = session.machine();
    let inspector = &session.inspector;
    let pc = machine.registers[0];
    let ip = session.register(Role::Ip);
    let running = if inspector.entering(machine).is_some() { inspector.thread_at(ip) } else { None };
    let word = match place {
        "" => running.or(inspector.dictionary.word_at(pc.into())),
        _ => inspector.dictionary.matching(place).pop(),
    };
    Ok(match word {
        Some(word) if running.is_some_and(|running| running.xt == word.xt) => {
            listing(session, word, usize::from(ip) - 2, usize::MAX)
        }
        Some(word) => listing(session, word, pc.into(), usize::MAX),
        None if place.is_empty() => instructions(session, pc, BARE_WINDOW),
        None => instructions(session, cell_address(session, place)?, BARE_WINDOW),
    })
}

/// The source around the running line, a word or `FILE:LINE`. Without source, it is a listing.
pub fn list(session: &Session, what: &str) -> Answer {
    let current = running_line(session).or(session.timeline.line().map(|line| &**line));
    let word = session.inspector.dictionary.matching(what).pop();
    let line = match (word, parse_place(what)) {
        _ if what.is_empty() => current,
        (Some(word), _) => session.line_at(word.start).map(|line| &**line),
        (None, Some(place)) => {
            let place = place?;
            let text = session
                .lines
                .text_of(&place.file, None)
                .ok_or_else(|| format!("there is no source file {}", place.file))?;
            return Ok(excerpt(&text, &place, current));
        }
        (None, None) => None,
    };
    let Some(line) = line else { return disassemble(session, what) };
    Ok(match session.lines.text_of(&line.place.file, Some(line)) {
        Some(text) => excerpt(&text, &line.place, current),
        None => format!("{}: {}\n", line.place, printable_line(&line.text)),
    })
}

fn excerpt(text: &[String], centre: &Place, current: Option<&SourceLine>) -> String {
    let near = (1_u32..).zip(text).filter(|(number, _)| number.abs_diff(centre.line) as usize <= WINDOW);
    let row = |(line, text): (u32, &String)| {
        let is_current = current.is_some_and(|current| current.place == Place { line, ..centre.clone() });
        format!("{} {line:>4}  {}\n", arrow(is_current), printable_line(text))
    };
    format!("{}:\n{}", centre.file, near.map(row).collect::<String>())
}

pub fn backtrace(session: &Session, which: &str) -> Answer {
    let inspector = &session.inspector;
    let has_program =
        inspector.call_chain(session.machine()).iter().any(|frame| inspector.is_program(frame.word));
    let shows_all = match which {
        "" => !has_program,
        "all" | "full" => true,
        _ => return Err("backtrace takes nothing, or all for the system's own frames too".into()),
    };
    let is_wanted = |word: &Word| shows_all || inspector.is_program(word);
    let place = |address: u16| place_note(session, address, is_wanted).unwrap_or_default();
    let callers = if inspector.dictionary.layout.has_unknown_runtime() {
        format!("{NO_RETURN_STACK}\n")
    } else {
        String::new()
    };
    Ok(inspector.backtrace(session.machine(), is_wanted, place) + &callers)
}

fn place_note(session: &Session, address: u16, is_wanted: impl Fn(&Word) -> bool) -> Option<String> {
    let word = session.inspector.dictionary.word_at(address.into())?;
    if !is_wanted(word) {
        return None;
    }
    Some(format!("  {}", session.line_at(address.into())?.place))
}

pub fn locals(session: &Session) -> String {
    let row = |local: &Local| {
        let value = local.value(&session.inspector, session.machine());
        let value = value.map_or("unknown".into(), |value| (value as i16).to_string());
        match local.home {
            Home::Index { limit, .. } => format!("{} = {value}  (limit {})\n", local.name, limit as i16),
            _ => format!("{} = {value}\n", local.name),
        }
    };
    let rows: String = session.locals().iter().map(row).collect();
    if rows.is_empty() { "no locals or loop indexes\n".into() } else { rows }
}
