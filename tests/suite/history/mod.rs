//! The commands that work with git.

mod cost;
mod range;
mod repositories;
mod resolve;
mod resolve_as_git;
mod upgrade;
