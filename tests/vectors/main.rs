//! Every case of `vectors/`, whose bytes real C# wrote, against a Rust value.

#![cfg(all(feature = "derive", feature = "std"))]

#[path = "../support/mod.rs"]
mod support;

mod core_cases;
mod declarations;
mod dotnet;
mod file;
#[cfg(feature = "brotli")]
mod formatters;
mod graphs;
mod twins;
mod versions;
