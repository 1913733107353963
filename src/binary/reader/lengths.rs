//! Reading text and lists, whose end a [`Length`] tells.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

use super::Reader;
use crate::binary::source::Source;
use crate::binary::{ByteOrder, Layout, Length, Prefix, errors, text};
use crate::{Error, ErrorKind, Result};

/// Heap that a list may reserve before any of its elements has arrived.
const TRUSTED_BYTES: usize = 1 << 10;

impl<S: Source> Reader<S> {
    /// Reads text in the current encoding. `read::<String>()` is this with the current prefix.
    #[inline(always)]
    pub fn read_text(&mut self, length: impl Into<Length>) -> Result<String> {
        self.budgeted(|reader| reader.text(length.into()))
    }

    /// Reads a list; one of numbers is read in bulk. `read::<Vec<T>>()` is this with the current
    /// prefix.
    ///
    /// ```
    /// use spanpack::binary::{Length, Prefix, Reader};
    ///
    /// let mut reader = Reader::new(&[1, 0, 7, 8, 0, 9, 0]);
    /// assert_eq!(reader.read_list::<u8>(Prefix::U16)?, [7]);
    /// assert_eq!(reader.read_list::<u16>(Length::Exact(2))?, [8, 9]);
    /// # Ok::<(), spanpack::Error>(())
    /// ```
    #[inline(always)]
    pub fn read_list<T: Layout>(&mut self, length: impl Into<Length>) -> Result<Vec<T>> {
        self.budgeted(|reader| reader.list(length.into()))
    }

    #[inline(always)]
    pub(in crate::binary) fn text(&mut self, length: Length) -> Result<String> {
        let (style, (len, after)) = (self.style, self.text_extent(length)?);
        let start = self.position();
        let mut bytes = &self.take_for_heap(len + after)?[..len];
        if let Length::Padded(_, fill) = length {
            bytes = text::unpad(bytes, fill, style);
        }
        text::decode(bytes, style, start)
    }

    /// Returns the lengths in bytes of the next text and of its terminator, if it has one. A length
    /// prefix is consumed, but the text is not.
    #[inline(always)]
    pub(in crate::binary) fn text_extent(&mut self, length: Length) -> Result<(usize, usize)> {
        Ok(match length {
            Length::Prefixed(prefix) => (self.prefixed(prefix)?, 0),
            Length::Exact(len) | Length::Padded(len, _) => (len, 0),
            Length::Terminated(terminator) => {
                (self.distance_to(terminator)?, text::unit(terminator, self.style).len)
            }
            Length::Rest => (self.distance_to_end()?, 0),
        })
    }

    #[inline(always)]
    pub(in crate::binary) fn list<T: Layout>(&mut self, length: Length) -> Result<Vec<T>> {
        let count = self.count(length)?;
        T::read_many(self, count)
    }

    /// The number of elements, or `None` if they run to the end of the input.
    #[inline(always)]
    pub(in crate::binary) fn count(&mut self, length: Length) -> Result<Option<usize>> {
        match length {
            Length::Prefixed(prefix) => self.prefixed(prefix).map(Some),
            Length::Exact(count) => Ok(Some(count)),
            Length::Rest => Ok(None),
            _ => Err(errors::only_for_text(self.position())),
        }
    }

    #[inline]
    pub(in crate::binary) fn one_by_one<T: Layout>(
        &mut self,
        count: Option<usize>,
    ) -> Result<Vec<T>> {
        // The count is untrusted, so the reservation is bounded by the input in memory. That bound
        // halves at each level, which limits the total when nested lists each claim all the
        // remaining input.
        let backed = self.source.ahead().len().saturating_mul(8) >> self.nesting.level().min(31);
        let trusted = backed.max(TRUSTED_BYTES).min(self.memory.left()) / size_of::<T>().max(1);
        let mut list = Vec::with_capacity(count.unwrap_or(0).min(trusted));
        self.repeat::<T>(count, size_of::<T>(), |reader| {
            T::read_onto(&mut list, reader).map(|()| true)
        })?;
        Ok(list)
    }

    /// Reads a value on the stack, if there is room for it, and pushes it onto `list`.
    #[inline(always)]
    pub(in crate::binary) fn push_onto<T: Layout>(&mut self, list: &mut Vec<T>) -> Result<()> {
        self.with_room_for::<T, _>(|reader| reader.read_part().map(|value| list.push(value)))
    }

    /// Reads elements and passes each to `insert`, charging `heap` bytes for each. `insert` returns
    /// `false` for a duplicate key, which is an error.
    #[inline(always)]
    pub(in crate::binary) fn each<T: Layout>(
        &mut self,
        count: Option<usize>,
        heap: usize,
        mut insert: impl FnMut(T) -> bool,
    ) -> Result<()> {
        self.repeat::<T>(count, heap, |reader| {
            reader.with_room_for::<T, _>(|reader| reader.read_part().map(&mut insert))
        })
    }

