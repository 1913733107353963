//! `Cow`: owned, as in serde, unless its field is marked `#[pack(borrow)]`.

use alloc::borrow::{Cow, ToOwned};
use alloc::string::String;
use alloc::vec::Vec;

use super::list::cost;
use super::via::{forward_pack, forward_unpack};
use super::with::UnpackWith;
use super::{FastPath, Pack, Shape, Unpack};
use crate::Result;
use crate::wire::text::Form;
use crate::wire::{FastReader, PodWitness, Reader};

impl<T: Pack + ToOwned + ?Sized> Pack for Cow<'_, T> {
    forward_pack!(pointer to T);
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
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        match self {
            Cow::Owned(value) => value.unpack_fast_in_place(input),
            Cow::Borrowed(_) => Self::unpack_fast(input).map(|value| *self = value),
        }
    }
}

/// The formatter of `#[pack(borrow)]`: it points into the input when it can, and copies when not.
///
/// The value is charged to the memory limit even when borrowed, so that a slice and segmented input
/// pass or fail that limit alike.
pub struct Borrow;

impl<'de: 'a, 'a> UnpackWith<'de, Cow<'a, str>> for Borrow {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;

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
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Cow<'a, str>> {
        let text = input.lend_text(false)?;
        input.charge(text.len()).map(|()| Cow::Borrowed(text))
    }
}

impl<'de: 'a, 'a, T: Unpack<'de> + Clone> UnpackWith<'de, Cow<'a, [T]>> for Borrow {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::of_list(T::SHAPE);

    fn unpack(reader: &mut Reader<'de>) -> Result<Cow<'a, [T]>> {
        let Some(image) = T::POD.filter(|_| reader.can_lend()) else {
            return reader.read::<Vec<T>>().map(Cow::Owned);
        };
        let count = reader.read_list_count::<T>()?;
        let bytes = reader.lend(cost::<T>(count))?.unwrap_or_default();
        borrow_if_aligned(image, count, bytes).ok_or_else(|| reader.out_of_memory())
    }

    fn when_missing() -> Option<Cow<'a, [T]>> {
        Some(Cow::Borrowed(&[]))
    }

    #[inline]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Cow<'a, [T]>> {
        let Some(image) = T::POD.filter(|_| input.can_lend()) else {
            return Unpack::unpack_fast(input).map(Cow::Owned);
        };
        let count = input.take_charged_count::<T>(cost::<T>)?;
        borrow_if_aligned(image, count, input.lend(cost::<T>(count))?)
    }
}

/// `None` if the bytes must be copied, and there is no memory for that.
#[inline]
fn borrow_if_aligned<T: Clone>(
    image: PodWitness<T>,
    count: usize,
    bytes: &[u8],
) -> Option<Cow<'_, [T]>> {
    if let Some(values) = image.cast(bytes) {
        return Some(Cow::Borrowed(values));
    }
    let mut list = Vec::new();
    image.assign(&mut list, count, bytes).map(|()| Cow::Owned(list))
}
