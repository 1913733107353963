//! Encoding a value once, to send it on many connections.

use bytes::Bytes;

use crate::buffer::LinkedBuffer;
use crate::{Options, Pack, Result};

/// Encodes a value into a cheaply cloned [`Bytes`], as [`LinkedBuffer::freeze`] makes them.
///
/// It is a payload with no header, so it suits every writer's `queue_payload`.
///
/// ```
/// use spanpack::io::{blocking::FrameWriter, freeze};
///
/// let message = freeze(&7u16)?;
/// for mut writer in [FrameWriter::new(Vec::new()), FrameWriter::new(Vec::new())] {
///     writer.queue_payload(message.clone())?;
///     writer.flush()?;
///     assert_eq!(writer.into_inner(), [2, 0, 0, 0, 7, 0]);
/// }
/// # Ok::<(), spanpack::Error>(())
/// ```
pub fn freeze<T: Pack + ?Sized>(value: &T) -> Result<Bytes> {
    Options::DEFAULT.freeze(value)
}

impl Options {
    /// [`io::freeze`](freeze) with these options.
    pub fn freeze<T: Pack + ?Sized>(&self, value: &T) -> Result<Bytes> {
        let mut buffer = LinkedBuffer::with_pool(self.pool.clone());
        self.serialize_buf(&mut buffer, value).map(|_| buffer.freeze())
    }
}
