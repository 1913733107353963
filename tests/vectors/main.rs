//! Every case of `vectors/`, whose bytes real C# wrote, against a Rust value.

#![cfg(all(feature = "derive", feature = "std"))]

/// The command's tests share these modules, and have this macro derive `Describe` too.
macro_rules! described {
    ($($item:item)*) => { $($item)* };
}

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