    /// Calls `read` once per element: `count` times, or until the input ends if there is no count.
    /// Each element is charged `heap` bytes. It is an error if an element takes no bytes, or if
    /// `read` returns `false`, which means a duplicate key.
    #[inline(always)]
    pub(in crate::binary) fn repeat<T: Layout>(
        &mut self,
        count: Option<usize>,
        heap: usize,
        mut read: impl FnMut(&mut Self) -> Result<bool>,
    ) -> Result<()> {
        for index in 0..count.unwrap_or(usize::MAX) {
            if count.is_none() && self.resumably::<T, _>(None, Self::is_at_end)? {
                break;
            }
            let (start, left) = (self.position(), count.map(|count| count - index));
            let is_new =
                self.resumably::<T, _>(left, &mut read).map_err(|error| error.in_element(index))?;
            if self.position() == start {
                return Err(errors::empty_element(start).in_element(index));
            }
            self.charge(heap)?;
            if !is_new {
                let error = errors::at(start, ErrorKind::DuplicateKey, "a key comes twice");
                return Err(error.in_element(index));
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub(in crate::binary) fn prefixed(&mut self, prefix: Prefix) -> Result<usize> {
        let start = self.position();
        let length: i64 = match prefix {
            Prefix::Varint => self.read_varint::<i32>()?.into(),
            Prefix::U8 => self.read::<u8>()?.into(),
            Prefix::U16 => self.read::<u16>()?.into(),
            Prefix::U32 => self.read::<u32>()?.into(),
            _ => {
                let ((width, is_signed), order) =
                    (prefix.width().unwrap_or_default(), self.style.order);
                return uncommon_prefix(self.source.take(width)?, is_signed, order, start);
            }
        };
        usize::try_from(length).map_err(move |_| no_length(start, length))
    }

    /// Returns how many bytes come before the terminator. A stream is not read past the terminator.
    pub(in crate::binary) fn distance_to(&mut self, terminator: u8) -> Result<usize> {
        let unit = text::unit(terminator, self.style);
        let (unit, mut searched) = (unit.as_ref(), 0);
        loop {
            if let Err(error) = self.source.look(searched + unit.len()) {
                self.source.stopped_in_search(
                    self.bookmark(self.position() + searched as u64),
                    terminator,
                );
                return Err(error);
            }
            let ahead = self.source.ahead();
            let ended = ahead.len() < searched + unit.len();
            if let Some(offset) = text::find(&ahead[searched..], unit) {
                return Ok(searched + offset);
            }
            searched = ahead.len() - ahead.len() % unit.len();
            self.afford(searched)?;
            if ended {
                let message = "the input ends before the text's terminator";
                return Err(errors::at(self.position(), ErrorKind::UnexpectedEnd, message));
            }
        }
    }

    pub(in crate::binary) fn distance_to_end(&mut self) -> Result<usize> {
        loop {
            let wanted = self.source.ahead().len() + TRUSTED_BYTES;
            let len = self
                .source
                .look(wanted)
                .map(<[u8]>::len)
                .inspect_err(|_| self.source.stopped_until_end())?;
            self.afford(len)?;
            if len < wanted {
                return Ok(len);
            }
        }
    }

    /// Checks that `len` more bytes would fit the memory limit, without charging for them. This
    /// stops a stream from buffering without bound while the reader looks ahead.
    pub(super) fn afford(&self, len: usize) -> Result<()> {
        let mut trial = self.memory;
        trial.charge(len, self.position(), len)
    }
}

/// Decodes the rarer kinds of length prefix. They are kept out of `prefixed` so that its code stays
/// short.
#[inline(never)]
fn uncommon_prefix(bytes: &[u8], is_signed: bool, order: ByteOrder, start: u64) -> Result<usize> {
    let push = |number: u128, byte: &u8| (number << 8) | u128::from(*byte);
    let number = match order {
        ByteOrder::Big => bytes.iter().fold(0, push),
        ByteOrder::Little => bytes.iter().rfold(0, push),
    };
    let unused_bits = 128 - 8 * bytes.len();
    match (number << unused_bits) as i128 >> unused_bits {
        negative @ ..0 if is_signed => Err(no_length(start, negative)),
        _ => usize::try_from(number).map_err(|_| no_length(start, number)),
    }
}

#[cold]
fn no_length(position: u64, number: impl Display) -> Error {
    errors::at(position, ErrorKind::InvalidLength, format_args!("a length cannot be {number}"))
}
