//! The calls that encode or decode a whole value. They are methods of `Options`, and also functions
//! at the crate's root that use the default options.

mod arena;
#[cfg(feature = "brotli")]
pub mod brotli;
mod decode;
mod encode;
mod input;

pub use arena::Arena;
pub use decode::{
    deserialize, deserialize_buf, deserialize_buf_in_place, deserialize_fast, deserialize_in_place,
    deserialize_prefix,
};
pub use encode::{serialize, serialize_buf, serialize_fast, serialize_into, serialized_size};
#[cfg(feature = "std")]
pub(crate) use input::Input;
