//! `Cow`: owned, as in serde, unless its field is marked `#[pack(borrow)]`.

use alloc::borrow::{Cow, ToOwned};
use alloc::string::String;
use alloc::vec::Vec;

use super::list::cost;
use super::via::{forward_pack, forward_unpack};
use super::with::UnpackWith;
use super::{Flat, Pack, Shape, Unpack};
use crate::Result;
use crate::wire::text::Form;
use crate::wire::{Input, Reader};

impl<T: Pack + ToOwned + ?Sized> Pack for Cow<'_, T> {
    forward_pack!(T, flat: POINTEE_FLAT, |this| this);
}

impl<'de, T: ToOwned<Owned: Unpack<'de>> + ?Sized> Unpack<'de> for Cow<'_, T> {
    forward_unpack!(T::Owned, Cow::Owned);

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        match self {
            Cow::Owned(value) => value.unpack_in_place(reader),
            Cow::Borrowed(_) => Self::unpack(reader).map(|value| *self = value),
        }
    }

    #[inline]
    fn unpack_flat_in_place(&mut self, input: &mut Input<'_, 'de>) -> Option<()> {
        match self {
            Cow::Owned(value) => value.unpack_flat_in_place(input),
            Cow::Borrowed(_) => Self::unpack_flat(input).map(|value| *self = value),
        }
    }
}

/// The formatter of `#[pack(borrow)]`: it points into the input when it can, and copies when not.
///
/// It is charged as if it always copied, so that the verdict is the same from segments.
pub struct Borrow;

impl<'de: 'a, 'a> UnpackWith<'de, Cow<'a, str>> for Borrow {
    const SHAPE: Shape = Shape::COLLECTION;
    const FLAT: Flat = Flat::TEXT;

    fn unpack(reader: &mut Reader<'de>) -> Result<Cow<'a, str>> {
        let form = reader.read_text_header()?;
        match form {
            Form::Utf8(len) if reader.can_lend() => {
                reader.charge(len)?;
                Ok(Cow::Borrowed(reader.lend_text(len)?.unwrap_or_default()))
            }
            _ => {
                let mut text = String::new();
                reader.read_text_body(form, &mut text).map(|()| Cow::Owned(text))
            }
        }
    }

    fn when_missing() -> Option<Cow<'a, str>> {
        Some(Cow::Borrowed(""))
    }

    #[inline(always)]
    fn unpack_flat(input: &mut Input<'_, 'de>) -> Option<Cow<'a, str>> {
        let text = <&str>::unpack_flat(input)?;
        input.charge(text.len()).map(|()| Cow::Borrowed(text))
    }
}

impl<'de: 'a, 'a, T: Unpack<'de> + Clone> UnpackWith<'de, Cow<'a, [T]>> for Borrow {
    const SHAPE: Shape = Shape::COLLECTION;

    fn unpack(reader: &mut Reader<'de>) -> Result<Cow<'a, [T]>> {
        let Some(image) = T::IMAGE.filter(|_| reader.can_lend()) else {
            return reader.read::<Vec<T>>().map(Cow::Owned);
        };
        let count = reader.read_charged_count::<T>(cost::<T>)?;
        let bytes = reader.lend(cost::<T>(count))?.unwrap_or_default();
        if let Some(values) = image.cast(bytes) {
            return Ok(Cow::Borrowed(values));
        }
        let mut list = Vec::new();
        image.assign(&mut list, count, bytes).ok_or_else(|| reader.out_of_memory())?;
        Ok(Cow::Owned(list))
    }

    fn when_missing() -> Option<Cow<'a, [T]>> {
        Some(Cow::Borrowed(&[]))
    }
}
