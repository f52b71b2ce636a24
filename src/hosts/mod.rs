//! Hosts: each takes the stream and gives back the image that it writes.

pub mod booted;
pub mod child;
pub mod gforth;
pub mod grown;
mod job;
mod lc3;
mod listing;
mod numbers;
mod origins;
pub mod reader;
mod sealed;
mod stores;
mod wreck;

pub use job::{Built, HostError, Job, STEP_LIMIT, Wreck};
use job::{READER_STEP_LIMIT, aborted_with, explain, no_image, out_of_steps};
pub use numbers::{may_have_wide_number, wide_numbers};
pub use sealed::last_line;
pub use stores::{HostConstant, Laying, Stores, source_map};
pub use wreck::scene;
