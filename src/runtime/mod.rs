//! Runs an image for a user: the console, block files and host services.

mod access;
mod checkpoint;
mod console;
mod devices;
mod failure;
mod feeder;
mod files;
mod floats;
mod halts;
mod requests;
mod runner;
mod scripts;
mod services;
mod setup;
mod throw;
mod uncaught;
mod unsaved;

pub use access::Access;
pub use checkpoint::Checkpoint;
pub use console::{Completions, Console, INTERRUPTED, Terminal, Transcript, TranscriptEntry, WARNING_NOTE};
pub use devices::{ANNOUNCEMENT, SERVICE_BLOCK};
pub use failure::RunError;
pub use feeder::Feeder;
pub use runner::Runner;
pub use scripts::{CODE_NAME, Script};
pub use services::{CONSOLE_NAME, MAX_DEFINITION_LINES, service_names, word_names};
pub use setup::Setup;
pub use throw::Throw;
