//! Lets a value with a formatter go wherever a `Pack` or an `Unpack` can.

#![allow(unsafe_code)]

use core::convert::identity;
use core::marker::PhantomData;

use bytemuck::TransparentWrapper;
use bytes::BufMut;

use super::{PackWith, UnpackWith};
use crate::Result;
use crate::format::{FastPath, Pack, Shape, Unpack};
use crate::wire::{FastReader, FastWriter, Reader, Writer};

/// A `T` that is written and read by the formatter `F`.
#[repr(transparent)]
pub struct With<F, T>(pub T, PhantomData<fn() -> F>);

// SAFETY: it is `repr(transparent)` over `T`, and its other field is an empty marker.
unsafe impl<F, T> TransparentWrapper<T> for With<F, T> {}

impl<F, T: Copy> Clone for With<F, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F, T: Copy> Copy for With<F, T> {}

impl<F, T> With<F, T> {
    #[inline(always)]
    pub(crate) fn new(value: T) -> Self {
        Self(value, PhantomData)
    }

    /// Views a value through the formatter.
    #[inline(always)]
    pub fn from_ref(value: &T) -> &Self {
        TransparentWrapper::wrap_ref(value)
    }

    /// Views a value through the formatter.
    #[inline(always)]
    pub fn from_mut(value: &mut T) -> &mut Self {
        TransparentWrapper::wrap_mut(value)
    }
}

/// What a `T` is written and read as: itself, or itself [`With`] a formatter. It lets one body of
/// code serve a collection both ways.
pub(crate) trait Wire<T>: Sized {
    fn wrap(value: T) -> Self;
    fn wrap_ref(value: &T) -> &Self;
    fn wrap_mut(value: &mut T) -> &mut Self;
    fn peel(self) -> T;
    fn peel_ref(&self) -> &T;
}

macro_rules! wire {
    ($new:expr, $from_ref:expr, $from_mut:expr $(, $field:tt)?) => {
        #[inline(always)]
        fn wrap(value: T) -> Self {
            $new(value)
        }

        #[inline(always)]
        fn wrap_ref(value: &T) -> &Self {
            $from_ref(value)
        }

        #[inline(always)]
        fn wrap_mut(value: &mut T) -> &mut Self {
            $from_mut(value)
        }

        #[inline(always)]
        fn peel(self) -> T {
            self$(.$field)?
        }

        #[inline(always)]
        fn peel_ref(&self) -> &T {
            &(*self)$(.$field)?
        }
    };
}

impl<T> Wire<T> for T {
    wire!(identity, identity, identity);
}

impl<F, T> Wire<T> for With<F, T> {
    wire!(Self::new, Self::from_ref, Self::from_mut, 0);
}

impl<F: PackWith<T>, T> Pack for With<F, T> {
    const SHAPE: Shape = F::SHAPE;
    const FAST: FastPath = F::FAST;
    const FAST_BEHIND_POINTER: FastPath = FastPath::NONE;

    #[inline]
    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        F::pack(&self.0, writer)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
        F::pack_fast(&self.0, out)
    }

    #[inline]
    fn packed_size(&self, levels: usize) -> Option<usize> {
        F::packed_size(&self.0, levels)
    }
}

impl<'de, F: UnpackWith<'de, T>, T> Unpack<'de> for With<F, T> {
    const SHAPE: Shape = F::SHAPE;
    const FAST: FastPath = F::FAST;
    const EQUAL_IS_IDENTICAL: bool = F::EQUAL_IS_IDENTICAL;

    #[inline]
    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        F::unpack(reader).map(Self::new)
    }

    #[inline]
    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        F::unpack_in_place(&mut self.0, reader)
    }

    #[inline]
    fn when_missing() -> Option<Self> {
        F::when_missing().map(Self::new)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        F::unpack_fast(input).map(Self::new)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        F::unpack_fast_in_place(&mut self.0, input)
    }

    #[inline]
    fn unpack_if_new(
        reader: &mut Reader<'de>,
        is_known: impl FnOnce(&Self) -> bool,
    ) -> Result<Option<Self>> {
        Ok(F::unpack_if_new(reader, |key| is_known(Self::from_ref(key)))?.map(Self::new))
    }
}
