//! The calls that take a whole value: on `Options`, and at the crate's root with the defaults.

#[cfg(feature = "brotli")]
pub mod brotli;
mod decode;
mod encode;

pub use decode::{
    deserialize, deserialize_buf, deserialize_buf_in_place, deserialize_fast, deserialize_in_place,
    deserialize_prefix,
};
pub use encode::{serialize, serialize_buf, serialize_fast, serialize_into, serialized_size};
