//! Which types cannot recurse, so that a layout of them needs no check of its depth.

use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// A number, a `bool`, a `String`, or a `Vec` or an array of such.
pub trait Leaf {}

macro_rules! leaves {
    ($($type:ty)*) => {$(impl Leaf for $type {})*};
}

leaves!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 f32 f64 bool String);

impl<T: Leaf> Leaf for Vec<T> {}

impl<T: Leaf, const N: usize> Leaf for [T; N] {}

/// Lets derived code ask whether a type may recurse. `Probe::<T>::NESTS` resolves to the inherent
/// constant if `T` is a `Leaf`, and otherwise to the constant of [`MayNest`].
pub struct Probe<T>(PhantomData<T>);

impl<T: Leaf> Probe<T> {
    /// It cannot recurse.
    pub const NESTS: bool = false;
}

/// Supplies `NESTS` for every `Probe<T>` whose `T` is not a `Leaf`.
pub trait MayNest {
    /// It may recurse.
    const NESTS: bool = true;
}

impl<T> MayNest for Probe<T> {}
