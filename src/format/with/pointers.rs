//! Formatters inside `Box`, `Rc` and `Arc`.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;

use bytemuck::allocation::TransparentWrapperAlloc;
use bytes::BufMut;

use super::adapter::With;
use super::{PackWith, UnpackWith};
use crate::Result;
use crate::format::pointer::take_over_target;
use crate::format::{FastPath, Pack, Shape, Unpack, shared};
use crate::wire::{FastReader, FastWriter, Reader, Writer};

/// Returns the shape of a pointer's target. It refuses a circular target, whose identity would be
/// lost through a formatter.
pub(super) const fn without_identity(shape: Shape) -> Shape {
    assert!(
        !shape.is_circular(),
        "a formatter inside a pointer would write a circular object again each time; remove it"
    );
    shape
}

macro_rules! pointer {
    ($pointer:ident, $peel:ident, $cost:expr, $get_mut:expr) => {
        impl<F: PackWith<T>, T> PackWith<$pointer<T>> for $pointer<F> {
            const SHAPE: Shape = without_identity(F::SHAPE);
            const SPELLS_NULL: bool = F::SPELLS_NULL;
            const FAST: FastPath = FastPath::of_pointer(Self::SHAPE);

            fn pack<B: BufMut>(pointer: &$pointer<T>, writer: &mut Writer<'_, B>) -> Result<()> {
                F::pack(pointer, writer)
            }

            #[inline]
            fn pack_fast(pointer: &$pointer<T>, out: &mut FastWriter<'_>) -> Option<()> {
                out.put_target(With::<F, T>::from_ref(pointer))
            }

            fn packed_size(pointer: &$pointer<T>, levels: usize) -> Option<usize> {
                With::<F, T>::from_ref(pointer).packed_size(levels)
            }
        }

        impl<'de, F: UnpackWith<'de, T>, T> UnpackWith<'de, $pointer<T>> for $pointer<F> {
            const SHAPE: Shape = without_identity(F::SHAPE);
            const SPELLS_NULL: bool = F::SPELLS_NULL;
            const FAST: FastPath = FastPath::of_pointer(Self::SHAPE);

            fn unpack(reader: &mut Reader<'de>) -> Result<$pointer<T>> {
                Unpack::unpack(reader).map(With::<F, T>::$peel)
            }

            fn unpack_in_place(pointer: &mut $pointer<T>, reader: &mut Reader<'de>) -> Result<()> {
                let Some(target) = $get_mut(pointer) else {
                    return <Self as UnpackWith<'de, _>>::unpack(reader).map(|new| *pointer = new);
                };
                reader.charge($cost)?;
                reader.read_over_target(With::<F, T>::from_mut(target))
            }

            fn when_missing() -> Option<$pointer<T>> {
                Unpack::when_missing().map(With::<F, T>::$peel)
            }

            #[inline]
            fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<$pointer<T>> {
                Unpack::unpack_fast(input).map(With::<F, T>::$peel)
            }

            #[inline]
            fn unpack_fast_in_place(
                pointer: &mut $pointer<T>,
                input: &mut FastReader<'_, 'de>,
            ) -> Option<()> {
                take_over_target(input, $cost, With::<F, T>::from_mut($get_mut(pointer)?))
            }
        }
    };
}

fn always_unique<T>(pointer: &mut Box<T>) -> Option<&mut T> {
    Some(pointer)
}

pointer!(Box, peel_box, size_of::<T>(), always_unique);
pointer!(Rc, peel_rc, shared::cost::<T>(), Rc::get_mut);
pointer!(Arc, peel_arc, shared::cost::<T>(), Arc::get_mut);
