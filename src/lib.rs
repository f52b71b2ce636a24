//! The library behind the `bootstrap` command.
//!
//! Only the machine and the command line are public. The layers between them
//! import downward in this order: `cli`, `pipeline`, `hosts`, `runtime`, `image`,
//! `source`, `vm`.

mod cli;
mod hosts;
mod image;
mod pipeline;
mod runtime;
mod source;
pub mod vm;

pub use cli::main;
