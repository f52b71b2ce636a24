//! Writing files safely, waiting for them to change, and the user's own folders.

mod atomic;
mod folders;
mod inputs;
mod journal;
mod signals;
mod watcher;

pub use atomic::{about, folder_of, link_target, sweep, where_possible, write_atomically, write_program};
pub use folders::{make_private_folder, user_folder};
pub use inputs::{is_input, is_same_file, note_input};
pub use journal::{Edit, edit_together, finish_interrupted};
pub use signals::{report_size_limits, wait_for_writes};
pub use watcher::{Stamps, Watcher, is_left_by_an_editor, stamp};
