//! A serializer that speaks the wire format of C#'s MemoryPack.

#![no_std]

extern crate alloc;
// Lets the derives' `::spanpack` paths resolve inside this crate too.
extern crate self as spanpack;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod binary;
mod error;
pub mod packet;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use error::{Error, ErrorKind, Result};
