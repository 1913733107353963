//! A frame that has arrived and has no type yet.

use core::fmt;

use bytes::Bytes;

use super::engine::Payload;
use crate::{Result, Unpack, UnpackOwned};

/// A whole frame in a reader's buffer, to dispatch on, decode or pass along.
///
/// The reader has already moved past the frame, so dropping the frame skips it. The memory of a
/// large frame is released when the frame is decoded or its payload is taken. If the frame is
/// borrowed from or dropped, the memory is released at the reader's next call.
///
/// ```
/// use spanpack::io::{FrameHeader, blocking::FrameReader};
///
/// let header = FrameHeader::new().with_length_width(1).with_tag_before(1);
/// let mut reader = FrameReader::new(&[0xA0, 2, 7, 0][..]).with_header(header);
/// let frame = reader.recv_frame()?.unwrap();
/// assert_eq!((frame.tag(), frame.payload()), (&[0xA0][..], &[7, 0][..]));
/// assert_eq!(frame.decode::<u16>()?, 7);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[doc(alias = "MessageFrame")]
pub struct Frame<'a> {
    pub(super) tag_len: usize,
    pub(super) payload: Payload<'a>,
}

impl<'a> Frame<'a> {
    /// The header's bytes other than the length: those before it, then those after it.
    #[inline]
    pub fn tag(&self) -> &[u8] {
        let end = self.payload.range.start;
        self.payload.inbox.consumed(end - self.tag_len..end)
    }

    /// The bytes after the header.
    #[inline]
    pub fn payload(&self) -> &[u8] {
        self.payload.bytes()
    }

    /// Decodes the payload with the reader's options.
    #[inline]
    pub fn decode<T: UnpackOwned>(self) -> Result<T> {
        self.payload.decode()
    }

    /// Decodes a value that may borrow from the reader until its next call: from its buffer, and
    /// from an [arena](crate::Arena) of its own.
    #[inline]
    pub fn decode_ref<T: Unpack<'a>>(self) -> Result<T> {
        self.payload.decode_ref()
    }

    /// Decodes over an old value, as [`deserialize_in_place`](crate::deserialize_in_place) does.
    #[inline]
    pub fn decode_in_place<T: UnpackOwned>(self, value: &mut T) -> Result<()> {
        self.payload.decode_in_place(value)
    }

    /// Returns the payload as a `Bytes`. A large payload that fills much of the reader's buffer
    /// takes over that buffer, and is not copied.
    pub fn into_payload(self) -> Bytes {
        self.payload.into_bytes()
    }
}

impl fmt::Debug for Frame<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut frame = f.debug_struct("Frame");
        frame.field("tag", &self.tag()).field("payload_len", &self.payload().len()).finish()
    }
}
