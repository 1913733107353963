//! Decoding a slice. Most messages take only the fast path, and then need no `Reader` at all.

use crate::buffer::Region;
use crate::error::ShortName;
use crate::wire::fast::ReadFallback;
use crate::wire::text::masked;
use crate::wire::{Budget, FastReader};
use crate::{Options, Reader, Result, Unpack};

/// A slice, and all else that a decode of it needs.
#[derive(Clone, Copy)]
pub(crate) struct Input<'o, 'de> {
    options: &'o Options,
    bytes: &'de [u8],
    arena: Option<&'de Region>,
}

/// Whether bytes may follow the value.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Whole,
    Prefix,
}

/// An input, and the reader that its first detour makes.
struct LazyReader<'o, 'de> {
    input: Input<'o, 'de>,
    reader: Option<Reader<'de>>,
}

impl<'de> ReadFallback<'de> for LazyReader<'_, 'de> {
    fn reader(&mut self) -> &mut Reader<'de> {
        self.reader.get_or_insert_with(|| {
            let mut reader = Reader::with_options(self.input.bytes, self.input.options);
            reader.arena = self.input.arena;
            reader
        })
    }
}

impl<'de> LazyReader<'_, 'de> {
    /// Runs `read` from `position` on, and completes the decode. It also tells where the reader
    /// has stopped. It is not generic, so this code is compiled only once.
    #[cold]
    #[inline(never)]
    fn finish(
        &mut self,
        position: usize,
        extent: Extent,
        name: ShortName,
        read: &mut dyn FnMut(&mut Reader<'de>) -> Result<()>,
    ) -> (Result<()>, usize) {
        let reader = self.reader();
        reader.seek_position(position);
        let read = |reader: &mut Reader<'de>| reader.take_fault().and_then(|()| read(reader));
        let outcome = match extent {
            Extent::Whole => reader.read_whole(name, read),
            Extent::Prefix => reader.read_prefix(name, read),
        };
        (outcome, reader.position())
    }
}

impl<'o, 'de> Input<'o, 'de> {
    #[inline(always)]
    pub(crate) fn new(options: &'o Options, bytes: &'de [u8]) -> Self {
        Self { options, bytes, arena: None }
    }

    #[inline(always)]
    pub(crate) fn with_arena(self, arena: &'de Region) -> Self {
        Self { arena: Some(arena), ..self }
    }

    #[inline]
    pub(crate) fn decode<T: Unpack<'de>>(self) -> Result<T> {
        self.decode_counting(&mut 0)
    }

    #[inline]
    pub(super) fn decode_prefix<T: Unpack<'de>>(self) -> Result<(T, usize)> {
        let mut taken = 0;
        self.decode_new(Extent::Prefix, &mut taken, |value, taken| (value, taken))
    }

    /// Like `decode`, and sets `taken` to the number of bytes that were read, even after an error.
    #[inline(always)]
    pub(super) fn decode_counting<T: Unpack<'de>>(self, taken: &mut usize) -> Result<T> {
        self.decode_new(Extent::Whole, taken, |value, _| value)
    }

    #[inline(always)]
    fn decode_new<T: Unpack<'de>, Output>(
        self,
        extent: Extent,
        taken: &mut usize,
        output: impl FnOnce(T, usize) -> Output,
    ) -> Result<Output> {
        let mut lazy = LazyReader { input: self, reader: None };
        if let Some((value, len)) = self.run_fast::<T, _>(
            Some(&mut lazy),
            #[inline(always)]
            |input| T::unpack_fast(input),
        ) {
            self.accept::<T>(&mut lazy, len, extent, taken)?;
            return Ok(output(value, len));
        }
        // The closure stores the value here. If `finish` returned it, the fast path's result would
        // have to pass through memory too.
        let mut value = None;
        self.finish::<T>(&mut lazy, 0, extent, taken, &mut |reader| {
            // It runs once, so there is no old value, and no code to drop one is needed.
            core::mem::forget(value.replace(T::unpack(reader)?));
            Ok(())
        })?;
        Ok(output(value.expect("a decode that succeeds has read its value"), *taken))
    }

    /// Decodes over `value`, and sets `taken` as `decode_counting` does.
    #[inline(always)]
    pub(super) fn decode_in_place<T: Unpack<'de>>(
        self,
        value: &mut T,
        taken: &mut usize,
    ) -> Result<()> {
        let mut lazy = LazyReader { input: self, reader: None };
        match self.run_fast::<T, _>(
            Some(&mut lazy),
            #[inline(always)]
            |input| value.unpack_fast_in_place(input),
        ) {
            Some(((), len)) => self.accept::<T>(&mut lazy, len, Extent::Whole, taken),
            None => self.finish::<T>(&mut lazy, 0, Extent::Whole, taken, &mut |reader| {
                value.unpack_in_place(reader)
            }),
        }
    }

    /// Runs `read`, the fast path of a `T`, if that may run. With no `fallback` it takes no detours.
    #[inline(always)]
    pub(super) fn run_fast<T: Unpack<'de>, Output>(
        self,
        fallback: Option<&mut dyn ReadFallback<'de>>,
        read: impl FnOnce(&mut FastReader<'_, 'de>) -> Option<Output>,
    ) -> Option<(Output, usize)> {
        let depth = T::FAST.admit(&self.options.depth())?;
        if const { T::FAST.size().is_none() } {
            masked::detect();
        }
        let budget = Budget::new(self.options.memory_limit(self.bytes.len()));
        let fallback = fallback.filter(|_| const { T::FAST.is_open });
        FastReader::run(self.bytes, self.arena, budget, depth, fallback, read)
    }

    /// Completes a decode whose fast path has read `len` bytes.
    #[inline(always)]
    fn accept<T: Unpack<'de>>(
        self,
        lazy: &mut LazyReader<'o, 'de>,
        len: usize,
        extent: Extent,
        taken: &mut usize,
    ) -> Result<()> {
        if lazy.reader.is_none() && (extent == Extent::Prefix || len == self.bytes.len()) {
            *taken = len;
            return Ok(());
        }
        self.finish::<T>(lazy, len, extent, taken, &mut |_| Ok(()))
    }

    #[inline(always)]
    fn finish<T: Unpack<'de>>(
        self,
        lazy: &mut LazyReader<'o, 'de>,
        position: usize,
        extent: Extent,
        taken: &mut usize,
        read: &mut dyn FnMut(&mut Reader<'de>) -> Result<()>,
    ) -> Result<()> {
        let outcome;
        (outcome, *taken) = if const { T::FAST.is_open } {
            lazy.finish(position, extent, ShortName::of::<T>(), read)
        } else {
            // With a second one here, the fast path of a closed type need not store the first.
            let mut lazy = LazyReader { input: self, reader: None };
            lazy.finish(position, extent, ShortName::of::<T>(), read)
        };
        outcome
    }
}
