//! Encoding a whole value.

use alloc::vec::Vec;

use bytes::BufMut;

use crate::buffer::{ByteCounter, LinkedBuffer};
use crate::wire::write_flat;
use crate::{Options, Pack, Result, Writer};

/// Sizing recurses with no check of the stack, so deeper values are measured by writing them.
const SIZING_LEVELS: usize = 32;

/// Encodes a value into a `Vec` of exactly its size, with one allocation.
///
/// ```
/// assert_eq!(spanpack::serialize("a")?, [0xFE, 0xFF, 0xFF, 0xFF, 1, 0, 0, 0, b'a']);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[inline]
pub fn serialize<T: Pack + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Options::DEFAULT.serialize(value)
}

/// Appends a value to any `BufMut`, and tells how many bytes that took.
///
/// A full sink is an error. After any error the sink may hold the start of the value.
///
/// ```
/// let mut packet = vec![0xAB];
/// assert_eq!(spanpack::serialize_buf(&mut packet, &7u16)?, 2);
/// assert_eq!(packet, [0xAB, 7, 0]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[inline]
pub fn serialize_buf<T: Pack + ?Sized>(sink: &mut impl BufMut, value: &T) -> Result<usize> {
    Options::DEFAULT.serialize_buf(sink, value)
}

/// The number of bytes that [`serialize`] would give. It may run the value's hooks.
///
/// ```
/// assert_eq!(spanpack::serialized_size(&vec![1u16, 2, 3])?, 10);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[inline]
pub fn serialized_size<T: Pack + ?Sized>(value: &T) -> Result<usize> {
    Options::DEFAULT.serialized_size(value)
}

impl Options {
    /// [`serialize`](crate::serialize) with these options.
    #[inline]
    pub fn serialize<T: Pack + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        let Some(size) = self.known_size(value) else { return self.serialize_through_pool(value) };
        let mut bytes = Vec::with_capacity(size);
        self.serialize_buf(&mut bytes, value).map(|_| bytes)
    }

    /// [`serialize_buf`](crate::serialize_buf) with these options.
    #[inline]
    pub fn serialize_buf<T: Pack + ?Sized>(
        &self,
        sink: &mut impl BufMut,
        value: &T,
    ) -> Result<usize> {
        if const { T::FLAT.exists }
            && T::FLAT.levels <= self.max_depth
            && (!T::FLAT.has_text || self.writes_utf8())
        {
            if let Some(written) = write_flat(
                sink,
                #[inline(always)]
                |span| value.pack_flat(span),
            ) {
                return Ok(written);
            }
        }
        self.serialize_carefully(sink, value)
    }

    /// [`serialized_size`](crate::serialized_size) with these options.
    #[inline]
    pub fn serialized_size<T: Pack + ?Sized>(&self, value: &T) -> Result<usize> {
        self.known_size(value)
            .map_or_else(|| self.serialize_carefully(&mut ByteCounter::new(), value), Ok)
    }

    /// Past 2 GiB a length may not fit its header, which only a write can tell.
    #[inline]
    pub(crate) fn known_size<T: Pack + ?Sized>(&self, value: &T) -> Option<usize> {
        let size =
            self.writes_utf8().then(|| value.packed_size(self.max_depth.min(SIZING_LEVELS)))?;
        size.filter(|&size| size <= i32::MAX as usize)
    }

    #[inline(never)]
    fn serialize_through_pool<T: Pack + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        let mut buffer = LinkedBuffer::with_pool(self.pool.clone());
        self.serialize_carefully(&mut buffer, value).map(|_| buffer.to_vec())
    }

    #[inline(never)]
    fn serialize_carefully<T: Pack + ?Sized>(
        &self,
        sink: &mut impl BufMut,
        value: &T,
    ) -> Result<usize> {
        let mut writer = Writer::with_options(sink, self);
        match value.pack(&mut writer) {
            Ok(()) => writer.complete(),
            Err(error) => {
                let error = error.at(writer.position() as u64);
                writer.abandon();
                Err(error)
            }
        }
    }
}
