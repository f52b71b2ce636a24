//! Writes that are cut short.

mod interruptions;
