//! The debugger: reads commands in the manner of gdb, and answers on standard output.

mod commands;
mod display;
mod expression;
mod motion;
mod points;
mod session;
mod sites;
mod values;

pub use commands::converse;
pub use session::{Focus, Session};
