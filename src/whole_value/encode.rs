//! Encoding a whole value.

use alloc::vec::Vec;
use core::mem::MaybeUninit;

use bytes::BufMut;

use crate::buffer::{ByteCounter, LinkedBuffer};
use crate::limits::depth::FastDepth;
use crate::wire::fast::{LazyWriter, TextMode};
use crate::wire::{FastWriter, SIZING_LEVELS, Sink, vec_builder};
use crate::{Options, Pack, Result, Writer};

/// A value of up to this many bytes is written on the stack, and then copied to a `Vec` of its
/// size. The size keeps the stack frame under one page, so the compiler adds no stack probe.
const STACK_BUFFER: usize = 3840;

/// Encodes a value into a `Vec` of exactly its size, with one allocation.
///
/// ```
/// assert_eq!(spanpack::serialize("a")?, [0xFE, 0xFF, 0xFF, 0xFF, 1, 0, 0, 0, b'a']);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[inline(never)] // Beside an allocation a call is nothing, and each type is then compiled only once.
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

/// Writes a value at the start of a slice, such as a datagram's buffer, and tells how many bytes
/// that took.
///
/// A slice that is too short is an error. The bytes after the value, and after an error all of
/// them, may have been overwritten.
///
/// ```
/// let mut datagram = [0; 1200];
/// let len = spanpack::serialize_into(&mut datagram, &7u16)?;
/// assert_eq!(datagram[..len], [7, 0]);
///
/// let too_short = spanpack::serialize_into(&mut datagram[..1], &7u16).unwrap_err();
/// assert_eq!(too_short.kind(), spanpack::ErrorKind::SinkFull);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[inline]
pub fn serialize_into<T: Pack + ?Sized>(buffer: &mut [u8], value: &T) -> Result<usize> {
    Options::DEFAULT.serialize_into(buffer, value)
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

/// [`serialize_buf`] on the fast path with no detours, so that tests can tell which values it reaches.
pub fn serialize_fast<T: Pack + ?Sized>(
    options: &Options,
    sink: &mut impl BufMut,
    value: &T,
) -> Option<usize> {
    options.serialize_fast(sink, value, false)?.ok()
}

impl Options {
    /// [`serialize`](crate::serialize) with these options.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn serialize<T: Pack + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        if let Some((depth, text_mode)) = self.admit::<T>() {
            let mut buffer = [const { MaybeUninit::uninit() }; STACK_BUFFER];
            if let Some(bytes) = FastWriter::run(
                &mut buffer,
                depth,
                text_mode,
                #[inline(always)]
                |out| value.pack_fast(out),
            ) {
                return Ok(vec_builder::copy_of(bytes));
            }
        }
        self.serialize_large(&{ value })
    }

    /// [`serialize_buf`](crate::serialize_buf) with these options.
    #[inline]
    pub fn serialize_buf<T: Pack + ?Sized>(
        &self,
        sink: &mut impl BufMut,
        value: &T,
    ) -> Result<usize> {
        match self.serialize_fast(sink, value, T::FAST.is_open) {
            Some(outcome) => outcome,
            None => self.serialize_generally(sink, &{ value }),
        }
    }

    /// [`serialize_into`](crate::serialize_into) with these options.
    #[inline]
    pub fn serialize_into<T: Pack + ?Sized>(
        &self,
        mut buffer: &mut [u8],
        value: &T,
    ) -> Result<usize> {
        self.serialize_buf(&mut buffer, value)
    }

    /// [`serialized_size`](crate::serialized_size) with these options.
    #[inline]
    pub fn serialized_size<T: Pack + ?Sized>(&self, value: &T) -> Result<usize> {
        self.known_size(&value)
            .map_or_else(|| self.serialize_generally(&mut ByteCounter::new(), &value), Ok)
    }

    /// Returns the depth and the text mode for the fast path of a `T`, or `None` if it may not run.
    #[inline(always)]
    fn admit<T: Pack + ?Sized>(&self) -> Option<(FastDepth, TextMode)> {
        let depth = T::FAST.admit(&self.depth())?;
        // A value of a fixed size holds no text.
        let has_text = const { T::FAST.size().is_none() };
        Some((depth, if has_text { TextMode::new(self.string_encoding) } else { TextMode::UNUSED }))
    }

    /// Tries the fast path directly on the sink. Most messages then need no `Writer` at all.
    #[inline(always)]
    fn serialize_fast<T: Pack + ?Sized>(
        &self,
        sink: &mut impl BufMut,
        value: &T,
        detours: bool,
    ) -> Option<Result<usize>> {
        LazyWriter::run(
            sink,
            self,
            self.admit::<T>()?,
            detours,
            #[inline(always)]
            |out| value.pack_fast(out),
        )
    }

    /// Returns the encoded size if it can be computed without writing. Past 2 GiB it returns
    /// `None`, because a length may not fit its header, and only a real write detects that.
    #[inline]
    fn known_size(&self, value: &dyn AnyPack) -> Option<usize> {
        let size =
            self.writes_utf8().then(|| value.packed_size(self.max_depth.min(SIZING_LEVELS)))?;
        size.filter(|&size| size <= i32::MAX as usize)
    }

    /// Measures the value first if it can, so that its bytes are never held twice.
    #[inline(never)]
    fn serialize_large(&self, value: &dyn AnyPack) -> Result<Vec<u8>> {
        if let Some(size) = self.known_size(value) {
            let mut bytes = Vec::with_capacity(size);
            return self.serialize_generally(&mut bytes, value).map(|_| bytes);
        }
        let mut buffer = LinkedBuffer::with_pool(self.pool.clone());
        self.serialize_generally(&mut buffer, value).map(|_| buffer.to_vec())
    }

    #[inline(never)]
    fn serialize_generally(&self, sink: &mut dyn Sink, value: &dyn AnyPack) -> Result<usize> {
        write_whole(&mut Writer::for_any_sink(sink, self), value)
    }

    /// `serialize_buf` for a value that may be huge. It walks a version-tolerant object twice, so
    /// as not to hold a copy of its bytes.
    #[cfg(feature = "std")]
    pub(crate) fn serialize_sparing_memory<T: Pack + ?Sized>(
        &self,
        sink: &mut dyn Sink,
        value: &T,
    ) -> Result<usize> {
        let mut writer = Writer::for_any_sink(sink, self);
        writer.measures_first = self.writes_utf8();
        write_whole(&mut writer, &{ value })
    }
}

#[inline]
fn write_whole(writer: &mut Writer<'_, Vec<u8>>, value: &dyn AnyPack) -> Result<usize> {
    let outcome = value.pack(writer);
    writer.conclude(outcome)
}

/// A reference to any `Pack`, so that the code around the general path is compiled once for all
/// types.
trait AnyPack {
    fn pack(&self, writer: &mut Writer<'_, Vec<u8>>) -> Result<()>;
    fn packed_size(&self, levels: usize) -> Option<usize>;
}

impl<T: Pack + ?Sized> AnyPack for &T {
    fn pack(&self, writer: &mut Writer<'_, Vec<u8>>) -> Result<()> {
        T::pack(self, writer)
    }

    fn packed_size(&self, levels: usize) -> Option<usize> {
        T::packed_size(self, levels)
    }
}
