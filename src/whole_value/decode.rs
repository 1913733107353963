//! Decoding a whole value.

use bytes::Buf;

use super::input::Input;
use crate::buffer::LINK_THRESHOLD;
use crate::error::{Counted, ShortName, error};
use crate::limits::stack;
use crate::{Error, ErrorKind, Options, Reader, Result, Unpack, UnpackOwned};

/// Decodes a value, which may borrow text and bytes from `bytes`. Trailing bytes are an error. To
/// borrow lists too, and so allocate nothing, use an [`Arena`](crate::Arena).
///
/// ```
/// let bytes = spanpack::serialize("hello")?;
/// assert_eq!(spanpack::deserialize::<&str>(&bytes)?, "hello");
/// # Ok::<(), spanpack::Error>(())
/// ```
#[inline]
pub fn deserialize<'de, T: Unpack<'de>>(bytes: &'de [u8]) -> Result<T> {
    Options::DEFAULT.deserialize(bytes)
}

/// Decodes the value at the start of `bytes`, and tells how many it took.
///
/// ```
/// assert_eq!(spanpack::deserialize_prefix::<u16>(&[7, 0, 9])?, (7, 2));
/// # Ok::<(), spanpack::Error>(())
/// ```
#[inline]
pub fn deserialize_prefix<'de, T: Unpack<'de>>(bytes: &'de [u8]) -> Result<(T, usize)> {
    Options::DEFAULT.deserialize_prefix(bytes)
}

/// Decodes the same value as [`deserialize`] over an old one, reusing its strings, vectors and
/// maps.
///
/// Nothing of the old value survives but spare capacity, of which it keeps no more than the limit
/// on memory. After an error it is valid, but may be part old, part new and part empty; a
/// union may be left as a case that holds only zeros.
///
/// ```
/// let mut names = vec![String::with_capacity(64)];
/// spanpack::deserialize_in_place(&mut names, &spanpack::serialize(&["Ann"][..])?)?;
/// assert_eq!((names[0].as_str(), names[0].capacity()), ("Ann", 64));
/// # Ok::<(), spanpack::Error>(())
/// ```
#[inline]
pub fn deserialize_in_place<'de, T: Unpack<'de>>(value: &mut T, bytes: &'de [u8]) -> Result<()> {
    Options::DEFAULT.deserialize_in_place(value, bytes)
}

/// Decodes a value from any `Buf`, in any number of segments, and advances over it.
///
/// It accepts the same input as [`deserialize`], so trailing bytes are an error; they stay in the
/// `Buf`. To read one value of several, use [`Reader::from_buf`].
///
/// ```
/// use spanpack::bytes::Buf;
///
/// let mut segments = [7u8, 0].chain(&[0u8, 0][..]);
/// assert_eq!(spanpack::deserialize_buf::<u32>(&mut segments)?, 7);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[inline]
pub fn deserialize_buf<T: UnpackOwned>(buf: &mut (impl Buf + ?Sized)) -> Result<T> {
    Options::DEFAULT.deserialize_buf(buf)
}

/// [`deserialize_in_place`] from any `Buf`.
///
/// ```
/// let mut numbers = vec![1u8, 2, 3];
/// spanpack::deserialize_buf_in_place(&mut numbers, &mut &[1, 0, 0, 0, 9][..])?;
/// assert_eq!(numbers, [9]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[inline]
pub fn deserialize_buf_in_place<T: UnpackOwned>(
    value: &mut T,
    buf: &mut (impl Buf + ?Sized),
) -> Result<()> {
    Options::DEFAULT.deserialize_buf_in_place(value, buf)
}

/// [`deserialize`] on the fast path with no detours, so that tests can tell which values it reaches. It reads
/// over `old` if there is one.
pub fn deserialize_fast<'de, T: Unpack<'de>>(
    options: &Options,
    old: Option<T>,
    bytes: &'de [u8],
) -> Option<T> {
    let read = Input::new(options, bytes).run_fast::<T, _>(None, |input| match old {
        Some(mut value) => value.unpack_fast_in_place(input).map(|()| value),
        None => T::unpack_fast(input),
    });
    read.filter(|&(_, len)| len == bytes.len()).map(|(value, _)| value)
}

impl Options {
    /// [`deserialize`](crate::deserialize) with these options.
    #[inline]
    pub fn deserialize<'de, T: Unpack<'de>>(&self, bytes: &'de [u8]) -> Result<T> {
        Input::new(self, bytes).decode()
    }

