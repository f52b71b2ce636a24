//! `run` and its prompt.

mod mistakes;
mod prompt;
mod run;
