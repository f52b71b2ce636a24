//! The commands that work with git.

mod cost;
mod range;
mod repositories;
mod resolve;
mod upgrade;
