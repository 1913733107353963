//! Sends each value down the fast path first, and down the general one if that gives up.

use bytes::BufMut;

use super::{FastPath, Pack, Shape, Unpack};
use crate::limits::depth::{Depth, FastDepth, check_room_for_field};
use crate::limits::stack;
use crate::wire::{FastReader, FastWriter, Reader, Writer};
use crate::{Error, Result};

impl FastPath {
    /// The depth at which the fast path starts, or `None` to go straight to the general path.
    #[inline(always)]
    pub(crate) fn admit(self, depth: &Depth) -> Option<FastDepth> {
        if self.exists { depth.for_fast_path(self.levels, self.is_open) } else { None }
    }

    /// Whether the loop over such elements gets a function of its own. Recursion needs one, and a
    /// list of strings or of lists is so common that one copy of its code should serve all.
    const fn needs_a_call(self, shape: Shape) -> bool {
        self.is_open || shape.is_collection()
    }

    /// Whether a list or a pointer may run the fast path of such contents. One of unmanaged values
    /// has said that it is closed without a look at them, so it must not run their hooks.
    const fn may_run_inside(self, shape: Shape) -> bool {
        self.exists && !(self.is_open && shape.is_unmanaged())
    }
}

impl<B: BufMut> Writer<'_, B> {
    /// Writes a value. After an error part of it may be written, so [`finish`](Self::finish) fails.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write<T: Pack + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.write_part(value).inspect_err(|_| self.has_failed = true)
    }

    /// Like `write`, but does not mark the writer as failed, so the caller must pass every error
    /// on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn write_part<T: Pack + ?Sized>(&mut self, value: &T) -> Result<()> {
        if const { !T::FAST.exists } {
            return value.pack(self);
        }
        if let Some(depth) = T::FAST.admit(&self.depth) {
            if self
                .try_fast(
                    depth,
                    #[inline(always)]
                    |out| value.pack_fast(out),
                )
                .is_some()
            {
                return Ok(());
            }
        }
        self.write_generally(value)
    }

    /// Like `write`, but never inlined. It keeps the general path small for types that also have a
    /// fast one.
    #[inline(never)]
    pub(crate) fn write_outlined<T: Pack + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.write(value)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn write_generally<T: Pack + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.take_fault()?;
        self.refill_if_empty();
        value.pack(self)
    }
}

impl<'de> Reader<'de> {
    /// Reads a value. After an error the reader stands somewhere inside it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read<T: Unpack<'de>>(&mut self) -> Result<T> {
        let level = self.depth.levels_left();
        let value = self.read_part();
        self.depth.return_to(level);
        value
    }

    /// Reads a value over an old one, reusing its allocations.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_in_place<T: Unpack<'de>>(&mut self, value: &mut T) -> Result<()> {
        let level = self.depth.levels_left();
        let outcome = self.read_part_in_place(value);
        self.depth.return_to(level);
        outcome
    }

    /// Like `read`, but does not restore the nesting depth after an error, so the caller must pass
    /// every error on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read_part<T: Unpack<'de>>(&mut self) -> Result<T> {
        if const { stack::is_checked_at_each_level::<T>() } {
            return self.read_generally();
        }
        if const { !T::FAST.exists } {
            return T::unpack(self);
        }
        if let Some(depth) = T::FAST.admit(&self.depth) {
            if let Some(value) = self.try_fast(
                depth,
                #[inline(always)]
                |input| T::unpack_fast(input),
            ) {
                return Ok(value);
            }
        }
        self.read_generally()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read_part_in_place<T: Unpack<'de>>(&mut self, value: &mut T) -> Result<()> {
        if const { !T::FAST.exists } {
            return value.unpack_in_place(self);
        }
        if let Some(depth) = T::FAST.admit(&self.depth) {
            if self
                .try_fast(
                    depth,
                    #[inline(always)]
                    |input| value.unpack_fast_in_place(input),
                )
                .is_some()
            {
                return Ok(());
            }
        }
        self.read_generally_in_place(value)
    }

    #[inline(never)]
    pub(crate) fn read_outlined<T: Unpack<'de>>(&mut self) -> Result<T> {
        self.read_part()
    }

    #[inline(never)]
    pub(crate) fn read_outlined_in_place<T: Unpack<'de>>(&mut self, value: &mut T) -> Result<()> {
        self.read_part_in_place(value)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn read_generally<T: Unpack<'de>>(&mut self) -> Result<T> {
        self.take_fault()?;
        if const { stack::is_checked_at_each_level::<T>() } {
            check_room_for_field::<T>().map_err(|error| self.here(error))?;
        }
        self.span();
        T::unpack(self)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn read_generally_in_place<T: Unpack<'de>>(&mut self, value: &mut T) -> Result<()> {
        self.take_fault()?;
        self.span();
        value.unpack_in_place(self)
    }
}

