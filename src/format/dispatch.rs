//! Sends each value down the flat path first, and down the careful one if that gives up.

use bytes::BufMut;

use super::{Flat, Pack, Unpack};
use crate::Result;
use crate::wire::{Reader, Writer};

impl<B: BufMut> Writer<'_, B> {
    /// Writes a value. After an error part of it may be written, so [`finish`](Self::finish) fails.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write<T: Pack + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.write_part(value).inspect_err(|_| self.has_failed = true)
    }

    /// `write` for a caller that passes every error on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn write_part<T: Pack + ?Sized>(&mut self, value: &T) -> Result<()> {
        if const { !T::FLAT.exists } {
            return value.pack(self);
        }
        if self.allows(T::FLAT)
            && self
                .flat(
                    #[inline(always)]
                    |span| value.pack_flat(span),
                )
                .is_some()
        {
            return Ok(());
        }
        self.write_carefully(value)
    }

    /// `write` behind a call, for the careful path of a type that has a flat one.
    #[inline(never)]
    pub(crate) fn write_outlined<T: Pack + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.write(value)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn write_carefully<T: Pack + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.refill_if_empty();
        value.pack(self)
    }

    #[inline(always)]
    pub(super) fn allows(&self, flat: Flat) -> bool {
        flat.levels <= self.depth.levels_left() && (!flat.has_text || self.options.writes_utf8())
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

    /// `read` for a caller that passes every error on, and so need not leave the levels that the
    /// error lay in.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read_part<T: Unpack<'de>>(&mut self) -> Result<T> {
        if const { !T::FLAT.exists } {
            return T::unpack(self);
        }
        if self.allows(T::FLAT) {
            if let Some(value) = self.flat(
                #[inline(always)]
                |input| T::unpack_flat(input),
            ) {
                return Ok(value);
            }
        }
        self.read_carefully()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read_part_in_place<T: Unpack<'de>>(&mut self, value: &mut T) -> Result<()> {
        if const { !T::FLAT.exists } {
            return value.unpack_in_place(self);
        }
        if self.allows(T::FLAT)
            && self
                .flat(
                    #[inline(always)]
                    |input| value.unpack_flat_in_place(input),
                )
                .is_some()
        {
            return Ok(());
        }
        self.read_carefully_in_place(value)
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
    pub(super) fn read_carefully<T: Unpack<'de>>(&mut self) -> Result<T> {
        self.span();
        T::unpack(self)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn read_carefully_in_place<T: Unpack<'de>>(&mut self, value: &mut T) -> Result<()> {
        self.span();
        value.unpack_in_place(self)
    }

    #[inline(always)]
    pub(super) fn allows(&self, flat: Flat) -> bool {
        flat.levels <= self.depth.levels_left()
    }
}
