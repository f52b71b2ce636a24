//! `verify`, `test`, `check` and `refs`.

mod check;
mod coverage;
mod refs;
mod testing;
mod verify;
