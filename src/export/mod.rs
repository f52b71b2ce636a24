//! An image and a port become an executable, a disk or a page, and a bare program an image.

mod assemble;
mod entry;
pub mod exe;
mod loading;
mod page;
mod port_host;
mod ported;
mod saving;
mod web;

pub use assemble::assemble;
pub use entry::{chains_to_the_host, with_entry};
pub use loading::{Surroundings, prepare};
pub use page::{page, page_program};
pub use ported::Port;
pub use saving::Prepared;
