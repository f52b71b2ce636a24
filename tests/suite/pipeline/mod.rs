//! Building a project, and what a failed build reports.

mod bare;
mod build;
mod imported;
mod inference;
mod layout;
mod warnings;
mod workshop;
