//! Watching a machine from outside: the debugger, traces and profiles.

mod debugger;
mod inspector;
mod profile;
mod trace;

pub use debugger::Debugger;
pub use profile::Profile;
pub use trace::trace;
