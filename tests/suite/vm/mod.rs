//! The machine and its engines.

mod engines;
mod machine;
mod machine_in_forth;
