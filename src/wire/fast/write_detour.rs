//! How an encode passes from the general path to the fast one, and back.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use bytes::BufMut;

use super::writer::Shared;
use super::{FastWriter, Lazy, TextMode, gave_up_too_late, give_up};
use crate::limits::depth::FastDepth;
use crate::wire::output::Output;
use crate::wire::{Options, Writer};
use crate::{Error, Result};

/// The writer of a detour. Nothing in a writer depends on its sink's type.
pub(crate) type AnyWriter<'a> = Writer<'a, Vec<u8>>;

/// The value of `Shared::start` from the start of a detour until it has succeeded.
const IN_DETOUR: usize = usize::MAX;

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
}

impl FastWriter<'_> {
    #[inline(always)]
    pub(crate) fn mark(&self) -> WriteMark {
        WriteMark { position: self.position(), depth: self.depth }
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
            shared: &Shared<'_>,
            mark: WriteMark,
            write: impl FnOnce(Result<&mut AnyWriter<'_>>) -> Result<()>,
        ) -> Option<NonNull<[MaybeUninit<u8>]>> {
            // SAFETY: only the fast writer uses the fallback, and no copy of it has any room (3).
            let writer = unsafe { shared.begin_detour(mark)?.as_mut() };
            let outcome = write(writer.take_fault().map(|()| &mut *writer));
            shared.end_detour(writer, mark, outcome)
        }
        give_up::<()>();
        // The writer may leave this room, so the bytes after the mark no longer count as written.
        self.take_room();
        self.end = mark.position;
        self.require_detours()?;
        let room = call(self.shared, mark, write)?;
        // SAFETY: the room is the writer's until that is next used, and `shared` has its positions.
        *self = unsafe { Self::new(room, self.shared.end.get(), mark.depth, self.shared) };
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
        let Shared { fallback, may_hold, held_start, .. } = self.shared;
        (fallback.is_some() && (*may_hold || held_start.get() == 0)).then_some(())
    }
}

impl Shared<'_> {
    /// Brings the writer to `mark`.
    ///
    /// # Safety
    /// No fast writer that has this fallback may have any room.
    #[inline(never)]
    unsafe fn begin_detour(&self, mark: WriteMark) -> Option<NonNull<AnyWriter<'_>>> {
        self.start.set(IN_DETOUR);
        // SAFETY: nothing else uses the fallback or its writer now. Code that gets the writer takes
        // one of any lifetime, so it has no writer of a shorter life to put in its place.
        let writer = unsafe { self.fallback?.as_mut().writer().as_mut() };
        writer.seek(mark);
        if writer.fault.is_none() && self.held_start.get() > 0 {
            writer.hold_fast_slots(self.held_start.get());
        }
        Some(writer.into())
    }

    /// Gives the room to go on in, or leaves a fault.
    #[inline(never)]
    fn end_detour(
        &self,
        writer: &mut AnyWriter<'_>,
        mark: WriteMark,
        outcome: Result<()>,
    ) -> Option<NonNull<[MaybeUninit<u8>]>> {
        // Earlier marks are valid only while the writer still has all that came before them.
        let is_behind = writer.position() < mark.position;
        let outcome =
            outcome.and_then(|()| if is_behind { Err(gave_up_too_late()) } else { Ok(()) });
        outcome.map_err(|error| writer.fault = Some(error)).ok()?;
        Some(self.follow(writer))
    }

    /// Takes the positions of the writer's room, and gives that room.
    #[inline(always)]
    fn follow<B: BufMut>(&self, writer: &Writer<'_, B>) -> NonNull<[MaybeUninit<u8>]> {
        self.start.set(writer.position());
        self.end.set(writer.position().wrapping_add(writer.output.room()));
        self.growth.set(writer.holds.growth());
        writer.output.unfilled()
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
        self.try_fast_up_to_mark(
            depth,
            #[inline(always)]
            |out| {
                let start = out.mark();
                write(out).ok_or(start)
            },
        )
    }

    /// Like `try_fast`, for a sequence of values. If `write` gives up, it tells how far it came, by
    /// a mark that `detour` would accept.
    #[inline(always)]
    pub(crate) fn try_fast_up_to_mark(
        &mut self,
        depth: FastDepth,
        write: impl FnOnce(&mut FastWriter<'_>) -> Result<(), WriteMark>,
    ) -> Option<()> {
        let mut shared = Shared::new(self.text_mode, None);
        let room = shared.follow(self);
        shared.may_hold = !self.measures_first || self.output.is_holding();
        shared.fallback = Some(NonNull::from(&mut *self as &mut dyn WriteFallback));
        // SAFETY: the room is this writer's until it is next used.
        let mut out = unsafe { FastWriter::new(room, shared.end.get(), depth, &shared) };
        if let Err(mark) = write(&mut out) {
            self.seek(mark);
            return None;
        }
        // A detour that failed must fail the whole, even if `write` took no notice.
        let end = if shared.start.get() == IN_DETOUR { usize::MAX } else { out.position() };
        self.depth.return_to(depth.levels_left());
        self.seek_position(end)
    }

    /// Catches up with the fast path, unless there is a fault.
    #[cold]
    #[inline(never)]
    fn seek(&mut self, mark: WriteMark) {
        self.depth.resume(mark.depth);
        if self.fault.is_none() {
            self.seek_position(mark.position);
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
    writer: Lazy<AnyWriter<'a>>,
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
                lazy =
                    LazyWriter { sink, chunk, options, writer: Lazy::new(), borrow: PhantomData };
                Some(NonNull::from(&mut lazy))
            }
            false => None,
        };
        let shared = Shared::new(text_mode, fallback.map(|to| to as _));
        // SAFETY: nothing else touches the chunk or the fallback.
        let mut out = unsafe { FastWriter::new(chunk, chunk.len(), depth, &shared) };
        // SAFETY: it is called once the fast writer is done with the fallback.
        let detoured =
            || fallback.map(|mut to| unsafe { to.as_mut() }).filter(|to| to.writer.is_some());
        if write(&mut out).is_none() {
            return detoured().map(|lazy| lazy.finish(None));
        }
        let written = out.position();
        if let Some(lazy) = detoured() {
            return Some(lazy.finish((shared.start.get() != IN_DETOUR).then_some(written)));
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
