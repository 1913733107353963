//! Decoding a slice. Most messages take only the fast path, and then need no `Reader` at all.

use crate::buffer::Region;
use crate::error::ShortName;
use crate::limits::LONGEST_AT_DEFAULT_MEMORY;
use crate::wire::fast::{Lazy, ReadFallback};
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
pub(super) struct LazyReader<'o, 'de> {
    input: Input<'o, 'de>,
    reader: Lazy<Reader<'de>>,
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

impl<'o, 'de> LazyReader<'o, 'de> {
    #[inline(always)]
    fn new(input: Input<'o, 'de>) -> Self {
        Self { input, reader: Lazy::new() }
    }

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

/// A `LazyReader` in `$slot`, if a `$type` can take detours. For a closed type the slot is never
/// initialised, so that its fast path neither stores nor drops one.
macro_rules! lazy_if_open {
    ($type:ty, $slot:ident, $input:expr) => {
        if const { <$type>::FAST.is_open } {
            $slot = LazyReader::new($input);
            Some(&mut $slot)
        } else {
            None
        }
    };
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
        let mut slot;
        let mut lazy = lazy_if_open!(T, slot, self);
        let (mut value, position) = match self.run_fast::<T, _>(
            lazy.as_deref_mut(),
            #[inline(always)]
            |input| T::unpack_fast(input),
        ) {
            Some((value, len)) if self.is_complete(lazy.as_deref(), len, extent) => {
                *taken = len;
                return Ok(output(value, len));
            }
            Some((value, len)) => (Some(value), len),
            None => (None, 0),
        };
        // The closure stores the value here. If `finish` returned it, the fast path's result would
        // have to pass through memory too.
        self.finish::<T>(lazy, position, extent, taken, &mut |reader| {
            if value.is_none() {
                value = Some(T::unpack(reader)?);
            }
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
        let mut slot;
        let mut lazy = lazy_if_open!(T, slot, self);
        let read = self.run_fast::<T, _>(
            lazy.as_deref_mut(),
            #[inline(always)]
            |input| value.unpack_fast_in_place(input),
        );
        let position = match read {
            Some(((), len)) if self.is_complete(lazy.as_deref(), len, Extent::Whole) => {
                *taken = len;
                return Ok(());
            }
            Some(((), len)) => len,
            None => 0,
        };
        let is_read = read.is_some();
        self.finish::<T>(lazy, position, Extent::Whole, taken, &mut |reader| {
            if is_read { Ok(()) } else { value.unpack_in_place(reader) }
        })
    }

    /// Runs `read`, the fast path of a `T`, if that may run. With no `fallback` it takes no detours.
    #[inline(always)]
    pub(super) fn run_fast<T: Unpack<'de>, Output>(
        self,
        fallback: Option<&mut LazyReader<'o, 'de>>,
        read: impl FnOnce(&mut FastReader<'_, 'de>) -> Option<Output>,
    ) -> Option<(Output, usize)> {
        let depth = T::FAST.admit(&self.options.depth())?;
        if const { T::FAST.size().is_none() } {
            masked::detect();
        }
        // The default limit on memory grows with a long input. With a short one it is a constant.
        if self.bytes.len() > LONGEST_AT_DEFAULT_MEMORY {
            return None;
        }
        let budget = Budget::new(self.options.memory_limit(0));
        let fallback = fallback.map(|lazy| lazy as _);
        FastReader::run(self.bytes, self.arena, budget, depth, fallback, read)
    }

    /// Whether nothing is left to do once the fast path has read `len` bytes.
    #[inline(always)]
    fn is_complete(self, lazy: Option<&LazyReader<'o, 'de>>, len: usize, extent: Extent) -> bool {
        (extent == Extent::Prefix || len == self.bytes.len())
            && lazy.is_none_or(|lazy| lazy.reader.is_none())
    }

    #[inline(always)]
    fn finish<T: Unpack<'de>>(
        self,
        lazy: Option<&mut LazyReader<'o, 'de>>,
        position: usize,
        extent: Extent,
        taken: &mut usize,
        read: &mut dyn FnMut(&mut Reader<'de>) -> Result<()>,
    ) -> Result<()> {
        let name = ShortName::of::<T>();
        let outcome;
        (outcome, *taken) = match lazy {
            Some(lazy) => lazy.finish(position, extent, name, read),
            None => LazyReader::new(self).finish(position, extent, name, read),
        };
        outcome
    }
}
