//! Hosts: each takes the stream and gives back the image that it writes.

pub mod booted;
mod build_io;
pub mod child;
mod crash;
pub mod gforth;
pub mod grown;
mod job;
mod lc3;
mod listing;
mod numbers;
mod origins;
mod prompts;
pub mod reader;
mod stores;

pub use build_io::last_line;
pub use crash::crash_site;
pub use job::{Built, CrashState, HostError, Job, STEP_LIMIT, usual_step_limit};
use job::{READER_STEP_LIMIT, aborted_with, explain, no_image, out_of_steps};
pub use numbers::{may_have_wide_number, wide_numbers};
pub use stores::{ByteSources, HostConstant, Stores, source_map};
