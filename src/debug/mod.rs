//! Watching a machine from outside: the debugger, its recording, traces and profiles.

mod charges;
mod debugger;
mod inspector;
mod lines;
mod locals;
mod profile;
mod timeline;
mod trace;

pub use charges::Charges;
pub use debugger::{Focus, Session, converse};
pub use inspector::{Detail, Inspector};
pub use lines::Library;
pub use profile::Profile;
pub use trace::trace;
