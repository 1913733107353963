//! Helpers for writing a new packet, or for overwriting a field whose size is already fixed.

use alloc::vec::Vec;
use core::ops::Range;

use super::super::{BitField, Error, ErrorKind};
use super::{BitRange, Nestable, Site};

/// Where a new packet goes.
pub trait Storage: AsRef<[u8]> + AsMut<[u8]> {
    /// Fills `range` with zeros, growing the storage if it can, or returns `None` if there is no
    /// room. The range starts after everything that has been written.
    fn extend_zeroed(&mut self, range: Range<usize>) -> Option<()>;
}

impl Storage for [u8] {
    #[inline]
    fn extend_zeroed(&mut self, range: Range<usize>) -> Option<()> {
        self.get_mut(range).map(|bytes| bytes.fill(0))
    }
}

impl Storage for Vec<u8> {
    #[inline]
    fn extend_zeroed(&mut self, range: Range<usize>) -> Option<()> {
        self.try_reserve(range.len()).ok().map(|()| self.resize(range.end, 0))
    }
}

/// A packet being written. Bytes that no field covers are zeros.
pub struct Output<'a, S: ?Sized> {
    storage: &'a mut S,
    len: usize,
}

impl<'a, S: Storage + ?Sized> Output<'a, S> {
    #[inline]
    pub fn new(storage: &'a mut S) -> Self {
        Self { storage, len: 0 }
    }

    #[inline]
    pub fn written(&self) -> &[u8] {
        &(*self.storage).as_ref()[..self.len]
    }

    /// Returns the `size` bytes at `start` for writing. The packet grows to include them if needed.
    #[inline(always)]
    pub fn claim(
        &mut self,
        start: usize,
        size: usize,
        site: &'static Site,
    ) -> Result<&mut [u8], Error> {
        let end = start.saturating_add(size);
        if end > self.len {
            if self.storage.extend_zeroed(self.len..end).is_none() {
                let room = (*self.storage).as_ref().len().saturating_sub(start);
                return Err(Error::new(ErrorKind::BufferFull, site, start).with_sizes(size, room));
            }
            self.len = end;
        }
        Ok(&mut (*self.storage).as_mut()[start..end])
    }

    /// Writes a nested packet at `start`, and returns its bytes. The outer packet must already be
    /// at least `start` bytes long.
    #[inline]
    pub fn nest(
        &mut self,
        start: usize,
        packet: &impl Nestable,
        marks: &mut [usize],
    ) -> Result<&[u8], Error> {
        let mut tail = Tail { outer: self, start };
        let mut inner = Output::new(&mut tail);
        packet.write(&mut inner, marks).map_err(|error| error.offset_by(start))?;
        let end = start + inner.len;
        Ok(&self.written()[start..end])
    }

    /// Writes a field that shares its bytes with other fields, by ORing `image` into the packet.
    /// `image` holds those bytes with only this field written.
    #[inline(always)]
    pub fn merge(&mut self, start: usize, image: &[u8], site: &'static Site) -> Result<(), Error> {
        let bytes = self.claim(start, image.len(), site)?;
        bytes.iter_mut().zip(image).for_each(|(byte, bits)| *byte |= bits);
        Ok(())
    }

    /// Checks that a field written by `merge` still has its value, and so that no overlapping field
    /// conflicts with it. A field whose value is all zeros counts as unset, and always passes.
    #[inline(always)]
    pub fn confirm(
        &self,
        start: usize,
        image: &[u8],
        bits: Option<BitRange>,
        site: &'static Site,
    ) -> Result<(), Error> {
        let found = &self.written()[start..][..image.len()];
        let kept = bits.map_or(found == image, |bits| bits.get(found) == bits.get(image));
        if kept || image.iter().all(|byte| *byte == 0) {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Conflict, site, start))
    }
}

/// The part of an output from `start` on, as the storage of a nested packet.
struct Tail<'o, 'a, S: ?Sized> {
    outer: &'o mut Output<'a, S>,
    start: usize,
}

impl<S: Storage + ?Sized> AsRef<[u8]> for Tail<'_, '_, S> {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        &(*self.outer.storage).as_ref()[self.start..]
    }
}

impl<S: Storage + ?Sized> AsMut<[u8]> for Tail<'_, '_, S> {
    #[inline]
    fn as_mut(&mut self) -> &mut [u8] {
        &mut (*self.outer.storage).as_mut()[self.start..]
    }
}

impl<S: Storage + ?Sized> Storage for Tail<'_, '_, S> {
    #[inline]
    fn extend_zeroed(&mut self, range: Range<usize>) -> Option<()> {
        let start = self.start.checked_add(range.start)?;
        self.outer.claim(start, range.len(), &Site("", "")).ok().map(|bytes| bytes.fill(0))
    }
}

/// Fails if `value` would not read back from these bits.
#[inline(always)]
pub fn check_fits<T: BitField>(
    bits: BitRange,
    value: &T,
    site: &'static Site,
    offset: usize,
) -> Result<(), Error> {
    let raw = value.to_raw();
    let fits = T::from_raw(bits.extend(raw)).to_raw() == raw;
    if fits { Ok(()) } else { Err(Error::new(ErrorKind::InvalidValue, site, offset)) }
}

/// Fills `field` with `value`, and then with zeros if it is `padded`.
#[inline]
pub fn copy(
    field: &mut [u8],
    value: &[u8],
    padded: bool,
    site: &'static Site,
    offset: usize,
) -> Result<(), Error> {
    let size = if padded { value.len().max(field.len()) } else { value.len() };
    same_size(field.len(), size, site, offset)?;
    let (used, padding) = field.split_at_mut(value.len());
    used.copy_from_slice(value);
    padding.fill(0);
    Ok(())
}

#[inline]
pub fn same_size(
    field: usize,
    value: usize,
    site: &'static Site,
    offset: usize,
) -> Result<(), Error> {
    let mismatch = Error::new(ErrorKind::SizeMismatch, site, offset).with_sizes(field, value);
    if field == value { Ok(()) } else { Err(mismatch) }
}

/// Checks that a field was written where a reader would look for it. `found` is the position
/// computed from the packet's bytes.
#[inline]
pub fn same_start(found: Option<usize>, site: &'static Site, start: usize) -> Result<(), Error> {
    if found == Some(start) {
        Ok(())
    } else {
        Err(Error::new(ErrorKind::InvalidLength, site, start))
    }
}

/// Checks that a field was written with the size that a reader would expect. `found` is the size
/// computed from the packet's bytes.
#[inline]
pub fn same_extent(
    found: Option<usize>,
    site: &'static Site,
    written: Range<usize>,
) -> Result<(), Error> {
    let size = found.ok_or(Error::new(ErrorKind::InvalidLength, site, written.start))?;
    same_size(size, written.len(), site, written.start)
}
