//! Watching a machine from outside: the debugger, its recording, traces and profiles.

mod attribution;
mod debugger;
mod inspector;
mod lines;
mod locals;
mod profile;
mod timeline;
mod trace;

pub use attribution::Attribution;
pub use debugger::{Focus, Session, converse};
pub use inspector::{Detail, Inspector};
pub use lines::DebugSources;
pub use profile::Profile;
pub use trace::trace;
