//! One value at a time, as a frame or as the whole stream.

use std::io::{Read, Write};

use super::frames::{fill, flush};
use super::read::read_once;
use crate::buffer::StreamSink;
use crate::io::engine::Receiver;
use crate::{Options, Pack, Result, UnpackOwned};

/// Writes a value as one frame, and flushes the stream.
///
/// ```
/// let mut socket = Vec::new();
/// spanpack::io::blocking::serialize_to(&mut socket, &7u16)?;
/// assert_eq!(socket, [2, 0, 0, 0, 7, 0]);
/// # Ok::<(), spanpack::Error>(())
/// ```
pub fn serialize_to<T: Pack + ?Sized>(stream: &mut (impl Write + ?Sized), value: &T) -> Result<()> {
    Options::DEFAULT.serialize_to_blocking(stream, value)
}

/// Reads one frame, and not a byte more, and decodes it. An end of the stream is an error.
///
/// After an over-long frame or a timeout the stream may be inside a frame, so close it.
///
/// ```
/// let mut socket = &[2, 0, 0, 0, 7, 0, 9][..];
/// assert_eq!(spanpack::io::blocking::deserialize_from::<u16>(&mut socket)?, 7);
/// assert_eq!(socket, [9]);
/// # Ok::<(), spanpack::Error>(())
/// ```
pub fn deserialize_from<T: UnpackOwned>(stream: &mut (impl Read + ?Sized)) -> Result<T> {
    Options::DEFAULT.deserialize_from_blocking(stream)
}

/// Writes a value with no header and flushes, as C#'s `SerializeAsync` does.
///
/// It writes as it encodes, in [flat memory](crate::io#what-each-call-holds). So after any error
/// the stream may hold the start of the value: write a save to a new file, and then rename it.
///
/// ```
/// let mut file = Vec::new();
/// spanpack::io::blocking::write_unframed(&mut file, &7u16)?;
/// assert_eq!(file, [7, 0]);
/// # Ok::<(), spanpack::Error>(())
/// ```
pub fn write_unframed<T: Pack + ?Sized>(
    stream: &mut (impl Write + ?Sized),
    value: &T,
) -> Result<()> {
    Options::DEFAULT.write_unframed_blocking(stream, value)
}

/// Reads a stream to its end and decodes it as one value, as C#'s `DeserializeAsync` does.
///
/// [`Options::with_max_frame_len`] bounds the stream.
///
/// ```
/// assert_eq!(spanpack::io::blocking::read_unframed::<u16>(&mut &[7, 0][..])?, 7);
/// # Ok::<(), spanpack::Error>(())
/// ```
pub fn read_unframed<T: UnpackOwned>(stream: &mut (impl Read + ?Sized)) -> Result<T> {
    Options::DEFAULT.read_unframed_blocking(stream)
}

impl Options {
    /// [`blocking::serialize_to`](serialize_to) with these options.
    pub fn serialize_to_blocking<T: Pack + ?Sized>(
        &self,
        stream: &mut (impl Write + ?Sized),
        value: &T,
    ) -> Result<()> {
        flush(&mut self.buffer_frame(value)?, stream)
    }

    /// [`blocking::deserialize_from`](deserialize_from) with these options.
    pub fn deserialize_from_blocking<T: UnpackOwned>(
        &self,
        stream: &mut (impl Read + ?Sized),
    ) -> Result<T> {
        let mut receiver = Receiver::new(self);
        let len = fill(&mut receiver, stream, true)?;
        receiver.decode_only(len)
    }

    /// [`blocking::write_unframed`](write_unframed) with these options.
    pub fn write_unframed_blocking<T: Pack + ?Sized>(
        &self,
        stream: &mut (impl Write + ?Sized),
        value: &T,
    ) -> Result<()> {
        let mut sink = StreamSink::new(&mut *stream, &self.pool);
        let encoded = self.serialize_sparing_memory(&mut sink, value);
        sink.finish(encoded)?;
        Ok(stream.flush()?)
    }

    /// [`blocking::read_unframed`](read_unframed) with these options.
    pub fn read_unframed_blocking<T: UnpackOwned>(
        &self,
        stream: &mut (impl Read + ?Sized),
    ) -> Result<T> {
        let mut receiver = Receiver::new(self);
        loop {
            let demand = receiver.unframed_demand()?;
            if !read_once(&mut receiver.inbox, stream, demand)? {
                return receiver.decode_unframed();
            }
        }
    }
}
