//! The host services of `docs/image-format.md`, with one file to a group.
//! Saved images hold their numbers, so those never change.

mod advice;
mod console;
mod errors;
mod files;
mod help;
mod mistakes;
mod process;
mod sources;

pub(super) use errors::Connection;

pub(super) use sources::SourceService;
pub use sources::{CONSOLE_NAME, MAX_DEFINITION_LINES, word_names};

use super::Throw;
use super::devices::Devices;
use super::failure::Exception;
use super::files::Files;
use super::floats;
use super::requests::Reply;
use super::uncaught::Uncaught;
use crate::image::printable;
use crate::source::Tree;
use crate::vm::Vm;
use std::ffi::OsString;
use std::rc::Rc;

/// What a sandbox counts for advice, which reads the whole dictionary.
const ADVICE_COST: u64 = 1 << 16;

/// The number and name of every service.
pub fn service_names() -> impl Iterator<Item = (u16, &'static str)> {
    let of_system = [
        console::Request::NAMES,
        errors::Request::NAMES,
        sources::Request::NAMES,
        files::Request::NAMES,
        advice::Request::NAMES,
    ];
    of_system.into_iter().chain([process::Request::NAMES, floats::Request::NAMES]).flatten().copied()
}

/// What the services keep between requests.
pub(super) struct Services {
    pub errors: errors::Errors,
    pub sources: SourceService,
    pub files: Files,
    advice: advice::Advice,
    arguments: Vec<OsString>,
}

impl Services {
    pub fn new(
        arguments: Vec<OsString>,
        system_sources: Rc<dyn Tree>,
        provided: &'static [&'static str],
    ) -> Self {
        let sources = SourceService::new(provided);
        let advice = advice::Advice::new(system_sources);
        Self { errors: errors::Errors::default(), sources, files: Files::default(), advice, arguments }
    }

    /// Whether a request may change anything but the machine.
    pub fn has_state(request: &[u16]) -> bool {
        !floats::Request::NAMES.iter().any(|(number, _)| request.first() == Some(number))
    }

    /// Answers a request. Request and reply are both a piece of the stack as it lies in memory, top first.
    pub fn serve(&mut self, mut request: Vec<u16>, vm: &mut Vm, devices: &mut Devices) -> Reply {
        request.reverse();
        let number = request.pop().unwrap_or(u16::MAX);
        let cells = || request.iter().copied();
        let mut reply = if let Some(request) = sources::Request::decode(number, cells()) {
            // The report of an exception starts with its place.
            if matches!(request, sources::Request::LinePlace { .. }) && devices.console.is_on_stderr {
                self.errors.uncaught = Some(Uncaught::default());
            }
            self.sources.serve(request, vm, &mut self.files, devices)
        } else if let Some(request) = floats::Request::decode(number, cells()) {
            floats::serve(request, vm)
        } else if let Some(request) = console::Request::decode(number, cells()) {
            console::serve(request, vm, devices)
        } else if let Some(request) = errors::Request::decode(number, cells()) {
            self.errors.serve(request, vm, &self.sources.recent, &mut devices.console)
        } else if let Some(request) = files::Request::decode(number, cells()) {
            devices.access.spend(request.size())?;
            devices.has_saved |= request.saves_image();
            Ok(self.errors.with_ior(files::serve(request, vm, &mut self.files, devices)))
        } else if let Some(request) = advice::Request::decode(number, cells()) {
            if matches!(request, advice::Request::Advise { .. } | advice::Request::Help { .. }) {
                self.errors.note_report(vm.machine(), &devices.console)?;
                devices.access.spend(ADVICE_COST)?;
            }
            if matches!(request, advice::Request::ListCode { .. }) {
                devices.access.spend(ADVICE_COST)?;
            }
            let advised = if let advice::Request::Advise { name, .. } = request { Some(name) } else { None };
            let mistake = self.errors.mistake.take();
            let reply = self.advice.serve(request, vm, &self.sources, mistake.as_ref(), &mut devices.console);
            if let Some(name) = advised {
                let uncaught = self.errors.uncaught.get_or_insert_default();
                (uncaught.name, uncaught.hint) = (printable(&name.bytes(vm)), self.advice.last_hint.take());
            }
            reply
        } else if let Some(request) = process::Request::decode(number, cells()) {
            process::serve(request, vm, &self.arguments, &devices.access)
        } else {
            let cause =
                format!("the image asked for service {number} in a form that this version does not know");
            Err(Exception::new(Throw::UNSUPPORTED, cause))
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
        let mut known: Vec<_> =
            service_names().map(|(number, name)| (i32::from(number), name.to_lowercase())).collect();
        known.sort();
        let files = ["stage0/system/service-numbers.fs", "lib/support/service-numbers.fs"];
        let named = files.into_iter().flat_map(equates);
        let named = named
            .filter_map(|(name, number)| Some((number, name.strip_suffix("-request")?.replace('-', ""))));
        assert_eq!(named.collect::<Vec<_>>(), known);
    }

    #[test]
    fn the_ports_give_each_request_and_throw_code_the_same_number() {
        let services = service_names().map(|(number, name)| (format!("{name}request"), i32::from(number)));
        let throws = Throw::KNOWN.iter().map(|(throw, name, _)| (name.replace('_', ""), throw.0.into()));
        let known: Vec<_> =
            services.chain(throws).map(|(name, number)| (name.to_lowercase(), number)).collect();
        let of_ports = equates("ports/requests.fs");
        assert!(of_ports.len() >= 10);
        for (name, number) in of_ports {
            // The ports have a variable named `interrupted`.
            let name = name.replace("user-interrupt", "interrupted");
            assert!(known.contains(&(name.replace('-', ""), number)), "{name}");
        }
    }
}
