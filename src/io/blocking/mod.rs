//! The blocking versions of the async calls, for `std::io` streams.
//!
//! On a stream that has a timeout or does not block, a frame reader or writer that fails with
//! `WouldBlock` or `TimedOut` has lost nothing, and its next call goes on from there.
//!
//! ```
//! use spanpack::io::blocking::{FrameReader, FrameWriter};
//!
//! let mut socket = Vec::new();
//! FrameWriter::new(&mut socket).send("hello")?;
//! assert_eq!(FrameReader::new(&socket[..]).recv_ref::<&str>()?, Some("hello"));
//! # Ok::<(), spanpack::Error>(())
//! ```

mod frames;
mod items;
mod read;
mod single;

pub use frames::{FrameReader, FrameWriter};
pub use items::{ItemReader, ItemWriter};
pub use single::{deserialize_from, read_unframed, serialize_to, write_unframed};
