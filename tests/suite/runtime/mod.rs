//! `run` and its prompt.

mod help;
mod mistakes;
mod prompt;
mod run;
