//! Building a project, and what a failed build reports.

mod bare;
mod build;
mod layout;
mod learning;
mod warnings;
mod workshop;
