//! The language server.

mod lsp;
mod protocol;
