//! The library behind the `bootstrap` command.
//!
//! Only the machine and the command line are public. `docs/design.md` gives the order in
//! which the layers between them import each other.

mod checks;
mod cli;
mod debug;
mod disk;
mod editor;
mod effects;
mod export;
mod history;
mod hosts;
mod image;
mod pipeline;
mod runtime;
mod source;
pub mod vm;

pub use cli::main;
