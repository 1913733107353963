//! The `spanpack` command. Its manual is the page on schemas, which the `spanpack::schema` module shows.
//!
//! This library is there for the command's tests and for the fuzzer. Nothing in it is a public API.

#[cfg(feature = "command")]
#[doc(hidden)]
pub mod check;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod command;
#[cfg(feature = "command")]
mod csharp;
#[cfg(feature = "command")]
mod generate;
#[cfg(feature = "command")]
mod library_types;
mod names;
#[doc(hidden)]
pub mod payload;
#[doc(hidden)]
pub mod plan;
#[cfg(feature = "command")]
mod source;
#[cfg(feature = "command")]
mod text;
#[cfg(feature = "command")]
mod type_syntax;

#[doc(hidden)]
pub use spanpack::__private::schema::model;
use spanpack::__private::schema::wire;
