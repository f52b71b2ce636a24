//! Executables, disks and the page.

mod everywhere;
mod exe;
mod outputs;
mod pc;
mod ports;
mod web;
