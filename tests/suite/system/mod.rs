//! The Forth system and its libraries.

mod graphics;
mod language;
mod libraries;
mod library_effects;
mod names;
mod peephole;
mod porting;
mod tester;
