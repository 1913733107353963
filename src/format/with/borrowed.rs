//! Formatters inside `&[T]` and `&T`.

use bytemuck::TransparentWrapper;
use bytes::BufMut;

use super::adapter::With;
use super::lists::pack_as_view;
use super::pointers::without_identity;
use super::{PackWith, UnpackWith};
use crate::Result;
use crate::format::{FastPath, Pack, Shape, Unpack};
use crate::wire::{FastReader, FastWriter, Reader, Writer};

impl<F: PackWith<T>, T> PackWith<&[T]> for &[F] {
    pack_as_view!(&[T], [With<F, T>], With::wrap_slice);
}

impl<F: PackWith<T>, T> PackWith<&T> for &F {
    const SHAPE: Shape = without_identity(F::SHAPE);
    const SPELLS_NULL: bool = F::SPELLS_NULL;
    const FAST: FastPath = FastPath::of_pointer(F::SHAPE);

    fn pack<B: BufMut>(target: &&T, writer: &mut Writer<'_, B>) -> Result<()> {
        F::pack(target, writer)
    }

    #[inline]
    fn pack_fast(target: &&T, out: &mut FastWriter<'_>) -> Option<()> {
        out.put_target(With::<F, T>::from_ref(target))
    }

    fn packed_size(target: &&T, levels: usize) -> Option<usize> {
        F::packed_size(target, levels)
    }
}

/// The items of `UnpackWith` for a reference that is read as a `$wire`.
macro_rules! unpack_peeled {
    ($type:ty, $wire:ty, $peel:ident) => {
        const SHAPE: Shape = <$wire as Unpack<'de>>::SHAPE;
        const FAST: FastPath = <$wire as Unpack<'de>>::FAST;

        fn unpack(reader: &mut Reader<'de>) -> Result<$type> {
            <$wire>::unpack(reader).map(TransparentWrapper::$peel)
        }

        fn when_missing() -> Option<$type> {
            <$wire>::when_missing().map(TransparentWrapper::$peel)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<$type> {
            <$wire>::unpack_fast(input).map(TransparentWrapper::$peel)
        }
    };
}

impl<'de: 'a, 'a, F: UnpackWith<'de, T> + 'a, T: Copy> UnpackWith<'de, &'a [T]> for &[F] {
    unpack_peeled!(&'a [T], &'a [With<F, T>], peel_slice);
}

impl<'de: 'a, 'a, F: UnpackWith<'de, T> + 'a, T: Copy> UnpackWith<'de, &'a T> for &F {
    const SPELLS_NULL: bool = F::SPELLS_NULL;

    unpack_peeled!(&'a T, &'a With<F, T>, peel_ref);
}
