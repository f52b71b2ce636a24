//! The debugger, traces and profiles.

mod debugger;
mod debugger_values;
