//! Helpers that derived code calls, with one file for each form of type.

mod defaults;
mod fast_object;
mod hook;
mod object;
mod transparent;
mod union;
mod unmanaged;

pub use defaults::*;
pub use fast_object::*;
pub use hook::*;
pub use object::*;
pub use transparent::*;
pub use union::*;
pub use unmanaged::*;

use crate::{Error, Result};

/// A type's name and one of its fields', for the path of an error.
pub type Name = &'static (&'static str, &'static str);

/// Adds the type and the field in `name` to the path of an error.
#[cold]
#[inline(never)]
pub fn within(error: Error, name: Name) -> Error {
    error.in_field(name.0, name.1)
}

/// Adds `name` to the path of the error, if `outcome` is one.
#[inline(always)]
pub fn named<T>(outcome: Result<T>, name: Name) -> Result<T> {
    match outcome {
        Ok(value) => Ok(value),
        Err(error) => Err(within(error, name)),
    }
}
