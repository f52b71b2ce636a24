//! The tests of the tool, in a folder for each layer. They are one program, so they are compiled and linked once.

mod checks;
mod common;
mod debug;
mod disk;
mod editor;
mod export;
mod history;
mod hosts;
mod image;
mod pipeline;
mod runtime;
mod system;
mod vm;
mod whole;
