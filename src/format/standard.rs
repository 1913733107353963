//! The small types of the standard library, each with the bytes of a type that C# can declare.

use core::cell::Cell;
use core::cmp::Reverse;
use core::marker::PhantomData;
use core::num::{NonZero, Saturating, Wrapping};
use core::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};
use core::sync::atomic::{self, Ordering};
use core::time::Duration;

use super::tuple::Pair;
use super::via::{forward_pack, forward_unpack, pack_via};
use super::{Pack, Shape, Unpack};
use crate::Result;
use crate::error::error;

const NANOS_PER_SECOND: u32 = 1_000_000_000;

/// C# gives an empty struct one byte.
const EMPTY: Shape = Shape::unmanaged(1, 1);

pack_via!(() as u8, shape: EMPTY, to: |_| Ok(0), from: |_| Ok(()));
pack_via!(RangeFull as (), to: |_| Ok(()), from: |()| Ok(..));
pack_via!([T: ?Sized] for PhantomData<T> as (), to: |_| Ok(()), from: |()| Ok(PhantomData));

macro_rules! non_zero {
    ($($integer:ty),*) => {$(
        pack_via! {
            NonZero<$integer> as $integer, identical: true,
            to: |value| Ok(value.get()),
            from: |value| Self::new(value).ok_or_else(|| error!(InvalidValue, "a `NonZero` cannot be 0")),
        }
    )*};
}

non_zero!(u8, i8, u16, i16, u32, i32, u64, i64, u128, i128, usize, isize);

macro_rules! atomics {
    ($($width:literal: $($atomic:ident $value:ty),+;)*) => {$($(
        #[cfg(target_has_atomic = $width)]
        pack_via!(atomic::$atomic as $value, to: |cell| Ok(cell.load(Ordering::Relaxed)), from: |value| Ok(value.into()));
    )+)*};
}

atomics! {
    "8": AtomicBool bool, AtomicU8 u8, AtomicI8 i8;
    "16": AtomicU16 u16, AtomicI16 i16;
    "32": AtomicU32 u32, AtomicI32 i32;
    "64": AtomicU64 u64, AtomicI64 i64;
    "ptr": AtomicUsize usize, AtomicIsize isize;
}

macro_rules! wrappers {
    ($($wrapper:ident),*) => {$(
        impl<T: Pack> Pack for $wrapper<T> {
            forward_pack!(T, |this| &this.0);
        }

        impl<'de, T: Unpack<'de>> Unpack<'de> for $wrapper<T> {
            forward_unpack!(T, $wrapper, |this| &mut this.0);
        }
    )*};
}

wrappers!(Wrapping, Saturating, Reverse);

impl<T: Pack + Copy> Pack for Cell<T> {
    forward_pack!(T, |this| &this.get());
}

impl<'de, T: Unpack<'de>> Unpack<'de> for Cell<T> {
    forward_unpack!(T, Cell::new, |this| this.get_mut());
}

fn checked_nanos(nanos: u32) -> Result<u32> {
    match nanos {
        ..NANOS_PER_SECOND => Ok(nanos),
        _ => Err(error!(InvalidValue, "{nanos} nanoseconds are not less than a second")),
    }
}

pack_via! {
    Duration as Pair<u64, u32>, identical: true,
    to: |span| Ok(Pair(span.as_secs(), span.subsec_nanos())),
    from: |Pair(seconds, nanos)| Ok(Self::new(seconds, checked_nanos(nanos)?)),
}

impl<T: Pack> Pack for Range<T> {
    forward_pack!(Pair<&T, &T>, |this| &Pair(&this.start, &this.end));
}

impl<'de, T: Unpack<'de>> Unpack<'de> for Range<T> {
    forward_unpack!(Pair<T, T>, |Pair(start, end)| start..end);
}

impl<T: Pack> Pack for RangeInclusive<T> {
    forward_pack!(Pair<&T, &T>, |this| &Pair(this.start(), this.end()));
}

impl<'de, T: Unpack<'de>> Unpack<'de> for RangeInclusive<T> {
    forward_unpack!(Pair<T, T>, |Pair(start, end)| start..=end);
}

/// A range with one end is a struct of that one field, which an array of one lays out alike.
macro_rules! half_ranges {
    ($($range:ident $end:ident),*) => {$(
        impl<T: Pack> Pack for $range<T> {
            forward_pack!([&T; 1], |this| &[&this.$end]);
        }

        impl<'de, T: Unpack<'de>> Unpack<'de> for $range<T> {
            forward_unpack!([T; 1], |[$end]| Self { $end });
        }
    )*};
}

half_ranges!(RangeFrom start, RangeTo end, RangeToInclusive end);

#[cfg(feature = "std")]
pub(crate) mod system {
    use alloc::string::String;
    use std::path::{Path, PathBuf};
    use std::time::{SystemTime, UNIX_EPOCH};

    use bytes::BufMut;

    use super::*;
    use crate::format::FastPath;
    use crate::wire::{FastWriter, Writer};

    /// Whole seconds from the Unix epoch, rounded down, and the nanoseconds after them.
    pub(crate) fn since_epoch(time: SystemTime) -> Option<Pair<i64, u32>> {
        let nanos = match time.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        };
        let second = i128::from(NANOS_PER_SECOND);
        Some(Pair(nanos.div_euclid(second).try_into().ok()?, nanos.rem_euclid(second) as u32))
    }

    pub(crate) fn from_epoch(seconds: i64, nanos: u32) -> Option<SystemTime> {
        let whole = Duration::from_secs(seconds.unsigned_abs());
        let time =
            if seconds < 0 { UNIX_EPOCH.checked_sub(whole) } else { UNIX_EPOCH.checked_add(whole) };
        time?.checked_add(Duration::from_nanos(nanos.into()))
    }

    pack_via! {
        SystemTime as Pair<i64, u32>,
        to: |time| since_epoch(*time).ok_or_else(|| error!(InvalidValue, "the time does not fit 64 bits of seconds")),
        from: |Pair(seconds, nanos)| from_epoch(seconds, checked_nanos(nanos)?)
            .ok_or_else(|| error!(InvalidValue, "{seconds} seconds do not fit this system's `SystemTime`")),
    }

    impl Pack for Path {
        const SHAPE: Shape = Shape::COLLECTION;
        const FAST: FastPath = FastPath::COUNTED;

        #[inline]
        fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
            out.put_text(self.to_str()?)
        }

        fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
            writer.write(
                self.to_str()
                    .ok_or_else(|| error!(InvalidText, "the path {self:?} is not Unicode"))?,
            )
        }
    }

    impl Pack for PathBuf {
        forward_pack!(Path, |this| this);
    }

    impl<'de> Unpack<'de> for PathBuf {
        forward_unpack!(String, Self::from);
    }
}
