//! A serializer that speaks the wire format of C#'s MemoryPack.

#![no_std]

#[cfg(target_endian = "big")]
compile_error!(
    "spanpack needs a little-endian target: it copies numbers to the wire as they lie in memory"
);

extern crate alloc;
// Lets the derives' `::spanpack` paths resolve inside this crate too.
extern crate self as spanpack;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod binary;
pub mod buffer;
#[cfg(feature = "brotli")]
mod compression;
mod depth;
pub mod dotnet;
mod error;
mod format;
mod front;
#[cfg(feature = "std")]
pub mod io;
pub mod packet;
mod wire;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use bytes;
#[cfg(feature = "brotli")]
pub use compression::brotli;
pub use error::{Error, ErrorKind, Result};
pub use format::{Pack, Shape, Unpack, UnpackOwned, with};
pub use front::*;
#[cfg(feature = "tokio")]
pub use io::single::*;
#[cfg(feature = "derive")]
pub use spanpack_derive::{Pack, PacketSpan, Unpack};
pub use wire::{Options, Reader, StringEncoding, Writer};
