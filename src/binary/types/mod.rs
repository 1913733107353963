//! The layouts of Rust's own types.

mod addresses;
mod composites;
mod scalars;
mod sequences;

pub use sequences::{List, Text};
