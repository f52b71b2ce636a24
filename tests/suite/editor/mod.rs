//! The language server.

mod lsp;
