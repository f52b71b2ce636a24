//! Adds to an image what it needs away from the host, and the files that the user names.

use super::saving::{Unsaved, run_for_block0};
use crate::hosts::Job;
use crate::image::Dictionary;
use crate::image::format::ACTION_FIELD;
use crate::runtime::{Script, Throw};
use crate::source::builtin;
use crate::vm::Machine;

/// Only the host throws these, or a word that fails for want of it first.
const NEED_A_HOST: [Throw; 7] = [
    Throw::INTERRUPTED,
    Throw::BLOCK_READ,
    Throw::BLOCK_WRITE,
    Throw::NO_SUCH_FILE,
    Throw::FLOAT_OUT_OF_RANGE,
    Throw::INCLUDES_TOO_DEEP,
    Throw::TOO_MANY_LOCALS,
];

/// What an image finds on the port that it goes to.
#[derive(Clone, Copy, PartialEq)]
pub enum Surroundings {
    Services,
    /// No host, so the image words its own errors. It prompts where its console is known to be a person's.
    Alone {
        prompts: bool,
    },
}

pub fn prepare(
    image: Vec<u8>,
    users_scripts: Vec<Script>,
    surroundings: Surroundings,
    job: &Job,
) -> Result<Vec<u8>, Unsaved> {
    let dictionary = Dictionary::read(&image).unwrap_or_default();
    let xt = |name: &str| dictionary.oldest(name.as_bytes()).map(|word| word.xt as u16);
    let mut machine = Machine::boot(&image).unwrap_or_default();
    let mut scripts = Vec::new();

    // A saved program boots into the interpreter for once, and has its own start back before it is saved.
    if let (Some(main), Some(interpreter)) = (xt("main"), xt("run-scripts")) {
        let action = main.wrapping_add(ACTION_FIELD as u16);
        let old_main = machine.cell(action);
        let needs_a_host = xt(".hostless").is_some() && xt("stand-alone").is_none();
        match surroundings {
            Surroundings::Alone { prompts } if needs_a_host => scripts.extend(standalone(prompts, old_main)),
            _ if users_scripts.is_empty() => return Ok(image),
            _ => scripts.push(own_script(format!("#{old_main} is main"))),
        }
        machine.set_cell(action, interpreter);
    } else if users_scripts.is_empty() {
        return Ok(image);
    }
    scripts.extend(users_scripts);
    let save = if xt("write-boot-block").is_some() { "write-boot-block" } else { "0 here write-image" };
    scripts.push(own_script(save));
    run_for_block0(machine, scripts, &[], job)
}

fn own_script(text: impl Into<Vec<u8>>) -> Script {
    Script::Text { name: "export".into(), text: text.into() }
}

/// `standalone.fs` among the system's private words, with its facts before it and its rows after it.
fn standalone(prompts: bool, old_main: u16) -> [Script; 5] {
    let rows = Throw::KNOWN.iter().filter(|(throw, ..)| !NEED_A_HOST.contains(throw));
    [
        own_script("get-order get-current  0 1 2 set-order definitions"),
        own_script(format!("#{} constant prompts?  #{old_main} constant old-main", -i16::from(prompts))),
        own_script(builtin("ports/standalone.fs").unwrap_or_default()),
        own_script(rows.map(|&(throw, _, text)| error_row(throw, text)).collect::<String>()),
        own_script("set-current set-order"),
    ]
}

fn error_row(throw: Throw, text: &str) -> String {
    let text = match throw {
        Throw::UNSUPPORTED => "this word needs a host service that is not there",
        // Every byte here is one less for programs, so the advice after a colon is left out.
        _ => text.split(':').next().unwrap_or(text),
    };
    format!("#{} error-text {text}\n", throw.0)
}
