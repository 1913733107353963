//! A fast serializer that speaks the wire format of C#'s MemoryPack, and is safe on bytes from
//! strangers.
//!
//! ```
//! # #[cfg(feature = "derive")] {
//! use spanpack::{Pack, Unpack};
//!
//! // [MemoryPackable] public partial record Person(int Age, string? Name);
//! #[derive(Pack, Unpack, Debug, PartialEq)]
//! struct Person {
//!     age: i32,
//!     name: Option<String>,
//! }
//!
//! let person = Person { age: 40, name: None };
//! let bytes = spanpack::serialize(&person).unwrap();
//! assert_eq!(bytes, [2, 40, 0, 0, 0, 0xFF, 0xFF, 0xFF, 0xFF]);
//! assert_eq!(spanpack::deserialize::<Person>(&bytes).unwrap(), person);
//! # }
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | encode | [`serialize`], [`serialize_buf`] into a buffer that you reuse, or [`serialize_into`] a slice |
//! | decode with no allocation | an [`Arena`] |
//! | decode a value to keep | [`deserialize`], [`deserialize_in_place`], or [`deserialize_buf`] from segments |
//! | change a limit or the string encoding | [`Options`] |
//! | use a socket or a file | the `io` module |
//! | find a C# type's twin, or an attribute | the `guide` module, and [`dotnet`] |
//! | write a formatter by hand | [`Pack`], [`Unpack`] and [`with`] |
//! | look inside a payload, or check a change of types | the `schema` module |
//! | read network packets in place | [`packet`] |
//! | read a format that someone else fixed | [`binary`] |
//!
//! # Names that repeat
//!
//! Some modules have a type of the same name, so it is clearest to write them with their module.
//!
//! | Name | What it is |
//! | --- | --- |
//! | [`Reader`], [`Writer`] | cursors over MemoryPack's format, for formatters written by hand |
//! | [`binary::Reader`], [`binary::Writer`] | cursors over any other format: numbers, text and layouts, with no headers |
//! | `io::FrameReader`, `io::FrameWriter` | messages on a tokio stream; `io::blocking` has the same for `std::io` |
//! | `io::Frame` | one message from such a stream, not yet decoded |
//! | `packet::Frame` | one captured network packet, sliced into its layers |
//! | [`Error`], [`ErrorKind`] | what every module but `packet` fails with; it has the offset and the path |
//! | [`packet::Error`], [`packet::ErrorKind`] | what a span fails with; it is `Copy`, allocates nothing, and converts to [`Error`] |

#![no_std]
// Shows the feature that each item needs as a badge.
#![cfg_attr(docsrs, feature(doc_cfg))]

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
pub mod dotnet;
mod error;
mod format;
mod heap_arrays;
mod interop;
#[cfg(feature = "std")]
pub mod io;
mod limits;
#[cfg(feature = "tokio")]
mod pace;
pub mod packet;
mod primitives;
#[cfg(feature = "schema")]
pub mod schema;
mod whole_value;
mod wire;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use bytes;
pub use error::{Error, ErrorKind, Result};
pub use format::{Pack, Shape, Unpack, UnpackOwned, with};
#[cfg(feature = "tokio")]
pub use io::single::{deserialize_from, serialize_to};
#[cfg(feature = "schema")]
pub use schema::{Describe, Schema};
#[cfg(feature = "derive")]
pub use spanpack_derive::{Pack, Unpack};
#[cfg(feature = "brotli")]
pub use whole_value::brotli;
pub use whole_value::{
    Arena, deserialize, deserialize_buf, deserialize_buf_in_place, deserialize_in_place,
    deserialize_prefix, serialize, serialize_buf, serialize_into, serialized_size,
};
pub use wire::{Options, Reader, StringEncoding, Writer};

/// The pages of the manual that no other module shows.
#[cfg(all(any(doc, doctest), feature = "derive", feature = "std"))]
pub mod guide {
    #[doc = include_str!("../docs/attributes.md")]
    pub mod attributes {}
    #[doc = include_str!("../docs/troubleshooting.md")]
    pub mod troubleshooting {}
    #[doc = include_str!("../docs/types.md")]
    pub mod types {}
    #[doc = include_str!("../docs/unity.md")]
    pub mod unity {}
    #[doc = include_str!("../docs/versioning.md")]
    pub mod versioning {}
}

#[cfg(all(doctest, feature = "derive", feature = "tokio"))]
#[doc = include_str!("../README.md")]
mod readme {}
