//! Listing and comparing images.

mod book;
mod diff;
