//! Decoding a whole value.

use bytes::Buf;

use crate::error::{Counted, ShortName, error};
use crate::format::FastPath;
use crate::wire::text::masked;
use crate::wire::{Budget, FastReader, give_up};
use crate::{Error, ErrorKind, Options, Reader, Result, Unpack, UnpackOwned};

/// Decodes a value, which may borrow from `bytes`. Trailing bytes are an error.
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
/// on memory. After an error it is valid, but may be part old, part new and part empty.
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

/// [`deserialize`] on the fast path alone, so that tests can tell which values it reaches. It reads
/// over `old` if there is one.
pub fn deserialize_fast<'de, T: Unpack<'de>>(
    options: &Options,
    old: Option<T>,
    bytes: &'de [u8],
) -> Option<T> {
    let mut input = options.fast_reader(T::FAST, bytes)?;
    let value = match old {
        Some(mut value) => value.unpack_fast_in_place(&mut input).map(|()| value),
        None => T::unpack_fast(&mut input),
    };
    value.filter(|_| input.rest().is_empty())
}

impl Options {
    /// [`deserialize`](crate::deserialize) with these options.
    #[inline]
    pub fn deserialize<'de, T: Unpack<'de>>(&self, bytes: &'de [u8]) -> Result<T> {
        if let Some(mut input) = self.fast_reader(T::FAST, bytes) {
            match T::unpack_fast(&mut input) {
                Some(value) if input.rest().is_empty() => return Ok(value),
                _ => give_up().unwrap_or(()),
            }
        }
        // The closure stores the value here. If `read_slice` returned it, the fast path's result
        // would have to pass through memory too.
        let mut value = None;
        self.read_slice(bytes, ShortName::of::<T>(), &mut |reader| {
            // It runs once, so there is no old value, and no code to drop one is needed.
            core::mem::forget(value.replace(T::unpack(reader)?));
            Ok(())
        })?;
        Ok(value.expect("a decode that succeeds has read its value"))
    }

    /// [`deserialize_prefix`](crate::deserialize_prefix) with these options.
    #[inline]
    pub fn deserialize_prefix<'de, T: Unpack<'de>>(&self, bytes: &'de [u8]) -> Result<(T, usize)> {
        let mut reader = Reader::with_options(bytes, self);
        let value = reader.read().map_err(|error| reader.explain(error, ShortName::of::<T>()))?;
        Ok((value, reader.complete()?))
    }

    /// [`deserialize_in_place`](crate::deserialize_in_place) with these options.
    #[inline]
    pub fn deserialize_in_place<'de, T: Unpack<'de>>(
        &self,
        value: &mut T,
        bytes: &'de [u8],
    ) -> Result<()> {
        if let Some(mut input) = self.fast_reader(T::FAST, bytes) {
            if value.unpack_fast_in_place(&mut input).is_some() && input.rest().is_empty() {
                return Ok(());
            }
        }
        self.read_slice(bytes, ShortName::of::<T>(), &mut |reader| value.unpack_in_place(reader))
    }

    /// [`deserialize_buf`](crate::deserialize_buf) with these options.
    pub fn deserialize_buf<T: UnpackOwned>(&self, mut buf: &mut (impl Buf + ?Sized)) -> Result<T> {
        Reader::from_buf(&mut buf, self).read_whole(ShortName::of::<T>(), Reader::read)
    }

    /// [`deserialize_buf_in_place`](crate::deserialize_buf_in_place) with these options.
    pub fn deserialize_buf_in_place<T: UnpackOwned>(
        &self,
        value: &mut T,
        mut buf: &mut (impl Buf + ?Sized),
    ) -> Result<()> {
        Reader::from_buf(&mut buf, self)
            .read_whole(ShortName::of::<T>(), |reader| reader.read_in_place(value))
    }

    /// Makes a cursor for the fast path, if that may run. Most messages then need no `Reader` at
    /// all.
    #[inline(always)]
    fn fast_reader<'de>(&self, fast: FastPath, bytes: &'de [u8]) -> Option<FastReader<'de, 'de>> {
        let depth = fast.admit_whole(self)?;
        if fast.size().is_none() {
            masked::detect();
        }
        Some(FastReader::new(bytes, Budget::new(self.memory_limit(0)), depth))
    }

    /// Runs `read` on a new `Reader` over `bytes`. It is not generic, so the code that sets up and
    /// finishes a reader is compiled only once.
    #[inline(never)]
    fn read_slice<'de>(
        &self,
        bytes: &'de [u8],
        name: ShortName,
        read: &mut dyn FnMut(&mut Reader<'de>) -> Result<()>,
    ) -> Result<()> {
        Reader::with_options(bytes, self).read_whole(name, read)
    }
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
