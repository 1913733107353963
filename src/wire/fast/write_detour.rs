//! How an encode passes from the general path to the fast one, and back.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use bytes::BufMut;

use super::writer::{NOT_HELD, Room};
use super::{FastWriter, TextMode, gave_up_too_late, give_up};
use crate::limits::depth::FastDepth;
use crate::wire::output::Output;
use crate::wire::{Options, Writer};
use crate::{Error, Result};

/// The writer of a detour. Nothing in a writer depends on its sink's type.
pub(crate) type AnyWriter<'a> = Writer<'a, Vec<u8>>;

/// The owner of the `Writer` that detours use. It need not make one until it is asked.
pub(super) trait WriteFallback {
    fn writer(&mut self) -> NonNull<AnyWriter<'_>>;
}

impl<B: BufMut> WriteFallback for Writer<'_, B> {
    fn writer(&mut self) -> NonNull<AnyWriter<'_>> {
        // A `Writer` is `repr(C)`, and its sink's type is only in a marker.
        NonNull::from(self).cast()
    }
}

/// The start of a value, with all that the general path needs to write it from there.
///
/// Invariant: each byte before `position` is in the writer already, or is initialised in its room.
#[derive(Clone, Copy)]
pub(crate) struct WriteMark {
    position: usize,
    depth: FastDepth,
    held_start: usize,
}

impl FastWriter<'_> {
    #[inline(always)]
    pub(crate) fn mark(&self) -> WriteMark {
        WriteMark { position: self.position(), depth: self.depth, held_start: self.held_start }
    }

    /// Lets `write` go on from `mark` on the general path, and then goes on from where that ends.
    /// If there is a fault already, `write` gets it in place of the writer.
    ///
    /// `mark` must be this writer's, and no detour may have begun at an earlier one since.
    #[inline(always)]
    pub(crate) fn detour(
        &mut self,
        mark: WriteMark,
        write: impl FnOnce(Result<&mut AnyWriter<'_>>) -> Result<()>,
    ) -> Option<()> {
        #[cold]
        #[inline(never)]
        fn call(
            fallback: &mut dyn WriteFallback,
            mark: WriteMark,
            write: impl FnOnce(Result<&mut AnyWriter<'_>>) -> Result<()>,
        ) -> Option<Room> {
            // SAFETY: it is borrowed from the fallback. Code that gets it is generic over the sink,
            // so it has no writer of a shorter life to put in its place.
            let writer = unsafe { fallback.writer().as_mut() };
            writer.seek(mark);
            let outcome = write(writer.take_fault().map(|()| &mut *writer));
            outcome.map_err(|error| writer.fault = Some(error)).ok()?;
            Some(writer.room())
        }
        give_up::<()>();
        self.let_go();
        // SAFETY: only this writer uses the fallback, and no copy of it has any room now (3).
        let room = call(unsafe { self.fallback?.as_mut() }, mark, write)?;
        self.depth = mark.depth;
        // SAFETY: the room is the writer's until that is next used.
        unsafe { self.move_to(room) };
        Some(())
    }

    /// Leaves the error that `make` gives as the fault.
    #[inline(always)]
    pub(crate) fn fail(&mut self, make: impl FnOnce() -> Error) -> Option<()> {
        self.detour(self.mark(), |writer| writer.and_then(|_| Err(make())));
        None
    }

    /// Gives up unless detours are possible. Code that must run only once calls this first.
    #[inline(always)]
    pub fn require_detours(&self) -> Option<()> {
        self.fallback.map(drop)
    }
}

impl<B: BufMut> Writer<'_, B> {
    /// Runs `write` on the room that is left. If it gives up, the writer stays where it is, or has
    /// a fault. So if `write` can take detours, the next call must be to [`Self::take_fault`].
    #[inline(always)]
    pub(crate) fn try_fast(
        &mut self,
        depth: FastDepth,
        write: impl FnOnce(&mut FastWriter<'_>) -> Option<()>,
    ) -> Option<()> {
        let (room, text_mode) = (self.room(), self.text_mode);
        let may_hold = !self.measures_first || self.output.is_holding();
        let fallback = NonNull::from(&mut *self as &mut dyn WriteFallback);
        // SAFETY: the room is this writer's until it is next used.
        let mut out = unsafe { FastWriter::new(room, depth, text_mode, Some(fallback)) };
        out.may_hold = may_hold;
        let start = out.mark();
        if write(&mut out).is_none() {
            self.seek(start);
            return None;
        }
        self.depth.return_to(depth.levels_left());
        self.seek_position(out.position())
    }

    #[inline(always)]
    fn room(&self) -> Room {
        let (position, growth) = (self.position(), self.holds.growth());
        Room { bytes: self.output.unfilled(), position, growth }
    }

    /// Catches up with the fast path, unless there is a fault.
    #[cold]
    #[inline(never)]
    fn seek(&mut self, mark: WriteMark) {
        self.depth.resume(mark.depth);
        let has_arrived = self.fault.is_none() && self.seek_position(mark.position).is_some();
        if has_arrived && mark.held_start != NOT_HELD {
            self.hold_fast_slots(mark.held_start);
        }
    }

    /// Takes in the bytes up to a position that the fast path has reached.
    #[inline(always)]
    fn seek_position(&mut self, position: usize) -> Option<()> {
        let ahead = position.wrapping_sub(self.position());
        if ahead > self.output.room() {
            self.fault.get_or_insert_with(gave_up_too_late);
            return None;
        }
        // SAFETY: they fit the room, where the fast path has initialised all that it has passed.
        unsafe { self.output.advance(ahead) };
        Some(())
    }

    /// Fails with the error that a detour has left, if there is one.
    #[inline]
    pub(crate) fn take_fault(&mut self) -> Result<()> {
        self.fault.take().map_or(Ok(()), Err)
    }
}

/// A sink's chunk that the fast path fills with no `Writer`, until a detour needs one.
pub(crate) struct LazyWriter<'a, B> {
    sink: NonNull<B>,
    chunk: NonNull<[MaybeUninit<u8>]>,
    options: &'a Options,
    writer: Option<AnyWriter<'a>>,
    borrow: PhantomData<&'a mut B>,
}

