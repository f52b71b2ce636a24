//! The fast engine: it records the hot paths of a program and replays them.
//!
//! A *trace* is a straight run of decoded operations that follows jumps. While one is recorded,
//! whatever the [assumptions](super::assumptions) make known is worked out once and leaves no operation.
//! Where the path could have gone another way stands a guard, which leaves by an *exit* that knows
//! the exact registers and instruction count.

mod operations;
mod record;
mod traces;

pub use traces::Fast;
