//! The flat path's view of the sink: contiguous room, filled from the front.

#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::mem::{self, MaybeUninit};

use bytes::BufMut;
use bytes::buf::UninitSlice;

use super::text::masked::Short;
use super::text::scan;
use super::{FLAT_LIMIT, give_up, text};

/// Room that has not been written yet.
///
/// Invariant: a span only shrinks from the front, and every byte that it gives up is initialised.
/// `'s` is invariant and fresh for each call, so no code can put another span in its place.
pub struct Span<'s> {
    room: &'s mut [MaybeUninit<u8>],
    brand: PhantomData<fn(&'s ()) -> &'s ()>,
}

/// Runs `write` on `room`, and tells how many bytes at its front are now initialised.
#[inline(always)]
pub(super) fn fill(
    room: &mut [MaybeUninit<u8>],
    write: impl FnOnce(&mut Span<'_>) -> Option<()>,
) -> Option<usize> {
    let start = room.as_ptr().addr();
    let mut span = Span { room, brand: PhantomData };
    write(&mut span)?;
    Some(span.room.as_ptr().addr() - start)
}

/// Runs `write` on the sink's current chunk, with no writer, and keeps the bytes if it succeeds.
#[inline(always)]
pub(crate) fn write_flat(
    sink: &mut impl BufMut,
    write: impl FnOnce(&mut Span<'_>) -> Option<()>,
) -> Option<usize> {
    // SAFETY: a span neither reads its room nor writes uninitialised bytes to it.
    let written = fill(unsafe { sink.chunk_mut().as_uninit_slice_mut() }, write)?;
    // SAFETY: `fill` initialised that many bytes at the front of the chunk.
    unsafe { sink.advance_mut(written) };
    Some(written)
}

impl<'s> Span<'s> {
    /// The bytes of room that are left.
    #[inline(always)]
    pub fn room(&self) -> usize {
        self.room.len()
    }

    /// Gives up unless `len` bytes fit. It lets the optimiser drop the checks of the writes that
    /// add up to `len`.
    #[inline(always)]
    pub fn expect(&self, len: usize) -> Option<()> {
        if len <= self.room.len() { Some(()) } else { give_up() }
    }

    /// Runs `write`, and keeps its bytes only if it succeeds.
    #[inline(always)]
    pub(crate) fn attempt(
        &mut self,
        write: impl FnOnce(&mut Span<'_>) -> Option<()>,
    ) -> Option<()> {
        let mut trial = Span { room: &mut *self.room, brand: PhantomData };
        write(&mut trial)?;
        let (rest, left) = (trial.room.as_mut_ptr(), trial.room.len());
        // SAFETY: it is the end of this span's own room, and the trial initialised the rest.
        self.room = unsafe { core::slice::from_raw_parts_mut(rest, left) };
        Some(())
    }

    /// All of the result must be initialised before anything can fail or unwind.
    #[inline(always)]
    fn take(&mut self, len: usize) -> Option<&'s mut [MaybeUninit<u8>]> {
        self.expect(len)?;
        let (taken, rest) = mem::take(&mut self.room).split_at_mut(len);
        self.room = rest;
        Some(taken)
    }

    /// Writes bytes whose number is a constant, or large.
    #[inline(always)]
    pub fn put(&mut self, bytes: &[u8]) -> Option<()> {
        UninitSlice::uninit(self.take(bytes.len())?).copy_from_slice(bytes);
        Some(())
    }

    /// Writes a collection's count, and then the bytes of all its elements.
    #[inline(always)]
    pub(crate) fn put_counted(&mut self, count: usize, bytes: &[u8]) -> Option<()> {
        if bytes.len() > FLAT_LIMIT {
            return None;
        }
        let (header, room) = self.take(4 + bytes.len())?.split_at_mut(4);
        header.copy_from_slice(&(count as u32).to_le_bytes().map(MaybeUninit::new));
        scan::copy(bytes, room);
        Some(())
    }

    /// Writes items that take exactly `size` bytes each, with one check for all, so that the loop
    /// can be vectorised.
    #[inline(always)]
    pub(crate) fn put_each<T>(
        &mut self,
        items: &[T],
        size: usize,
        write: impl Fn(&T, &mut Span<'_>) -> Option<()>,
    ) -> Option<()> {
        let len = items.len().checked_mul(size)?;
        for (item, room) in items.iter().zip(self.room.get_mut(..len)?.chunks_exact_mut(size)) {
            fill(
                room,
                #[inline(always)]
                |span| write(item, span),
            )
            .filter(|&written| written == size)?;
        }
        self.take(len).map(drop)
    }

    /// Writes `len` zeros, which the caller may overwrite.
    #[inline(always)]
    pub fn zeros(&mut self, len: usize) -> Option<&'s mut [u8]> {
        let room = self.take(len)?;
        room.fill(MaybeUninit::new(0));
        // SAFETY: all of `room` was just initialised.
        Some(unsafe { &mut *(core::ptr::from_mut(room) as *mut [u8]) })
    }

    /// Runs `write` on bytes that are already initialised.
    #[inline(always)]
    pub(crate) fn over(
        bytes: &mut [u8],
        write: impl FnOnce(&mut Span<'_>) -> Option<()>,
    ) -> Option<()> {
        // SAFETY: the layouts are the same, and a span writes no uninitialised byte.
        let room = unsafe { &mut *(core::ptr::from_mut(bytes) as *mut [MaybeUninit<u8>]) };
        fill(room, write).map(drop)
    }

    /// Writes a string as UTF-8, with its header.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_text(&mut self, text: &str) -> Option<()> {
        let utf8 = text.as_bytes();
        if let Some(short) = Short::new(utf8) {
            return self.put_utf8_by(
                utf8,
                #[inline(always)]
                |room| short.copy_testing_ascii(room),
            );
        }
        // The first two arms differ in what the optimiser knows: each keeps only its own copy.
        match utf8.len() {
            4..=16 => self.put_utf8(utf8),
            1..=FLAT_LIMIT => self.put_utf8(utf8),
            0 => self.put(&[0; 4]),
            _ => None,
        }
    }

    /// The text is not empty, and its length fits an `i32`.
    #[inline(always)]
    pub(super) fn put_utf8(&mut self, utf8: &[u8]) -> Option<()> {
        self.put_utf8_by(
            utf8,
            #[inline(always)]
            |room| scan::copy_in_words(utf8, room),
        )
    }

    /// `copy` initialises all of its room, and tells whether the text is ASCII.
    #[inline(always)]
    fn put_utf8_by(
        &mut self,
        utf8: &[u8],
        copy: impl FnOnce(&mut [MaybeUninit<u8>]) -> bool,
    ) -> Option<()> {
        let field = |number: u32| number.to_le_bytes().map(MaybeUninit::new);
        let (header, room) = self.take(8 + utf8.len())?.split_at_mut(8);
        header[..4].copy_from_slice(&field(!(utf8.len() as u32)));
        header[4..].copy_from_slice(&field(utf8.len() as u32));
        if !copy(room) {
            header[4..].copy_from_slice(&field(text::utf16_len(utf8) as u32));
        }
        Some(())
    }
}
