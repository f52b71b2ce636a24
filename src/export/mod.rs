//! An image and a port become an executable, a disk or a page, and a bare program an image.

mod assemble;
mod loading;
mod page;
mod ported;
mod saving;
mod web;
mod witness;

pub use assemble::assemble;
pub use loading::{Surroundings, prepare};
pub use page::page;
pub use ported::Port;
