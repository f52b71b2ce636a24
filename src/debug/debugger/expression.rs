//! The values and places that commands take.

use super::session::{Answer, Session};
use crate::debug::locals::{Home, Local};
use crate::image::format::{BODY_FIELD, VALUE_FIELD};
use crate::image::{Kind, Registers, Role, Word};
use std::ops::Range;

const CELL: usize = 2;

/// What `set` changes and `watch` looks at.
pub enum Location {
    Register(usize),
    /// A cell, or all the data of a variable.
    Memory(Range<usize>),
    /// The slots of a local of the word with this address.
    Local {
        slots: Range<usize>,
        owner: usize,
    },
    /// The index of a loop is kept less its limit.
    Index {
        kept: Box<Location>,
        limit: u16,
    },
}

/// The names that can be seen from where the program is.
struct Scope<'a> {
    session: &'a Session,
    locals: Vec<Local>,
    /// The running definition, and all the locals that it declares, even further on.
    owner: Option<&'a Word>,
    declared: Vec<String>,
}

/// Works out the value of an expression. A local or a `value` stands for its value. Another word stands for the address
/// of its data if it has any, and else of its code.
pub fn value(session: &Session, text: &str) -> Answer<u16> {
    Scope::new(session).value(text)
}

/// Returns the address of a place. As in gdb, `*ADDRESS` names the cell at that address.
pub fn cell_address(session: &Session, place: &str) -> Answer<u16> {
    value(session, place.strip_prefix('*').filter(|rest| !rest.is_empty()).unwrap_or(place))
}

pub fn location(session: &Session, text: &str) -> Answer<Location> {
    let scope = Scope::new(session);
    if let Some(location) = scope.local_location(text)? {
        return Ok(location);
    }
    let dictionary = &session.inspector.dictionary;
    let cell = |address: usize| Location::Memory(address..address + CELL);
    match (dictionary.matching(text).pop(), register(text, &dictionary.registers)) {
        (Some(word), _) => match word.kind() {
            Kind::Value => Ok(cell(word.xt + VALUE_FIELD)),
            Kind::Created | Kind::Does => {
                let body = word.xt + BODY_FIELD;
                Ok(Location::Memory(body..word.end.max(body + CELL)))
            }
            // Such as `base`, whose value is the address of a cell beyond the system's code.
            Kind::Constant => match usize::from(scope.value(text)?) {
                address if address >= session.inspector.system_end.max(dictionary.layout.preamble_end()) => {
                    Ok(cell(address))
                }
                address => Err(format!(
                    "{text} is the constant {address}: write *{text} for the cell at that address"
                )),
            },
            _ => Err(format!("{text} is not a variable: write *{text} for the first cell of its code")),
        },
        (None, Some(register)) => Ok(Location::Register(register)),
        (None, None) => Ok(cell(cell_address(session, text)?.into())),
    }
}

/// The names that a value mentions, if it is split at every sign.
pub fn names_in(text: &str) -> impl Iterator<Item = String> {
    let text = text.trim_start_matches('*');
    [text].into_iter().chain(text.split(['+', '-'])).map(|name| name.trim().to_ascii_lowercase())
}

impl<'a> Scope<'a> {
    fn new(session: &'a Session) -> Self {
        let owner = session.chain_to_program().pop().map(|frame| frame.word);
        let entered =
            if session.is_inside_callee { session.inspector.entering(session.machine()) } else { None };
        let locals = if entered.is_some_and(|word| word.kind() == Kind::Colon) {
            Vec::new()
        } else {
            session.locals()
        };
        let words = owner.into_iter().chain(entered);
        Self { session, locals, owner, declared: words.flat_map(|word| session.local_names(word)).collect() }
    }

    /// A `*` takes all that follows it. Forth's names hold signs, so each term is the longest that means something.
    fn value(&self, text: &str) -> Answer<u16> {
        let mut rest = text.trim();
        let mut sum = 0_u16;
        let mut is_subtracted = false;
        loop {
            let (term, after) = self.first_term(rest)?;
            sum = if is_subtracted { sum.wrapping_sub(term) } else { sum.wrapping_add(term) };
            let Some((sign, after)) = after.split_at_checked(1) else { return Ok(sum) };
            is_subtracted = sign == "-";
            rest = after.trim_start();
        }
    }

