//! Runs an image for a user: the console, block files and host services.

mod console;
mod devices;
mod failure;
mod feeder;
mod files;
mod runner;
mod scripts;
mod services;
mod terminal;
mod throw;

pub use console::Console;
pub use failure::RunError;
pub use feeder::Feeder;
pub use runner::{Runner, Setup};
pub use scripts::Script;
pub use services::word_names;
pub use terminal::{INTERRUPTED, Terminal};
pub use throw::Throw;
