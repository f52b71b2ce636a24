//! Executables, disks and the page.

mod everywhere;
mod exe;
mod pc;
mod ports;
mod web;