impl FastWriter<'_> {
    /// Writes a part of a value. If it gives up and `detours` is set, the general path writes it,
    /// and `locate` adds the part to the path of any error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_part<T: Pack + ?Sized>(
        &mut self,
        value: &T,
        detours: bool,
        locate: impl FnOnce(Error) -> Error,
    ) -> Option<()> {
        let mark = self.mark();
        match value.pack_fast(self) {
            None if detours => self.detour(mark, move |writer| {
                writer.and_then(|writer| writer.write_generally(value)).map_err(locate)
            }),
            outcome => outcome,
        }
    }

    /// Runs `write`, which writes any number of `T`s that lie in a collection or behind a pointer.
    #[inline(always)]
    pub(crate) fn inside<T: Pack + ?Sized>(
        &mut self,
        write: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        if const { !T::FAST.may_run_inside(T::SHAPE) } {
            return None;
        }
        self.depth.check_room(T::FAST.levels, T::FAST.is_open, 0)?;
        if const { T::FAST.needs_a_call(T::SHAPE) } { self.in_a_call(write) } else { write(self) }
    }

    /// Writes a value that lies behind a pointer.
    #[inline(always)]
    pub(crate) fn put_target<T: Pack + ?Sized>(&mut self, target: &T) -> Option<()> {
        if const { T::FAST_BEHIND_POINTER.is_closed() && T::FAST.is_closed() } {
            return target.pack_fast(self);
        }
        self.inside::<T>(
            #[inline(always)]
            move |out| target.pack_fast(out),
        )
    }
}

impl<'de> FastReader<'_, 'de> {
    /// Reads a part of a value. If it gives up and `detours` is set, the general path reads it, and
    /// `locate` adds the part to the path of any error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take_part<T: Unpack<'de>>(
        &mut self,
        detours: bool,
        locate: impl FnOnce(Error) -> Error,
    ) -> Option<T> {
        let mark = self.mark();
        match T::unpack_fast(self) {
            Some(value) => Some(value),
            None if detours => self.detour(mark, move |reader| {
                reader.and_then(Reader::read_generally).map_err(locate)
            }),
            None => None,
        }
    }

    /// Like `take_part`, but reads in place, over the old value of the part.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take_part_in_place<T: Unpack<'de>>(
        &mut self,
        value: &mut T,
        detours: bool,
        locate: impl FnOnce(Error) -> Error,
    ) -> Option<()> {
        let mark = self.mark();
        match value.unpack_fast_in_place(self) {
            None if detours => self.detour(mark, move |reader| {
                reader.and_then(|reader| reader.read_generally_in_place(value)).map_err(locate)
            }),
            outcome => outcome,
        }
    }

    /// Runs `read`, which reads any number of `T`s that lie in a collection.
    #[inline(always)]
    pub(crate) fn inside<T: Unpack<'de>, Output>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<Output>,
    ) -> Option<Output> {
        if const { !T::FAST.may_run_inside(T::SHAPE) || stack::is_huge::<T>() } {
            return None;
        }
        self.depth.check_room(T::FAST.levels, T::FAST.is_open, stack::needed_for::<T>())?;
        if const { T::FAST.needs_a_call(T::SHAPE) || stack::is_large::<T>() } {
            self.descend_in_call(read)
        } else {
            self.descend(read)
        }
    }

    /// Runs `read`, which reads a `T` that lies behind a pointer.
    #[inline(always)]
    pub(crate) fn behind_pointer<T: Unpack<'de>, Output>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<Output>,
    ) -> Option<Output> {
        if const { T::FAST_BEHIND_POINTER.is_closed() && T::FAST.is_closed() && !stack::is_large::<T>() }
        {
            read(self)
        } else {
            self.inside::<T, _>(read)
        }
    }
}
