//! The parts that derived code is made of, one file a form of type.

mod defaults;
mod hook;
mod object;
mod transparent;
mod union;
mod unmanaged;

pub use defaults::*;
pub use hook::*;
pub use object::*;
pub use transparent::*;
pub use union::*;
pub use unmanaged::*;

use crate::{Error, Result};

/// A type's name and one of its fields', for the path of an error.
pub type Name = &'static (&'static str, &'static str);

/// Notes where an error arose.
#[cold]
#[inline(never)]
pub fn within(error: Error, name: Name) -> Error {
    error.in_field(name.0, name.1)
}

/// Notes where an error arose, if there is one.
#[inline(always)]
pub fn named<T>(outcome: Result<T>, name: Name) -> Result<T> {
    match outcome {
        Ok(value) => Ok(value),
        Err(error) => Err(within(error, name)),
    }
}
