//! Runs an image for a user: the console, block files and host services.

mod access;
mod bookmark;
mod completion;
mod console;
mod devices;
mod editor;
mod failure;
mod feeder;
mod files;
mod halts;
mod input;
mod runner;
mod scripts;
mod services;
mod terminal;
mod throw;
mod transcript;

pub use access::{Access, Sandbox};
pub use bookmark::Bookmark;
pub use completion::Completions;
pub use console::Console;
pub use devices::{ANNOUNCEMENT, SERVICE_BLOCK};
pub use failure::RunError;
pub use feeder::Feeder;
pub use runner::{Runner, Setup};
pub use scripts::Script;
pub use services::{service_names, word_names};
pub use terminal::{INTERRUPTED, Terminal};
pub use throw::Throw;
pub use transcript::Transcript;
