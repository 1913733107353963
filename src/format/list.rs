//! Slices and `Vec`, and the loops that every other collection shares.

use alloc::boxed::Box;
use alloc::vec::Vec;

use bytes::BufMut;

use super::string::cannot_borrow;
use super::via::{forward_pack, unpack_as_owned};
use super::{Flat, Pack, Shape, Unpack};
use crate::error::error;
use crate::wire::header::count_bytes;
use crate::wire::{FLAT_LIMIT, Input, Reader, Span, Writer, fresh};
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
                let count = self.write_each(items, i32::MAX as usize)?;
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
        match self.write_each(items, count)? {
            written if written == count => Ok(()),
            written => Err(error!(
                InvalidLength,
                "the iterator promised {count} items, and gave {written}"
            )),
        }
    }

    #[inline]
    fn write_each<T: Pack>(
        &mut self,
        items: impl Iterator<Item = T>,
        most: usize,
    ) -> Result<usize> {
        let start = self.position();
        let (mut items, mut count) = (items.fuse(), 0);
        loop {
            let mut left_over = None;
            if const { T::FLAT.exists } && self.allows(T::FLAT) {
                self.flat(
                    #[inline(always)]
                    |span| {
                        for item in &mut items {
                            if count == most
                                || span
                                    .attempt(
                                        #[inline(always)]
                                        |span| item.pack_flat(span),
                                    )
                                    .is_none()
                            {
                                left_over = Some(item);
                                break;
                            }
                            count += 1;
                        }
                        Some(())
                    },
                );
            }
            let Some(item) = left_over.or_else(|| items.next()) else { break };
            if count == most {
                return Err(error!(
                    InvalidLength,
                    "the iterator gave more than its count of {most} items"
                ));
            }
            let written = if const { T::FLAT.exists } {
                self.write_carefully(&item)
            } else {
                item.pack(self)
            };
            written.map_err(|error| error.in_element(count))?;
            count += 1;
        }
        self.check_not_hollow(start, count).map(|()| count)
    }

    /// Every reader, C#'s too, refuses a count above the bytes that follow it.
    #[inline]
    fn check_not_hollow(&self, start: usize, count: usize) -> Result<()> {
        if self.position().wrapping_sub(start) < count { Err(hollow()) } else { Ok(()) }
    }

    /// Writes elements with no count.
    #[inline]
    pub(crate) fn write_elements<T: Pack>(&mut self, items: &[T]) -> Result<()> {
        if let Some(image) = T::IMAGE {
            return self.write_bytes(image.bytes_of(items));
        }
        if const { !T::FLAT.exists } || !self.allows(T::FLAT) {
            let write = |(index, item): (usize, &T)| {
                item.pack(self).map_err(|error| error.in_element(index))
            };
            return items.iter().enumerate().try_for_each(write);
        }
        let mut rest = items;
        if let Some(size @ 1..) = T::FLAT.size {
            self.flat(
                #[inline(always)]
                |span| {
                    let (now, later) = rest.split_at(rest.len().min(span.room() / size));
                    span.put_each(
                        now,
                        size,
                        #[inline(always)]
                        |item, span| item.pack_flat(span),
                    )
                    .map(|()| rest = later)
                },
            );
        }
        loop {
            self.flat(
                #[inline(always)]
                |span| {
                    rest = put_while_room(rest, span);
                    Some(())
                },
            );
            let Some((item, later)) = rest.split_first() else { return Ok(()) };
            self.write_carefully(item)
                .map_err(|error| error.in_element(items.len() - rest.len()))?;
            rest = later;
        }
    }
}

/// Gives the items that the flat path left.
#[inline(always)]
fn put_while_room<'i, T: Pack>(mut items: &'i [T], span: &mut Span<'_>) -> &'i [T] {
    while let Some((item, later)) = items.split_first() {
        if span
            .attempt(
                #[inline(always)]
                |span| item.pack_flat(span),
            )
            .is_none()
        {
            break;
        }
        items = later;
    }
    items
}

#[cold]
fn hollow() -> Error {
    error!(InvalidLength, "the elements take no bytes, so their count could not be read back")
}