    fn first_term<'t>(&self, text: &'t str) -> Answer<(u16, &'t str)> {
        let signs = text.rmatch_indices(['+', '-']).map(|(at, _)| at).filter(|&at| at > 0);
        for end in [text.len()].into_iter().chain(signs) {
            if let Some(term) = self.atom(text[..end].trim_end())? {
                return Ok((term, &text[end..]));
            }
        }
        match text.strip_prefix('*') {
            Some(address) => Ok((self.session.machine().cell(self.value(address)?), "")),
            None => Err(format!(
                "unknown word or bad address {text:?}: give a word, a $register, a number such as 256 or $100, or a sum. A word of the program is known once its file has loaded"
            )),
        }
    }

    fn atom(&self, text: &str) -> Answer<Option<u16>> {
        let machine = self.session.machine();
        let dictionary = &self.session.inspector.dictionary;
        if let Some(local) = self.local(text)? {
            return local
                .value(&self.session.inspector, machine)
                .map(Some)
                .ok_or_else(|| unknown_index(text));
        }
        if let Some(word) = dictionary.matching(text).last() {
            let xt = word.xt as u16;
            return Ok(Some(match word.kind() {
                Kind::Constant | Kind::Value => machine.cell(xt.wrapping_add(VALUE_FIELD as u16)),
                Kind::Created | Kind::Does => xt.wrapping_add(BODY_FIELD as u16),
                _ => xt,
            }));
        }
        if let Some(register) = register(text, &dictionary.registers) {
            return Ok(Some(machine.registers[register]));
        }
        let hex = text.strip_prefix('$').or(text.strip_prefix("0x"));
        match i64::from_str_radix(hex.unwrap_or(text), if hex.is_some() { 16 } else { 10 }) {
            Ok(number @ -0x8000..=0xFFFF) => Ok(Some(number as u16)),
            Ok(_) => Err(format!("{text} is out of range: addresses and values go from 0 to $FFFF")),
            Err(_) => Ok(None),
        }
    }

    /// Returns the local of a name.
    /// The name of a local never stands for a word or a register, even where the local cannot be had.
    fn local(&self, text: &str) -> Answer<Option<&Local>> {
        let name = text.to_ascii_lowercase();
        let is_index = |local: &&Local| !matches!(local.home, Home::Cell(_));
        let mut namesakes = self.locals.iter().filter(|local| local.name == name);
        match namesakes.clone().rfind(|local| !is_index(local)).or(namesakes.next()) {
            None if self.declared.contains(&name) => Err(format!(
                "{text} is a local that is not declared yet: step on, or write ${text} for a register"
            )),
            None if self.declared.contains(&format!("{name}[0]")) => {
                Err(format!("{text} has several cells: name one, as in {text}[0]"))
            }
            found => Ok(found),
        }
    }

    fn local_location(&self, text: &str) -> Answer<Option<Location>> {
        let owner = self.owner.map_or(0, |word| word.xt);
        let cell_of =
            |local: &Local| if let Home::Cell(cell) = local.home { Some(usize::from(cell)) } else { None };
        let start = format!("{}[", text.to_ascii_lowercase());
        let parts: Vec<usize> =
            self.locals.iter().filter(|local| local.name.starts_with(&start)).filter_map(cell_of).collect();
        if let (Some(&first), Some(&last)) = (parts.first(), parts.last()) {
            return Ok(Some(Location::Local { slots: first..last + CELL, owner }));
        }
        let Some(local) = self.local(text)? else { return Ok(None) };
        let slot = |cell: u16| usize::from(cell)..usize::from(cell) + CELL;
        Ok(Some(match local.home {
            Home::Cell(cell) => Location::Local { slots: slot(cell), owner },
            Home::Index { lap_cell, limit } => {
                let lap = Location::Register(self.session.inspector.dictionary.registers.number(Role::Lap));
                Location::Index {
                    kept: lap_cell.map_or(lap, |cell| Location::Memory(slot(cell))).into(),
                    limit,
                }
            }
            Home::Unknown => return Err(unknown_index(text)),
        }))
    }
}

fn unknown_index(name: &str) -> String {
    format!("{name} is unknown: the debugger cannot tell where this loop keeps its index")
}

/// Returns the register that is written `$x`, `$r9` or `r9`. So `$d` is the register, and the number is `$0d`.
fn register(text: &str, registers: &Registers) -> Option<usize> {
    let name = text.strip_prefix('$').unwrap_or(text).to_ascii_lowercase();
    let digits = name.strip_prefix('r').filter(|digits| digits.bytes().all(|digit| digit.is_ascii_digit()));
    let numbered = digits.and_then(|number| number.parse().ok()).filter(|&number| number < 16);
    numbered.or_else(|| registers.named(&name))
}
