//! An image and a port become an executable, a disk or a page.

mod loading;
mod ported;
mod web;
mod witness;

pub use loading::{Extras, prepare};
pub use ported::Port;
pub use web::{Page, Streams};
