//! What holds across the layers: the docs, the imports, old releases and damaged input.

mod damaged;
mod docs;
mod layers;
mod modules;
mod release;
