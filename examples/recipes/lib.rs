//! Compiles and runs the manual's recipes against the real crates: `cargo test` in this folder.
//!
#![doc = include_str!("../../docs/recipes.md")]
