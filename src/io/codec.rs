//! Frames for tokio-util's `Framed`.

use core::fmt;
use core::marker::PhantomData;

use bytes::{Buf, BytesMut};
use tokio_util::codec::{Decoder, Encoder};

use super::FrameHeader;
use super::engine::{Framing, Rewritable, cut_frame};
use crate::buffer::LINK_THRESHOLD;
use crate::{Error, Options, Pack, Result, UnpackOwned};

/// After a frame of at least this size, `Framed`'s read buffer is replaced with a smaller one, so
/// that one large frame does not keep its memory in use.
const LARGE_FRAME: usize = 64 << 10;

/// A tokio-util codec that decodes frames as `T`, and encodes any value or reference to one.
///
/// `Framed` owns the buffers, so they are not pooled, and it ends its stream at the first error.
/// `UdpFramed` gives an error for a bad datagram, and goes on with the next.
/// A header's tag is skipped on read and cannot be written; for tags use a
/// [`FrameWriter`](super::FrameWriter) and a [`FrameReader`](super::FrameReader).
///
/// ```
/// use futures_util::{SinkExt, StreamExt};
/// use spanpack::io::FrameCodec;
/// use tokio_util::codec::Framed;
///
/// # #[tokio::main(flavor = "current_thread")]
/// # async fn main() -> spanpack::Result<()> {
/// let (near, far) = tokio::io::duplex(64);
/// Framed::new(near, FrameCodec::<String>::new()).send("hello").await?;
/// let mut messages = Framed::new(far, FrameCodec::<String>::new());
/// assert_eq!(messages.next().await.unwrap()?, "hello");
/// # Ok(()) }
/// ```
pub struct FrameCodec<T> {
    framing: Framing,
    item: PhantomData<fn() -> T>,
}

impl<T> FrameCodec<T> {
    /// A codec with the default options and header.
    pub fn new() -> Self {
        Self::with_options(Options::DEFAULT)
    }

    /// A codec with these limits and this string encoding.
    pub fn with_options(options: &Options) -> Self {
        Self { framing: Framing::new(options), item: PhantomData }
    }

    /// The header of the frames.
    #[must_use]
    pub fn with_header(mut self, header: FrameHeader) -> Self {
        self.framing.set_header(header);
        self
    }
}

impl<T: UnpackOwned> Decoder for FrameCodec<T> {
    type Item = T;
    type Error = Error;

    fn decode(&mut self, source: &mut BytesMut) -> Result<Option<T>> {
        let len = self.framing.measure(source)?;
        let Some(frame) = source.get(..len) else { return Ok(None) };
        let (options, header_len) = (&self.framing.options, self.framing.header().len());
        if len < LINK_THRESHOLD {
            let outcome = options.deserialize(&frame[header_len..]);
            source.advance(len);
            return outcome.map(Some);
        }
        let mut payload = source.split_to(len).freeze();
        payload.advance(header_len);
        if len >= LARGE_FRAME && source.len() < len {
            *source = BytesMut::from(&source[..]);
        }
        options.read_segments(&mut payload).map(Some)
    }

    fn decode_eof(&mut self, source: &mut BytesMut) -> Result<Option<T>> {
        let fault = match self.framing.measure(source) {
            Ok(len) if len <= source.len() || source.is_empty() => return self.decode(source),
            Ok(len) => cut_frame(source.len(), len),
            Err(fault) => fault,
        };
        // The remaining bytes hold no frame, so drop them. Otherwise `UdpFramed` would offer them
        // again, and never read the next datagram.
        source.clear();
        Err(fault)
    }
}

impl<T, V: Pack> Encoder<V> for FrameCodec<T> {
    type Error = Error;

    fn encode(&mut self, value: V, sink: &mut BytesMut) -> Result<()> {
        self.framing.write(sink, &[], |sink| self.framing.options.serialize_buf(sink, &value))
    }
}

impl Rewritable for BytesMut {
    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn overwrite(&mut self, offset: usize, bytes: &[u8]) {
        self[offset..][..bytes.len()].copy_from_slice(bytes);
    }

    fn truncate(&mut self, len: usize) {
        self.truncate(len);
    }
}

impl<T> Default for FrameCodec<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for FrameCodec<T> {
    fn clone(&self) -> Self {
        Self { framing: self.framing.clone(), item: PhantomData }
    }
}

impl<T> fmt::Debug for FrameCodec<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameCodec").field("framing", &self.framing).finish()
    }
}