    /// [`deserialize_prefix`](crate::deserialize_prefix) with these options.
    #[inline]
    pub fn deserialize_prefix<'de, T: Unpack<'de>>(&self, bytes: &'de [u8]) -> Result<(T, usize)> {
        if const { stack::is_checked_at_each_level::<T>() } {
            let mut reader = Reader::with_options(bytes, self);
            let value =
                reader.read().map_err(|error| reader.explain(error, ShortName::of::<T>()))?;
            return Ok((value, reader.complete()?));
        }
        Input::new(self, bytes).decode_prefix()
    }

    /// [`deserialize_in_place`](crate::deserialize_in_place) with these options.
    #[inline]
    pub fn deserialize_in_place<'de, T: Unpack<'de>>(
        &self,
        value: &mut T,
        bytes: &'de [u8],
    ) -> Result<()> {
        Input::new(self, bytes).decode_in_place(value, &mut 0)
    }

    /// [`deserialize_buf`](crate::deserialize_buf) with these options.
    #[inline]
    pub fn deserialize_buf<T: UnpackOwned>(&self, mut buf: &mut (impl Buf + ?Sized)) -> Result<T> {
        if const { stack::is_checked_at_each_level::<T>() } {
            return self.read_segments(&mut buf);
        }
        self.read_buf(buf)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_buf<T: UnpackOwned>(&self, mut buf: &mut (impl Buf + ?Sized)) -> Result<T> {
        let Some(bytes) = as_short_slice(buf) else { return self.read_segments(&mut buf) };
        let mut taken = 0;
        let value = Input::new(self, bytes).decode_counting(&mut taken);
        buf.advance(taken);
        value
    }

    /// [`deserialize_buf_in_place`](crate::deserialize_buf_in_place) with these options.
    #[inline]
    pub fn deserialize_buf_in_place<T: UnpackOwned>(
        &self,
        value: &mut T,
        mut buf: &mut (impl Buf + ?Sized),
    ) -> Result<()> {
        let Some(bytes) = as_short_slice(buf) else {
            return self.read_segments_in_place(value, &mut buf);
        };
        let mut taken = 0;
        let outcome = Input::new(self, bytes).decode_in_place(value, &mut taken);
        buf.advance(taken);
        outcome
    }

    /// Decodes from a `Buf` that is not read as a slice.
    #[inline(never)]
    pub(crate) fn read_segments<T: UnpackOwned>(&self, mut buf: &mut dyn Buf) -> Result<T> {
        Reader::from_buf(&mut buf, self).read_whole(ShortName::of::<T>(), Reader::read)
    }

    /// Like `read_segments`, but over an old value.
    #[inline(never)]
    pub(crate) fn read_segments_in_place<T: UnpackOwned>(
        &self,
        value: &mut T,
        mut buf: &mut dyn Buf,
    ) -> Result<()> {
        Reader::from_buf(&mut buf, self)
            .read_whole(ShortName::of::<T>(), |reader| reader.read_in_place(value))
    }
}

/// All the bytes of a `Buf`, if they lie in one segment and are too few for a `Bytes` to share.
#[inline(always)]
fn as_short_slice(buf: &(impl Buf + ?Sized)) -> Option<&[u8]> {
    Some(buf.chunk()).filter(|bytes| bytes.len() == buf.remaining() && bytes.len() < LINK_THRESHOLD)
}

impl Reader<'_> {
    /// Runs `read`, checks that it consumed all the input, and completes the decode. `name` is the
    /// value's type, for error messages.
    #[inline]
    pub(crate) fn read_whole<T>(
        &mut self,
        name: ShortName,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let value = read(self).map_err(|error| self.explain(error, name))?;
        if self.remaining() > 0 {
            return Err(self.trailing_bytes(name));
        }
        self.complete().map(|_| value)
    }

    /// Like `read_whole`, but bytes may be left.
    #[inline]
    pub(super) fn read_prefix(
        &mut self,
        name: ShortName,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        read(self).map_err(|error| self.explain(error, name))?;
        self.complete().map(drop)
    }

    /// Gives an error its position, and says so if the cause is that there was no input at all.
    #[cold]
    #[inline(never)]
    fn explain(&self, error: Error, name: ShortName) -> Error {
        if error.kind() == ErrorKind::UnexpectedEnd && self.position() + self.remaining() == 0 {
            return error.with_message(format_args!(
                "the input is empty, so it holds no `{name}`; it may not have been written or flushed yet"
            )).at(0);
        }
        self.here(error)
    }

    #[cold]
    #[inline(never)]
    fn trailing_bytes(&self, name: ShortName) -> Error {
        let left = Counted(self.remaining(), "byte");
        self.here(error!(
            TrailingBytes,
            "the input has {left} left after the `{name}`; look for a number that is narrower than in C# \
             (`i32` for a `long`), a `[T; N]` that should be a `Vec`, or a missing `Option`"
        ))
    }
}
