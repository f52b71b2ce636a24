//! The host services of `docs/image-format.md`, with one file to a group.
//! Saved images hold their numbers, so those never change.

mod cells;
mod console;
mod errors;
mod files;
mod sources;

pub use sources::word_names;

use super::failure::Failure;
use super::files::Files;
use super::{Console, Feeder, Throw};
use crate::vm::Vm;
use cells::Reply;

/// What the services keep between requests.
#[derive(Default)]
pub(super) struct Services {
    pub errors: errors::Errors,
    pub sources: sources::Sources,
    pub files: Files,
}

impl Services {
    /// Request and reply are both a piece of the stack as it lies in memory, top first.
    pub fn serve(
        &mut self,
        mut request: Vec<u16>,
        vm: &mut Vm,
        console: &mut Console,
        feeder: &mut Feeder,
    ) -> Reply {
        request.reverse();
        let (number, cells) = (request.pop().unwrap_or(u16::MAX), &request);
        let mut reply = if let Some(request) = sources::Request::decode(number, cells) {
            self.sources.serve(request, vm, &mut self.files, console, feeder)
        } else if let Some(request) = console::Request::decode(number, cells) {
            console::serve(request, vm, console)
        } else if let Some(request) = errors::Request::decode(number, cells) {
            self.errors.serve(request, vm, console)
        } else if let Some(request) = files::Request::decode(number, cells) {
            Ok(self.errors.with_ior(files::serve(request, vm, &mut self.files)))
        } else {
            let cause =
                format!("the image asked for service {number} in a form that this version does not know");
            Err(Failure::new(Throw::UNSUPPORTED, cause))
        }?;
        reply.reverse();
        Ok(reply)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::equates;

    #[test]
    fn the_forth_source_gives_each_service_the_same_name() {
        let groups =
            [console::Request::NAMES, errors::Request::NAMES, sources::Request::NAMES, files::Request::NAMES];
        let mut known: Vec<_> =
            groups.concat().iter().map(|&(number, name)| (i32::from(number), name.to_lowercase())).collect();
        known.sort();
        let named = equates("stage0/system/service-numbers.fs").into_iter();
        let named = named
            .filter_map(|(name, number)| Some((number, name.strip_suffix("-request")?.replace('-', ""))));
        assert_eq!(named.collect::<Vec<_>>(), known);
    }
}
