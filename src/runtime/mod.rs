//! Runs an image for a user: console, block files, host services and the tools that watch it.

mod atomic;
mod console;
mod debugger;
mod devices;
mod failure;
mod feeder;
mod files;
mod inspect;
mod profile;
mod runner;
mod services;
mod sources;
mod terminal;

pub use atomic::{write_all_atomically, write_atomically};
pub use console::Console;
pub use debugger::Debugger;
pub use failure::cause;
pub use feeder::Feeder;
pub use inspect::trace;
pub use profile::Profile;
pub use runner::{RunError, Runner, Setup};
pub use sources::Script;

use std::path::PathBuf;

/// Our folder under the one that an XDG variable names, or else under its usual place in the home folder.
pub fn user_folder(variable: &str, usual: &str) -> Option<PathBuf> {
    let named = std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(named.or_else(|| Some(std::env::home_dir()?.join(usual)))?.join("forthstrap"))
}