/// The size of elements with no count. Sizes wrap: they are hints, and a write checks its own.
#[inline]
pub(crate) fn elements_size<'i, T: Pack + 'i>(
    items: impl ExactSizeIterator<Item = &'i T>,
    levels: usize,
) -> Option<usize> {
    let count = items.len();
    let size = match T::FLAT.size_within(levels) {
        Some(size) => size.checked_mul(count)?,
        None => { items }
            .try_fold(0usize, |size, item| Some(size.wrapping_add(item.packed_size(levels)?)))?,
    };
    (size >= count).then_some(size)
}

impl<T: Pack> Pack for [T] {
    const SHAPE: Shape = Shape::COLLECTION;
    const FLAT: Flat = Flat::of_list(T::SHAPE);
    const POINTEE_FLAT: Flat = Flat::of_list(T::SHAPE);

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_collection_header(self.len())?;
        let start = writer.position();
        writer.write_elements(self)?;
        writer.check_not_hollow(start, self.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack_flat(&self, span: &mut Span<'_>) -> Option<()> {
        if let Some(image) = T::IMAGE {
            return span.put_counted(self.len(), image.bytes_of(self));
        }
        if const { !<Self as Pack>::FLAT.exists } || self.len() > FLAT_LIMIT / T::SHAPE.min_size() {
            return None;
        }
        span.put(&(self.len() as u32).to_le_bytes())?;
        span.put_each(
            self,
            T::SHAPE.min_size(),
            #[inline(always)]
            |item, span| item.pack_flat(span),
        )
    }

    #[inline]
    fn packed_size(&self, levels: usize) -> Option<usize> {
        Some(elements_size(self.iter(), levels)?.wrapping_add(4))
    }
}

impl<T: Pack> Pack for Vec<T> {
    forward_pack!([T], flat: FLAT, |this| this);
}

/// The memory that `count` elements cost: at least a byte each.
#[inline(always)]
pub(crate) fn cost<T>(count: usize) -> usize {
    count.saturating_mul(size_of::<T>().max(1))
}

impl<'de> Reader<'de> {
    /// Reads the count of a collection of `T`, and charges `cost` for it.
    #[inline]
    pub(crate) fn read_charged_count<T: Unpack<'de>>(
        &mut self,
        cost: impl FnOnce(usize) -> usize,
    ) -> Result<usize> {
        let count = self.read_count(T::SHAPE.min_size())?;
        self.charge(cost(count)).map(|()| count)
    }

    /// Makes `list` the next `count` elements, which the caller has charged, reusing what it holds.
    #[inline]
    pub(crate) fn read_elements<T: Unpack<'de>>(
        &mut self,
        count: usize,
        list: &mut Vec<T>,
    ) -> Result<()> {
        if let Some(image) = T::IMAGE {
            return image.read_list(self, count, list);
        }
        list.truncate(count);
        self.read_over(list)?;
        self.reserve(list, count - list.len())?;
        self.append_elements(count, list)
    }

    /// Reads an element over each of `items`.
    #[inline]
    pub(crate) fn read_over<T: Unpack<'de>>(&mut self, items: &mut [T]) -> Result<()> {
        let mut done = 0;
        while done < items.len() {
            if const { T::FLAT.exists } && self.allows(T::FLAT) {
                self.flat(
                    #[inline(always)]
                    |input| {
                        done += overwrite_while_flat(&mut items[done..], input);
                        Some(())
                    },
                );
            }
            let Some(item) = items.get_mut(done) else { break };
            let read = if const { T::FLAT.exists } {
                self.read_carefully_in_place(item)
            } else {
                item.unpack_in_place(self)
            };
            read.map_err(|error| error.in_element(done))?;
            done += 1;
        }
        Ok(())
    }

    /// Fills `list`, which has the capacity, up to `count` elements.
    #[inline]
    fn append_elements<T: Unpack<'de>>(&mut self, count: usize, list: &mut Vec<T>) -> Result<()> {
        if const { !T::FLAT.exists } || !self.allows(T::FLAT) {
            let mut outcome = Ok(());
            let read = |index| {
                T::unpack(self).map_err(|error| outcome = Err(error.in_element(index))).ok()
            };
            fresh::extend(list, (list.len()..count).map(read));
            return outcome;
        }
        loop {
            self.flat(
                #[inline(always)]
                |input| {
                    push_while_flat(count, list, input);
                    Some(())
                },
            );
            if list.len() >= count {
                return Ok(());
            }
            list.push(self.read_carefully().map_err(|error| error.in_element(list.len()))?);
        }
    }
}

