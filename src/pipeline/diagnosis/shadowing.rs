//! Finds each public word that takes the place of one of the system's own helpers in later source.
//!
//! While the system is built, the public word list is searched before the private one.

use crate::image::Dictionary;
use crate::pipeline::Sources;
use crate::source::{Definition, Diagnostic, Place, Stream, definitions};
use std::cell::LazyCell;

const SYSTEM_FOLDER: &str = "stage0/system/";

/// Returns a warning for each public word that hides a helper. `system` has the definitions of the system's stream.
pub fn shadowed_helpers(sources: &Sources, system: &[Definition], kernel: &Dictionary) -> Vec<Diagnostic> {
    let in_kernel_source = LazyCell::new(|| definitions(&sources.kernel));
    let is_helper = |word: &Definition| !word.is_public || word.is_build_only();
    let (helpers, public): (Vec<_>, Vec<_>) = system.iter().partition(|word| is_helper(word));

    // The system reads some of the kernel's files too, for the equates in them.
    let own_helpers =
        helpers.into_iter().filter(|word| word.is_build_only() || word.place.file.starts_with(SYSTEM_FOLDER));
    let mut warnings = Vec::new();
    for helper in own_helpers {
        // Where the public word is defined, and the line of the system's stream from which on it is found.
        let (place, found_from) = match public.iter().rfind(|word| word.name == helper.name) {
            Some(word) => (word.place.clone(), word.lines.end),
            None if helper.is_private && kernel.oldest(helper.name.as_bytes()).is_some() => {
                let word = in_kernel_source.iter().rfind(|word| word.name == helper.name);
                (word.map_or(Place::file("the kernel"), |word| word.place.clone()), 0)
            }
            None => continue,
        };
        // A helper in the public list wins if it is the newer.
        if (helper.is_private || found_from > helper.lines.end)
            && let Some(line) = first_mention(&sources.system, &helper.name, found_from.max(helper.lines.end))
        {
            let cause = format!(
                "{} takes the place of the system's own word of that name ({}) in later source, first at {}",
                helper.name,
                helper.place,
                sources.system.place(line)
            );
            warnings.push(place.error(cause).hint("rename it"));
        }
    }
    warnings
}

fn first_mention(stream: &Stream, name: &str, from: usize) -> Option<usize> {
    (from..stream.lines().len()).find(|&index| stream.names(index).any(|token| token.is(name)))
}
