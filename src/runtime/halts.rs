//! Tells a HALT that a Forth means from one that a wild jump has found.

use crate::image::{Dictionary, Kind};
use crate::vm::Machine;

pub(super) enum Halt {
    Meant,
    Wild,
    /// A store has spoilt the system, which therefore cannot take an exception. This says how.
    Damaged(String),
    /// It is in the program's data, where `label` and `;code` may well have put code. This says where.
    Doubtful(String),
}

/// Returns what kind of HALT the machine has come to.
/// `image` is the dictionary as it was booted, after which the program's own words begin.
pub(super) fn judge_halt(machine: &Machine, image: &[u8]) -> Halt {
    let address = machine.registers[0].wrapping_sub(1);
    // No Forth means `pc halt,`, but that is what a jump into empty memory finds.
    if machine.byte(address) == 0 {
        return Halt::Wild;
    }
    if Dictionary::is_named(&machine.memory[..], address.into(), b"(bye)") {
        return Halt::Meant;
    }
    // With headers of its own design there is no telling.
    if Dictionary::listable(image).is_err() {
        return Halt::Meant;
    }
    let Ok(dictionary) = Dictionary::running(&machine.memory[..]) else {
        return Halt::Damaged(format!("the machine halted at ${address:04X}, and the dictionary is damaged"));
    };
    let Some(word) = dictionary.word_at(address.into()) else { return Halt::Wild };
    let starts_instruction =
        || dictionary.listing(word).iter().any(|line| line.extent.start == usize::from(address));
    let is_overwritten = image.get(usize::from(address)).is_some_and(|&byte| byte != machine.byte(address));
    match word.kind() {
        Kind::Code if is_overwritten => Halt::Damaged(format!(
            "the machine halted at {}, which has been overwritten",
            dictionary.symbol(address)
        )),
        Kind::Code if usize::from(address) >= word.xt && starts_instruction() => Halt::Meant,
        Kind::Created | Kind::Colon if word.xt >= image.len() => Halt::Doubtful(format!(
            "the machine halted at {}, which is in no code word: was that a wild jump?",
            dictionary.symbol(address)
        )),
        _ => Halt::Wild,
    }
}