#[inline(always)]
fn overwrite_while_flat<'de, T: Unpack<'de>>(items: &mut [T], input: &mut Input<'_, 'de>) -> usize {
    for (index, item) in items.iter_mut().enumerate() {
        if input
            .attempt(
                #[inline(always)]
                |input| item.unpack_flat_in_place(input),
            )
            .is_none()
        {
            return index;
        }
    }
    items.len()
}

#[inline(always)]
fn push_while_flat<'de, T: Unpack<'de>>(
    count: usize,
    list: &mut Vec<T>,
    input: &mut Input<'_, 'de>,
) {
    let Some(size @ 1..) = T::FLAT.size else {
        let items = (list.len()..count).map(
            #[inline(always)]
            |_| {
                input.attempt(
                    #[inline(always)]
                    |input| T::unpack_flat(input),
                )
            },
        );
        return fresh::extend(list, items);
    };
    // With one check for all, the loop can be vectorised.
    let before = list.len();
    let whole = (count - before).min(input.rest().len() / size);
    fresh::extend(
        list,
        input.peek_each(
            whole,
            size,
            #[inline(always)]
            |input| T::unpack_flat(input),
        ),
    );
    input.take((list.len() - before) * size);
}

impl<'de, T: Unpack<'de>> Unpack<'de> for Vec<T> {
    const SHAPE: Shape = Shape::COLLECTION;
    const FLAT: Flat = Flat::of_list(T::SHAPE);
    const POINTEE_FLAT: Flat = Flat::of_list(T::SHAPE);

    #[inline]
    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let count = reader.read_charged_count::<T>(cost::<T>)?;
        let mut list = Self::new();
        if let Some(image) = T::IMAGE {
            return image.read_list(reader, count, &mut list).map(|()| list);
        }
        reader.reserve(&mut list, count)?;
        reader.append_elements(count, &mut list).map(|()| list)
    }

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let count = reader.read_charged_count::<T>(cost::<T>)?;
        reader.read_elements(count, self)
    }

    #[inline]
    fn when_missing() -> Option<Self> {
        Some(Self::new())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_flat(input: &mut Input<'_, 'de>) -> Option<Self> {
        let mut list = Self::new();
        list.unpack_flat_in_place(input).map(|()| list)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_flat_in_place(&mut self, input: &mut Input<'_, 'de>) -> Option<()> {
        if const { !<Self as Unpack<'de>>::FLAT.exists } {
            return None;
        }
        let count = input.take_count(T::SHAPE.size)?;
        input.charge(cost::<T>(count))?;
        if let Some(image) = T::IMAGE {
            return image.assign(self, count, input.take(count * size_of::<T>())?);
        }
        self.clear();
        if self.capacity() < count {
            *self = fresh::with_capacity(count)?;
        }
        push_while_flat(count, self, input);
        (self.len() == count).then_some(())
    }
}

impl<'de, T: Unpack<'de>> Unpack<'de> for Box<[T]> {
    unpack_as_owned!(Vec<T>, Vec::from, Vec::into_boxed_slice);
}

impl<'de: 'a, 'a> Unpack<'de> for &'a [u8] {
    const SHAPE: Shape = Shape::COLLECTION;
    const FLAT: Flat = Flat::VARIABLE;

    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let start = reader.position();
        match reader.read_collection_header()? {
            0 => Ok(&[]),
            len => reader.lend(len)?.ok_or_else(|| cannot_borrow("input in segments", start)),
        }
    }

    #[inline]
    fn when_missing() -> Option<Self> {
        Some(&[])
    }

    #[inline(always)]
    fn unpack_flat(input: &mut Input<'_, 'de>) -> Option<Self> {
        let len = usize::try_from(i32::from_le_bytes(input.take_array()?)).ok()?;
        input.lend(len)
    }
}
