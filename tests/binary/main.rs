//! Tests of `spanpack::binary` and its derive.

#![cfg(all(feature = "std", feature = "derive"))]
#![forbid(unsafe_code)]

mod bit_fields;
mod bits;
mod borrowed;
#[path = "../support/cases.rs"]
mod cases;
mod checksums;
mod common;
mod cursors;
mod derive;
mod expressions;
mod hostile;
mod hygiene;
#[cfg(all(feature = "base64", feature = "hex"))]
mod pasted;
#[cfg(all(feature = "crc", feature = "hex"))]
#[path = "../../examples/protocols/main.rs"]
mod protocols;
mod sizes;
#[cfg(feature = "base64")]
#[path = "../../examples/ssh_key.rs"]
mod ssh_key;
mod streams;
mod tags;
mod text;
#[cfg(feature = "tokio")]
mod tokio_streams;
mod vectors;
mod window;
