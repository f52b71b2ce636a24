//! Adds to an image what it needs away from the host, and the files that the user names.

use crate::image::Dictionary;
use crate::image::format::ACTION_FIELD;
use crate::runtime::{Access, Console, RunError, Runner, Script, Setup, Throw};
use crate::source::{Builtin, Stream};
use crate::vm::{Engine, Machine};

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

pub struct Extras {
    pub scripts: Vec<Script>,
    /// Whether to word errors in the image, and if so whether it prompts. A port with services needs neither.
    pub standalone: Option<bool>,
    pub engine: Engine,
    pub max_steps: Option<u64>,
}

pub fn prepare(image: Vec<u8>, extras: Extras) -> Result<Vec<u8>, RunError> {
    let dictionary = Dictionary::read(&image).unwrap_or_default();
    let xt = |name: &str| dictionary.oldest(name.as_bytes()).map(|word| word.xt as u16);
    let text = |text: String| Script::Text { name: "export".into(), text: text.into() };
    let (mut machine, mut scripts) = (Machine::boot(&image).unwrap_or_default(), Vec::new());

    // A saved program boots into the interpreter for once, and has its own start back before it is saved.
    if let (Some(main), Some(interpreter)) = (xt("main"), xt("run-scripts")) {
        let action = main.wrapping_add(ACTION_FIELD as u16);
        let old_main = machine.cell(action);
        match extras.standalone.filter(|_| xt(".hostless").is_some() && xt("stand-alone").is_none()) {
            Some(prompts) => scripts.push(text(standalone(prompts, old_main)?)),
            None if extras.scripts.is_empty() => return Ok(image),
            None => scripts.push(text(format!("#{old_main} is main"))),
        }
        machine.set_cell(action, interpreter);
    } else if extras.scripts.is_empty() {
        return Ok(image);
    }
    scripts.extend(extras.scripts);
    scripts.push(text(
        if xt("write-boot-block").is_some() { "write-boot-block" } else { "0 here write-image" }.into(),
    ));

    let scratch = tempfile::tempdir()?;
    let (console, access) =
        (Console::reading(Box::new(std::io::empty())), Access::Full { blocks: scratch.path().into() });
    let setup = Setup::new(machine, extras.engine, console, scripts, access);
    match Runner::new(Setup { max_steps: extras.max_steps, ..setup }).run()? {
        0 => std::fs::read(scratch.path().join("block0.bin"))
            .map_err(|_| RunError::Crash("a file leaves with bye, so there is no image to export".into())),
        _ => Err(RunError::Crash("the files did not load".into())),
    }
}

fn standalone(prompts: bool, old_main: u16) -> Result<String, RunError> {
    let source = Stream::verbatim(&Builtin, "ports/standalone.fs")?;
    let (before, after) = source.text().split_once("definitions\n").unwrap_or_default();
    let row = |&(throw, _, text): &(Throw, &str, &str)| match throw {
        Throw::UNSUPPORTED => {
            format!("#{} error-text this word needs a host service that is not there\n", throw.0)
        }
        // Every byte here is one less for programs, so the advice after a colon is left out.
        _ => format!("#{} error-text {}\n", throw.0, text.split(':').next().unwrap_or(text)),
    };
    let rows: String =
        Throw::KNOWN.iter().filter(|(throw, ..)| !NEED_A_HOST.contains(throw)).map(row).collect();
    let facts = format!("#{} constant prompts?  #{old_main} constant old-main", -i16::from(prompts));
    Ok(format!("{before}definitions\n{facts}\n{after}{rows}set-current set-order\n"))
}
