//! Source text: encodings, source trees, `require` and the map back to file and line.

mod lines;
mod requires;
mod stream;
mod tree;

pub use lines::{Encoding, LineError, MAX_LINE, read_line};
pub use stream::{Place, SourceError, Stream};
pub use tree::{BUILTIN, Builtin, Folder, Tree, builtin, join};
