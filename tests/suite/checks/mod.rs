//! `verify`, `test`, `check` and `refs`.

mod check;
mod coverage;
mod own_effects;
mod refs;
mod testing;
mod verify;
