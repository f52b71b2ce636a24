//! Where the machine is when it comes to a word or a line.

use super::session::Session;
use crate::image::format::THREAD_FIELD;
use crate::image::{Byte, Call, Kind, Role, Word};
use crate::source::Place;
use crate::vm::opcode::{LD, decode};

/// A program counter, and perhaps a register and the value that must go with it.
pub type Site = (u16, Option<(usize, u16)>);

/// Returns the site after the declarations of some locals, since a condition on them can be worked out only there.
pub fn after_declarations(session: &Session, (pc, ip): Site, names: &[String]) -> Option<Site> {
    let at = ip.map_or(pc, |(_, ip)| ip.wrapping_sub(2));
    let word = session
        .inspector
        .dictionary
        .word_at(at.into())
        .filter(|word| word.kind() == Kind::Colon && !names.is_empty())?;
    let slot = session.local_names(word).iter().rposition(|local| names.contains(local))?;
    let calls = session.inspector.dictionary.calls(word);
    let declares =
        |call: &Call| call.is_of("(locals)") || call.is_of("(local!)") && usize::from(call.operand) == slot;
    let mut rest = calls.iter().skip_while(|call| !declares(call));
    let declaration = rest.next()?;
    let end = rest.take_while(|call| call.is_of("(local!)")).last().unwrap_or(declaration).end;
    (end > at.into()).then(|| call_at(session, end as u16))
}

/// The site of the call in a thread's cell.
fn call_at(session: &Session, cell: u16) -> Site {
    let ip = session.inspector.dictionary.registers.number(Role::Ip);
    (session.machine().cell(cell), Some((ip, cell.wrapping_add(2))))
}

/// Where the machine comes to an address. To the data of an inferred word, which may be a thread, it comes by a load.
pub fn arrivals(session: &Session, address: usize) -> Vec<Site> {
    let dictionary = &session.inspector.dictionary;
    if dictionary.byte_at(address) != Some(Byte::Data) {
        return vec![(address as u16, None)];
    }
    let loads =
        (0..dictionary.end).filter(|&at| dictionary.byte_at(at) == Some(Byte::Opcode)).filter_map(|at| {
            let (opcode, [_, pointer, _]) = decode(session.machine().cell(at as u16));
            (opcode == LD && pointer != 0).then_some((at as u16, Some((pointer, address as u16))))
        });
    loads.chain([(address as u16, None)]).collect()
}

/// The first call or instruction that a line has laid in each definition.
pub fn code_of_line(session: &Session, place: &Place) -> Vec<Site> {
    let dictionary = &session.inspector.dictionary;
    let addresses = session.lines.addresses_of(place, session.timeline.now(), session.here());
    let mut words: Vec<_> = addresses.iter().filter_map(|&address| dictionary.word_at(address)).collect();
    words.dedup_by_key(|word| word.xt);
    words.into_iter().filter_map(|word| first_sites(session, word, &addresses)).flatten().collect()
}

fn first_sites(session: &Session, word: &Word, addresses: &[usize]) -> Option<Vec<Site>> {
    let body = word.xt + if word.kind() == Kind::Colon { THREAD_FIELD } else { 0 };
    let items = session.inspector.dictionary.listing(word).into_iter().filter(|line| !line.extent.is_empty());
    let mut starts = items.map(|line| line.extent.start);
    let at = starts.find(|start| *start >= body && addresses.contains(start))? as u16;
    match word.kind() {
        Kind::Colon => Some(vec![call_at(session, at)]),
        Kind::Code | Kind::Fused => Some(arrivals(session, at.into())),
        _ => None,
    }
}
