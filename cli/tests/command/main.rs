//! The `spanpack` command, run as a user runs it. Tests of many cases call its library instead.

#![cfg(feature = "command")]

/// Adds `Describe` to the types that the library's own tests declare.
macro_rules! described {
    ($($item:item)*) => {$(
        #[derive(spanpack::Describe)]
        $item
    )*};
}

#[allow(dead_code, reason = "its paths start at the library, and these tests' at the command")]
#[path = "../../../tests/support/cases.rs"]
mod cases;
mod check;
mod check_property;
mod csharp_cases;
mod csharp_names;
mod csharp_problems;
mod csharp_projects;
mod csharp_rules;
mod explain;
mod file;
mod generate;
mod json;
mod limits;
#[path = "../../examples/random_schema"]
mod random_schema {
    pub mod cases;
    pub mod types;
    mod values;
}
mod support;
mod usage;

// The cases of `vectors/`, with their Rust values. `file` checks each one through a schema.
#[path = "../../../tests/vectors/core_cases.rs"]
mod core_cases;
#[path = "../../../tests/vectors/dotnet.rs"]
mod dotnet;
#[path = "../../../tests/vectors/formatters.rs"]
mod formatters;
#[path = "../../../tests/vectors/graphs.rs"]
mod graphs;
#[path = "../../../tests/vectors/twins.rs"]
mod twins;
#[path = "../../../tests/vectors/versions.rs"]
mod versions;
