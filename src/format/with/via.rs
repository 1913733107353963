//! A member with the bytes of another type.

use core::fmt::Display;
use core::marker::PhantomData;

use bytes::BufMut;

use super::{PackWith, UnpackWith};
use crate::error::error;
use crate::format::FastPath;
use crate::wire::{FastReader, FastWriter};
use crate::{Error, Pack, Reader, Result, Shape, Unpack, Writer};

/// Gives a member the bytes of `W`, by `TryFrom` or `From` both ways. It clones the member to write
/// it, and a conversion that fails is an [`InvalidValue`](crate::ErrorKind::InvalidValue) error.
/// A conversion may run more than once for a value.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use spanpack::dotnet::TimeSpan;
/// use spanpack::with::Via;
/// use std::time::Duration;
///
/// #[derive(spanpack::Pack, spanpack::Unpack)]
/// struct Spell {
///     #[pack(with = Via<TimeSpan>)]
///     cooldown: Duration,
/// }
///
/// let spell = Spell { cooldown: Duration::from_micros(2) };
/// assert_eq!(spanpack::serialize(&spell).unwrap(), [1, 20, 0, 0, 0, 0, 0, 0, 0]);
/// # }
/// ```
#[derive(Debug)]
pub struct Via<W>(PhantomData<W>);

#[cold]
fn refused(reason: impl Display) -> Error {
    error!(InvalidValue, "{reason}")
}

impl<W: Pack, T: Clone + TryInto<W, Error: Display>> PackWith<T> for Via<W> {
    const SHAPE: Shape = W::SHAPE;
    // A conversion can hide a pointer, so `W` may contain the type that this member is in. Using
    // `W::FAST` could then make the constant depend on itself.
    const FAST: FastPath = W::FAST_BEHIND_POINTER;

    #[inline]
    fn pack<B: BufMut>(value: &T, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write::<W>(&value.clone().try_into().map_err(refused)?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack_fast(value: &T, out: &mut FastWriter<'_>) -> Option<()> {
        W::FAST.require()?;
        out.put_target::<W>(&value.clone().try_into().ok()?)
    }
}

impl<'de, W: Unpack<'de> + TryInto<T, Error: Display>, T> UnpackWith<'de, T> for Via<W> {
    const SHAPE: Shape = W::SHAPE;
    // A conversion can hide a pointer, so `W` may contain the type that this member is in. Using
    // `W::FAST` could then make the constant depend on itself.
    const FAST: FastPath = W::FAST_BEHIND_POINTER;

    #[inline]
    fn unpack(reader: &mut Reader<'de>) -> Result<T> {
        let start = reader.position() as u64;
        reader.read::<W>()?.try_into().map_err(|reason| refused(reason).at(start))
    }

    fn when_missing() -> Option<T> {
        W::when_missing()?.try_into().ok()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<T> {
        let start = input.position() as u64;
        match input.behind_pointer::<W, _>(W::unpack_fast)?.try_into() {
            Err(reason) if W::FAST.is_open => input.fail(move |_| refused(reason).at(start)),
            converted => converted.ok(),
        }
    }
}
