//! References, `Box`, `Rc`, `Arc` and `Weak`, which have the bytes of what they point to.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use bytes::BufMut;

use super::option::{take_null, write_null};
use super::shared::{ArcKind, RcKind};
use super::via::{forward_pack, forward_unpack};
use super::{FastPath, Pack, Shape, Unpack};
use crate::Result;
use crate::limits::stack;
use crate::wire::{FastReader, Reader, Writer};

impl<T: Pack + ?Sized> Pack for &T {
    forward_pack!(pointer to T);
}

impl<T: Pack + ?Sized> Pack for &mut T {
    forward_pack!(pointer to T);
}

impl<T: Pack + ?Sized> Pack for Box<T> {
    forward_pack!(pointer to T);
}

impl<'de, T: Unpack<'de>> Unpack<'de> for Box<T> {
    const SHAPE: Shape = T::SHAPE;
    const FAST: FastPath = T::FAST_BEHIND_POINTER;

    #[inline]
    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        reader.charge(size_of::<T>())?;
        if const { stack::is_large::<T>() } {
            reader.read_large()
        } else {
            reader.read_part().map(Self::new)
        }
    }

    #[inline]
    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        reader.charge(size_of::<T>())?;
        reader.read_over_target(&mut **self)
    }

    fn when_missing() -> Option<Self> {
        small_default(Self::new)
    }

    #[inline]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        take_target(input, size_of::<T>(), Self::new)
    }

    #[inline]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        take_over_target(input, size_of::<T>(), &mut **self)
    }
}

/// Reads a value on the fast path, and moves it into a `new` pointer that is charged `cost`.
#[inline(always)]
fn take_target<'de, T: Unpack<'de>, P>(
    input: &mut FastReader<'_, 'de>,
    cost: usize,
    new: impl FnOnce(T) -> P,
) -> Option<P> {
    input.charge(cost)?;
    input.behind_pointer::<T, _>(
        #[inline(always)]
        |input| T::unpack_fast(input).map(new),
    )
}

#[inline(always)]
pub(super) fn take_over_target<'de, T: Unpack<'de>>(
    input: &mut FastReader<'_, 'de>,
    cost: usize,
    target: &mut T,
) -> Option<()> {
    input.charge(cost)?;
    input.behind_pointer::<T, _>(
        #[inline(always)]
        |input| target.unpack_fast_in_place(input),
    )
}

/// The default of a missing pointer member. It takes no input and is not charged to the memory
/// limit, so only a small target gets a default without `#[pack(default)]`.
fn small_default<'de, T: Unpack<'de>, P>(new: impl FnOnce(T) -> P) -> Option<P> {
    if const { size_of::<T>() <= 64 } { T::when_missing().map(new) } else { None }
}

const WEAK_NEEDS_CIRCULAR: &str = "a `Weak` needs a `#[pack(circular)]` target, since any other would be dropped as soon as it was read";

macro_rules! counted_pointer {
    ($module:ident::$pointer:ident, $kind:ty) => {
        impl<T: Pack + ?Sized> Pack for alloc::$module::$pointer<T> {
            const SHAPE: Shape = T::SHAPE;

            #[inline]
            fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
                T::pack_shared::<$kind, B>(self, writer)
            }

            forward_pack!(@fast pointer to T);
        }

        impl<'de, T: Unpack<'de>> Unpack<'de> for alloc::$module::$pointer<T> {
            const SHAPE: Shape = T::SHAPE;
            const FAST: FastPath = T::FAST_BEHIND_POINTER;

            #[inline]
            fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
                T::unpack_shared::<$kind>(reader, true)
            }

            /// If the value has other owners, they keep it, and this pointer gets a new allocation.
            fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
                match Self::get_mut(self).filter(|_| !T::SHAPE.is_circular()) {
                    Some(value) => {
                        reader.charge(super::shared::cost::<T>())?;
                        reader.read_over_target(value)
                    }
                    None => Self::unpack(reader).map(|pointer| *self = pointer),
                }
            }

            fn when_missing() -> Option<Self> {
                small_default(Self::new)
            }

            #[inline]
            fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
                take_target(input, super::shared::cost::<T>(), Self::new)
            }

            #[inline]
            fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
                match Self::get_mut(self) {
                    Some(value) => take_over_target(input, super::shared::cost::<T>(), value),
                    None => Self::unpack_fast(input).map(|pointer| *self = pointer),
                }
            }
        }

        impl<'de> Unpack<'de> for alloc::$module::$pointer<str> {
            forward_unpack!(String, Self::from);
        }

        impl<'de, T: Unpack<'de>> Unpack<'de> for alloc::$module::$pointer<[T]> {
            forward_unpack!(Vec<T>, Self::from);
        }

        /// A `Weak` whose target has been dropped is written as null.
        impl<T: Pack> Pack for alloc::$module::Weak<T> {
            const SHAPE: Shape = Shape::CIRCULAR;

            fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
                const { assert!(T::SHAPE.is_circular(), "{}", WEAK_NEEDS_CIRCULAR) };
                match self.upgrade() {
                    Some(pointer) => pointer.pack(writer),
                    None => write_null(writer, Shape::CIRCULAR),
                }
            }
        }

        /// Null is read as an empty `Weak`. An object that the data holds only through `Weak`
        /// pointers is dropped once the decode ends.
        impl<'de, T: Unpack<'de>> Unpack<'de> for alloc::$module::Weak<T> {
            const SHAPE: Shape = Shape::CIRCULAR;

            fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
                const { assert!(T::SHAPE.is_circular(), "{}", WEAK_NEEDS_CIRCULAR) };
                if take_null(reader, Shape::CIRCULAR)? {
                    return Ok(Self::new());
                }
                T::unpack_shared::<$kind>(reader, false).map(|pointer| alloc::$module::$pointer::downgrade(&pointer))
            }

            fn when_missing() -> Option<Self> {
                Some(Self::new())
            }
        }
    };
}

counted_pointer!(rc::Rc, RcKind);
counted_pointer!(sync::Arc, ArcKind);
