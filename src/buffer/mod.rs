//! The chunk pool, and the linked buffer built on it.
//!
//! ```
//! use spanpack::buffer::LinkedBuffer;
//!
//! let mut buffer = LinkedBuffer::new();
//! spanpack::serialize_buf(&mut buffer, &vec![7u32; 100_000])?;
//! let numbers: Vec<u32> = spanpack::deserialize_buf(&mut buffer)?;
//! assert_eq!(numbers.len(), 100_000);
//! # Ok::<(), spanpack::Error>(())
//! ```

mod counter;
mod freeze;
mod handle;
mod lane;
mod linked;
mod pool;
mod region;
mod sink;
mod size_class;
mod source;
mod store;
#[cfg(feature = "std")]
mod stream_sink;
mod thread_number;

pub(crate) use counter::ByteCounter;
pub use linked::LinkedBuffer;
pub use pool::{Pool, PoolStats};
pub(crate) use region::Region;
pub(crate) use sink::LINK_THRESHOLD;
#[cfg(feature = "std")]
pub(crate) use stream_sink::StreamSink;
