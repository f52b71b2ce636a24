//! Adds to an image what it needs away from the host, and the files that the user names.

use super::saving::{Prepared, Unsaved, own_script, run_for_block0, run_for_dictionary};
use crate::hosts::Job;
use crate::image::format::{ACTION_FIELD, BODY_FIELD, cell};
use crate::image::{Dictionary, Image};
use crate::runtime::{Script, Throw};
use crate::source::builtin;

const CELL: usize = 2;
/// The first cells of `context`: two word lists, both the public one.
const USUAL_ORDER: [[u8; CELL]; 3] = [[2, 0], [0, 0], [0, 0]];

/// Only the host throws these, or a word that fails for want of it first.
const NEED_A_HOST: [Throw; 4] =
    [Throw::NO_SUCH_FILE, Throw::FLOAT_OUT_OF_RANGE, Throw::INCLUDES_TOO_DEEP, Throw::TOO_MANY_LOCALS];

/// What an image finds on the port that it goes to.
#[derive(Clone, Copy, PartialEq)]
pub enum Surroundings {
    Services,
    /// No host, so the image words its own errors.
    Alone {
        boots_block_0: bool,
    },
}

/// Where a system has what an export needs.
struct System {
    /// Its end, after which the program's words begin.
    fence: usize,
    /// The cell that holds what runs at boot, and the interpreter that usually does.
    main: usize,
    interpreter: u16,
    /// The cells of the search order, if it has still to get its own words for errors.
    bare_context: Option<usize>,
}

impl System {
    fn find(image: &[u8], dictionary: &Dictionary) -> Option<Self> {
        let oldest = |name: &str| dictionary.oldest(name.as_bytes()).map(|word| word.xt);
        let fence = dictionary.fence(image)?;
        let own = |name| oldest(name).filter(|&xt| xt < fence);
        let wording = own(".hostless").map(|xt| usize::from(cell(image, xt + ACTION_FIELD)));
        let is_bare = wording.is_some_and(|xt| xt < fence) && own("error-rows").is_none();
        Some(Self {
            fence,
            main: own("main")? + ACTION_FIELD,
            interpreter: own("run-scripts")? as u16,
            bare_context: if is_bare { own("context").map(|xt| xt + BODY_FIELD) } else { None },
        })
    }

    /// Runs scripts on an image, and returns the image that they leave.
    /// A saved program boots into the interpreter for once, and then has its own start back.
    fn load(&self, image: &Image, scripts: Vec<Script>, job: &Job) -> Result<Prepared, Unsaved> {
        let interpreting =
            image.patched(|bytes| overwrite(bytes, self.main, &self.interpreter.to_le_bytes()));
        let mut loaded = run_for_dictionary(&interpreting, scripts, job)?;
        if cell(&loaded.image, self.main) == self.interpreter {
            let own_start = cell(image, self.main).to_le_bytes();
            loaded.image = loaded.image.patched(|bytes| overwrite(bytes, self.main, &own_start));
        }
        Ok(loaded)
    }

    /// Loads `standalone.fs`. Meanwhile the program's names start with a space, and the search order is the usual one.
    fn stand_alone(
        &self,
        image: &Image,
        context: usize,
        boots_block_0: bool,
        job: &Job,
    ) -> Result<Image, Unsaved> {
        let dictionary = Dictionary::read_or_bare(image);
        let programs = dictionary.words.iter().filter(|word| word.xt > self.fence);
        let names = programs.filter(|word| !dictionary.name(word).is_empty());
        let mut changes: Vec<(usize, &[u8])> = names.map(|word| (word.start, &b" "[..])).collect();
        changes.push((context, USUAL_ORDER.as_flattened()));

        let masked = image.patched(|bytes| {
            for &(start, mask) in &changes {
                overwrite(bytes, start, mask);
            }
        });
        let loaded = self.load(&masked, standalone(boots_block_0).into(), job)?;
        Ok(loaded.image.patched(|bytes| {
            for &(start, mask) in &changes {
                overwrite(bytes, start, image.get(start..start + mask.len()).unwrap_or_default());
            }
        }))
    }
}

/// Stores as much of `new` at `start` as the image has room for.
fn overwrite(image: &mut [u8], start: usize, new: &[u8]) {
    for (to, &byte) in image.iter_mut().skip(start).zip(new) {
        *to = byte;
    }
}

pub fn prepare(
    mut image: Image,
    mut users_scripts: Vec<Script>,
    surroundings: Surroundings,
    job: &Job,
) -> Result<Prepared, Unsaved> {
    let dictionary = Dictionary::read_or_bare(&image);
    let system = System::find(&image, &dictionary);
    if let Some(system) = &system
        && let Some(context) = system.bare_context
        && let Surroundings::Alone { boots_block_0 } = surroundings
    {
        image = system.stand_alone(&image, context, boots_block_0, job)?;
    }
    if users_scripts.is_empty() {
        return Ok(Prepared { image, sources: Vec::new() });
    }
    if let Some(system) = system {
        return system.load(&image, users_scripts, job);
    }

    if !dictionary.layout.has_threads() {
        // With no descriptor, only the image itself knows where it ends.
        users_scripts.push(own_script("0 here write-image"));
        return Ok(Prepared { image: run_for_block0(&image, users_scripts, &[], job)?, sources: Vec::new() });
    }
    run_for_dictionary(&image, users_scripts, job)
}

/// Returns the scripts that load `standalone.fs` among the system's private words, with its facts and its rows.
fn standalone(boots_block_0: bool) -> [Script; 6] {
    let rows = Throw::KNOWN.iter().filter(|(throw, ..)| !NEED_A_HOST.contains(throw));
    [
        own_script("get-order get-current  0 1 2 set-order definitions  here fence @ ="),
        own_script(format!("#{} constant boots-block-0?", -i16::from(boots_block_0))),
        own_script(builtin("ports/requests.fs").unwrap_or_default()),
        own_script(builtin("ports/standalone.fs").unwrap_or_default()),
        own_script(rows.map(|&(throw, _, text)| error_row(throw, text)).collect::<String>()),
        // Where no program lies between, these words become the system's, and no report of an error names them.
        own_script("[if] here fence ! [then]  set-current set-order"),
    ]
}

fn error_row(throw: Throw, text: &str) -> String {
    let text = match throw {
        Throw::UNSUPPORTED => "this word needs a host service, which only `export exe` keeps",
        // Every byte here is one less for programs, so the advice after a colon is left out.
        _ => text.split(':').next().unwrap_or(text),
    };
    format!("#{} error-text {text}\n", throw.0)
}