impl<B: BufMut> WriteFallback for LazyWriter<'_, B> {
    fn writer(&mut self) -> NonNull<AnyWriter<'_>> {
        NonNull::from(self.writer.get_or_insert_with(|| {
            // SAFETY: the chunk is the sink's last, and from here on only the writer uses either.
            let output = unsafe { Output::in_chunk(self.sink, self.chunk, &self.options.pool) };
            Writer::on_output(output, self.options)
        }))
    }
}

impl<B: BufMut> LazyWriter<'_, B> {
    /// Runs `write` on the sink's current chunk, with detours if `is_open`, and tells how many bytes
    /// it wrote. It gives `None` if `write` gives up, which leaves the sink as it was.
    #[inline(always)]
    pub(crate) fn run(
        sink: &mut B,
        options: &Options,
        (depth, text_mode): (FastDepth, TextMode),
        is_open: bool,
        write: impl FnOnce(&mut FastWriter<'_>) -> Option<()>,
    ) -> Option<Result<usize>> {
        let mut sink = NonNull::from(sink);
        // SAFETY: the sink is borrowed for the call, and a writer neither reads what was in its
        // room nor writes uninitialised bytes to it.
        let chunk = NonNull::from(unsafe { sink.as_mut().chunk_mut().as_uninit_slice_mut() });
        let mut lazy;
        let fallback = match is_open {
            true => {
                lazy = LazyWriter { sink, chunk, options, writer: None, borrow: PhantomData };
                Some(NonNull::from(&mut lazy))
            }
            false => None,
        };
        let room = Room { bytes: chunk, position: 0, growth: 0 };
        // SAFETY: nothing else touches the chunk or the fallback.
        let mut out =
            unsafe { FastWriter::new(room, depth, text_mode, fallback.map(|to| to as _)) };
        // SAFETY: it is called once the fast writer is done with the fallback.
        let detoured =
            || fallback.map(|mut to| unsafe { to.as_mut() }).filter(|to| to.writer.is_some());
        if write(&mut out).is_none() {
            return detoured().map(|lazy| lazy.finish(None));
        }
        let written = out.position();
        if let Some(lazy) = detoured() {
            return Some(lazy.finish(Some(written)));
        }
        // SAFETY: with no detour, that many bytes at the front of the chunk are initialised.
        unsafe {
            core::hint::assert_unchecked(written <= chunk.len());
            sink.as_mut().advance_mut(written);
        }
        Some(Ok(written))
    }

    #[cold]
    #[inline(never)]
    fn finish(&mut self, written: Option<usize>) -> Result<usize> {
        let writer = self.writer.as_mut().expect("a detour has made the writer");
        let ended = writer.take_fault().and_then(|()| {
            written.and_then(|end| writer.seek_position(end)).ok_or_else(gave_up_too_late)
        });
        writer.conclude(ended)
    }
}
