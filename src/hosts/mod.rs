//! Hosts: each takes the stream and gives back the image that it writes.

pub mod booted;
pub mod child;
pub mod gforth;
pub mod grown;
mod job;
mod lc3;
mod listing;
pub mod reader;
mod sealed;
mod stores;
mod wreck;

pub use job::{Built, HostError, Job, STEP_LIMIT};
use job::{READER_STEP_LIMIT, explain, out_of_steps};
pub use stores::Stores;
pub use wreck::scene;
