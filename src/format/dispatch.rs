//! Sends each value down the fast path first, and down the general one if that gives up.

use bytes::BufMut;

use super::{FastPath, Pack, Shape, Unpack};
use crate::limits::depth::{Depth, FastDepth, check_room_for_field};
use crate::limits::stack;
use crate::wire::fast::Setbacks;
use crate::wire::{FastReader, FastWriter, LONGEST_FAST_RUN, Reader, Writer};
use crate::{Options, Result};

impl FastPath {
    /// Decides whether to try the fast path at `position`. Returns the nesting depth that the
    /// attempt may use, or `None` to go straight to the general path.
    #[inline(always)]
    fn admit(self, depth: &Depth, setbacks: Setbacks, position: usize) -> Option<FastDepth> {
        // Without recursion, the type itself bounds how often the same bytes are tried.
        let is_worth_trying = self.exists && (!self.may_recurse || setbacks.allow_try_at(position));
        if is_worth_trying { depth.for_fast_path(self.levels) } else { None }
    }

    /// Like `admit`, but for a top-level value, before a writer or a reader has been made.
    #[inline(always)]
    pub(crate) fn admit_whole(self, options: &Options) -> Option<FastDepth> {
        self.admit(&options.depth(), Setbacks::default(), 0)
    }

    /// Whether the loop over such elements gets a function of its own. Recursion needs one, and a
    /// list of strings or of lists is so common that one copy of its code should serve all.
    const fn needs_a_call(self, shape: Shape) -> bool {
        self.may_recurse || shape.is_collection()
    }

    /// Whether to skip the fast path for a collection as a whole. Its general path still tries the
    /// fast one on the elements, and wastes less work when one of them gives up.
    const fn is_better_by_elements(self, shape: Shape) -> bool {
        self.may_recurse && shape.is_collection()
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
        if const { !T::FAST.exists || T::FAST.is_better_by_elements(T::SHAPE) } {
            return value.pack(self);
        }
        if let Some(depth) = self.admit(T::FAST) {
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
        self.refill_if_empty();
        value.pack(self)
    }

    #[inline(always)]
    pub(super) fn admit(&self, fast: FastPath) -> Option<FastDepth> {
        fast.admit(&self.depth, self.setbacks, self.position())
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
            check_room_for_field::<T>().map_err(|error| self.here(error))?;
            return T::unpack(self);
        }
        if const { !T::FAST.exists || T::FAST.is_better_by_elements(T::SHAPE) } {
            return T::unpack(self);
        }
        if let Some(depth) = self.admit(T::FAST) {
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
        if const { !T::FAST.exists || T::FAST.is_better_by_elements(T::SHAPE) } {
            return value.unpack_in_place(self);
        }
        if let Some(depth) = self.admit(T::FAST) {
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
        self.span();
        T::unpack(self)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn read_generally_in_place<T: Unpack<'de>>(&mut self, value: &mut T) -> Result<()> {
        self.span();
        value.unpack_in_place(self)
    }

    #[inline(always)]
    pub(super) fn admit(&self, fast: FastPath) -> Option<FastDepth> {
        fast.admit(&self.depth, self.setbacks, self.position())
    }
}

impl FastWriter<'_> {
    /// Runs `write`, which writes any number of `T`s that lie in a collection or behind a pointer.
    #[inline(always)]
    pub(crate) fn inside<T: Pack + ?Sized>(
        &mut self,
        write: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        if const { !T::FAST.exists } {
            return None;
        }
        let depth = self.depth.inside(T::FAST.levels, T::FAST.may_recurse, 0)?;
        if const { T::FAST.needs_a_call(T::SHAPE) } {
            self.descend_in_call(depth, write)
        } else {
            self.descend(depth, write)
        }
    }

    /// Writes a value that lies behind a pointer.
    #[inline(always)]
    pub(crate) fn put_target<T: Pack + ?Sized>(&mut self, target: &T) -> Option<()> {
        if const { T::FAST_BEHIND_POINTER.is_shallow() } {
            return target.pack_fast(self);
        }
        self.inside::<T>(
            #[inline(always)]
            move |out| target.pack_fast(out),
        )
    }
}

impl<'de> FastReader<'_, 'de> {
    /// Runs `read`, which reads any number of `T`s that lie in a collection.
    #[inline(always)]
    pub(crate) fn inside<T: Unpack<'de>, Output>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<Output>,
    ) -> Option<Output> {
        if const { !T::FAST.exists || size_of::<T>() > LONGEST_FAST_RUN } {
            return None;
        }
        let depth =
            self.depth.inside(T::FAST.levels, T::FAST.may_recurse, stack::needed_for::<T>())?;
        if const { T::FAST.needs_a_call(T::SHAPE) || stack::is_large::<T>() } {
            self.descend_in_call(depth, read)
        } else {
            self.descend(depth, read)
        }
    }

    /// Runs `read`, which reads a `T` that lies behind a pointer.
    #[inline(always)]
    pub(crate) fn behind_pointer<T: Unpack<'de>, Output>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<Output>,
    ) -> Option<Output> {
        if const { T::FAST_BEHIND_POINTER.is_shallow() && !stack::is_large::<T>() } {
            read(self)
        } else {
            self.inside::<T, _>(read)
        }
    }
}
