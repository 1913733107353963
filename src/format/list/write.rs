//! Writing elements.

use alloc::vec::Vec;

use bytes::BufMut;

use crate::error::{Counted, error};
use crate::format::via::forward_pack;
use crate::format::{FastPath, Pack, Shape};
use crate::wire::fast::WriteMark;
use crate::wire::header::count_bytes;
use crate::wire::{FastWriter, Writer};
use crate::{Error, Result};

impl<B: BufMut> Writer<'_, B> {
    /// Writes the items of an iterator as a collection. It need not know its length.
    ///
    /// An iterator whose exact `size_hint` turns out wrong is an error.
    #[inline]
    pub fn write_iter<T: Pack>(&mut self, items: impl IntoIterator<Item = T>) -> Result<()> {
        self.write_items(items.into_iter()).inspect_err(|_| self.has_failed = true)
    }

    #[inline]
    fn write_items<T: Pack>(&mut self, items: impl Iterator<Item = T>) -> Result<()> {
        match items.size_hint() {
            (count, Some(most)) if count == most => self.write_counted(count, items),
            _ => {
                let hold = self.hold();
                self.write_bytes(&[0; 4])?;
                let count = self.write_at_most(items, i32::MAX as usize)?;
                self.patch(&hold, &count_bytes(count)?);
                self.release(&hold)
            }
        }
    }

    #[inline]
    fn write_counted<T: Pack>(
        &mut self,
        count: usize,
        items: impl Iterator<Item = T>,
    ) -> Result<()> {
        self.write_collection_header(count)?;
        match self.write_at_most(items, count)? {
            written if written == count => Ok(()),
            written => Err(error!(
                InvalidLength,
                "the iterator promised {}, and gave {written}",
                Counted(count, "item")
            )),
        }
    }

    /// Writes the items of a collection, of which there may be `most`, and tells how many there were.
    #[inline]
    fn write_at_most<T: Pack>(
        &mut self,
        items: impl Iterator<Item = T>,
        most: usize,
    ) -> Result<usize> {
        let (start, mut items) = (self.position(), items.fuse());
        let count = self.write_each(&mut items.by_ref().take(most), 0)?;
        if items.next().is_some() {
            return Err(error!(
                InvalidLength,
                "the iterator gave more items than its count of {most}"
            ));
        }
        self.check_not_hollow(start, count).map(|()| count)
    }

    /// Writes items, of which the first has this index, and gives the index after the last.
    #[inline]
    pub(super) fn write_each<T: Pack>(
        &mut self,
        items: &mut impl Iterator<Item = T>,
        mut index: usize,
    ) -> Result<usize> {
        let Some(depth) = T::FAST.admit(&self.depth) else {
            for item in items {
                item.pack(self).map_err(|error| error.in_element(index))?;
                index += 1;
            }
            return Ok(index);
        };
        self.try_fast(
            depth,
            #[inline(always)]
            |out| {
                for item in items {
                    out.put_part(&item, true, move |error| error.in_element(index))?;
                    index += 1;
                }
                Some(())
            },
        );
        self.take_fault().map(|()| index)
    }

    /// Fails if the `count` elements written since `start` took fewer than `count` bytes. Every
    /// reader, including C#'s, refuses a count that is larger than the number of bytes after it.
    #[inline]
    fn check_not_hollow(&self, start: usize, count: usize) -> Result<()> {
        if self.position().wrapping_sub(start) < count { Err(no_bytes_error()) } else { Ok(()) }
    }

    /// Writes elements with no count.
    #[inline]
    pub(crate) fn write_elements<T: Pack>(&mut self, items: &[T]) -> Result<()> {
        if let Some(image) = T::AS_BYTES {
            return self.write_bytes(image.bytes_of(items));
        }
        let mut done = 0;
        loop {
            if let Some(depth) = T::FAST.admit(&self.depth) {
                self.try_fast_up_to_mark(
                    depth,
                    #[inline(always)]
                    |out| put_while_fast(items, &mut done, out),
                );
            }
            let Some(item) = items.get(done) else { return Ok(()) };
            let written =
                if const { T::FAST.exists } { self.write_generally(item) } else { item.pack(self) };
            written.map_err(|error| error.in_element(done))?;
            done += 1;
        }
    }
}

/// Writes `items` from index `done` on, and advances `done` past those that succeed. It stops at the
/// start of an element that gives up or leaves a fault.
#[inline] // Not always, for the reason that `put_each` gives.
fn put_while_fast<T: Pack>(
    items: &[T],
    done: &mut usize,
    out: &mut FastWriter<'_>,
) -> Result<(), WriteMark> {
    if let Some(size @ 1..) = T::FAST.size() {
        let fitting = (items.len() - *done).min(out.room() / size);
        if out.put_fixed(&items[*done..][..fitting]).is_some() {
            *done += fitting;
        }
    }
    let mut left = items[*done..].iter();
    while let (Some(item), start) = (left.next(), out.mark()) {
        if item.pack_fast(out).is_none() {
            *done = items.len() - left.len() - 1;
            return Err(start);
        }
    }
    *done = items.len();
    Ok(())
}

#[cold]
pub(super) fn no_bytes_error() -> Error {
    error!(InvalidLength, "the elements take no bytes, so their count could not be read back")
}

/// Returns the encoded size of the elements, without their count. The sum may wrap on overflow,
/// because it is only a hint and the write checks its own bounds.
#[inline]
pub(crate) fn elements_size<'i, T: Pack + 'i>(
    items: impl ExactSizeIterator<Item = &'i T>,
    levels: usize,
) -> Option<usize> {
    let count = items.len();
    let size = match T::FAST.size_within(levels) {
        Some(size) => size.checked_mul(count)?,
        None => { items }
            .try_fold(0usize, |size, item| Some(size.wrapping_add(item.packed_size(levels)?)))?,
    };
    (size >= count).then_some(size)
}

impl<T: Pack> Pack for [T] {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::of_list(T::SHAPE);
    const FAST_BEHIND_POINTER: FastPath = FastPath::of_list(T::SHAPE);

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_collection_header(self.len())?;
        let start = writer.position();
        writer.write_elements(self)?;
        writer.check_not_hollow(start, self.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
        out.put_slice(self)
    }

    #[inline(never)]
    fn packed_size(&self, levels: usize) -> Option<usize> {
        Some(elements_size(self.iter(), levels)?.wrapping_add(4))
    }
}

impl<T: Pack> Pack for Vec<T> {
    forward_pack!([T], |this| this);
}
