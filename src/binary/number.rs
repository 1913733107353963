//! Numbers as bytes, in either order.

use super::{ByteOrder, I24, I40, I48, I56, Layout, U24, U40, U48, U56};

/// An integer of 8 to 128 bits, one of an odd width such as [`U24`] and [`I48`], or a float.
///
/// `usize` and `isize` are left out, because a format cannot depend on the machine.
pub trait Number: Fixed + Layout + Copy + Send + Sync {}

/// A value of constant size for which every bit pattern decodes. The slices that `load` and `store`
/// take are `SIZE` bytes long.
pub trait Fixed: Sized {
    /// The bytes that it takes.
    const SIZE: usize;

    /// Decodes it.
    fn load(bytes: &[u8], order: ByteOrder) -> Self;

    /// Encodes it.
    fn store(&self, bytes: &mut [u8], order: ByteOrder);

    /// Returns the memory of the values as bytes, if it is already their encoding in this byte
    /// order. The caller can then write it without converting each value.
    #[inline]
    fn image(_values: &[Self], _order: ByteOrder) -> Option<&[u8]> {
        None
    }
}

/// The bytes of one number or varint.
#[derive(Default)]
pub(super) struct Encoded {
    pub(super) bytes: [u8; 16],
    pub(super) len: usize,
}

impl Encoded {
    #[inline]
    pub(super) fn new<T: Number>(number: T, order: ByteOrder) -> Self {
        let mut bytes = [0; 16];
        number.store(&mut bytes[..T::SIZE], order);
        Self { bytes, len: T::SIZE }
    }
}

impl AsRef<[u8]> for Encoded {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

/// Decodes `values` from as many bytes as they take.
#[inline]
pub(super) fn load_all<T: Fixed>(values: &mut [T], bytes: &[u8], order: ByteOrder) {
    let pairs = values.iter_mut().zip(bytes.chunks_exact(T::SIZE));
    pairs.for_each(|(value, bytes)| *value = T::load(bytes, order));
}

/// Encodes `values` into the front of `bytes`, and gives that part.
#[inline]
pub(super) fn store_all<'a, T: Fixed>(
    values: &[T],
    bytes: &'a mut [u8],
    order: ByteOrder,
) -> &'a [u8] {
    let bytes = &mut bytes[..values.len() * T::SIZE];
    let pairs = values.iter().zip(bytes.chunks_exact_mut(T::SIZE));
    pairs.for_each(|(value, bytes)| value.store(bytes, order));
    bytes
}

/// Hands `put` the encoding of `values`, in one piece or several.
#[inline]
pub(super) fn put_all<T: Number, E>(
    values: &[T],
    order: ByteOrder,
    mut put: impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    if let Some(image) = T::image(values, order) {
        return put(image);
    }
    let mut block = [0; 256];
    values.chunks(block.len() / T::SIZE).try_for_each(|run| put(store_all(run, &mut block, order)))
}

macro_rules! primitives {
    ($($type:ty)*) => {$(
        impl Number for $type {}

        impl Fixed for $type {
            const SIZE: usize = size_of::<Self>();

            #[inline]
            fn load(bytes: &[u8], order: ByteOrder) -> Self {
                let mut array = [0; size_of::<Self>()];
                array.copy_from_slice(bytes);
                match order {
                    ByteOrder::Little => Self::from_le_bytes(array),
                    ByteOrder::Big => Self::from_be_bytes(array),
                }
            }

            #[inline]
            fn store(&self, bytes: &mut [u8], order: ByteOrder) {
                bytes.copy_from_slice(&match order {
                    ByteOrder::Little => self.to_le_bytes(),
                    ByteOrder::Big => self.to_be_bytes(),
                });
            }

            #[inline]
            fn image(values: &[Self], order: ByteOrder) -> Option<&[u8]> {
                let same = Self::SIZE == 1 || order == ByteOrder::NATIVE;
                same.then(|| bytemuck::cast_slice(values))
            }
        }
    )*};
}
primitives!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 f32 f64);

macro_rules! odd_widths {
    ($($type:ty)*) => {$(
        impl Number for $type {}

        impl Fixed for $type {
            const SIZE: usize = Self::WIDTH;

            #[inline]
            fn load(bytes: &[u8], order: ByteOrder) -> Self {
                Self::decode(bytes, order)
            }

            #[inline]
            fn store(&self, bytes: &mut [u8], order: ByteOrder) {
                self.encode(bytes, order);
            }
        }
    )*};
}
odd_widths!(U24 I24 U40 I40 U48 I48 U56 I56);

impl Fixed for bool {
    const SIZE: usize = 1;

    #[inline]
    fn load(bytes: &[u8], _: ByteOrder) -> Self {
        bytes[0] != 0
    }

    #[inline]
    fn store(&self, bytes: &mut [u8], _: ByteOrder) {
        bytes[0] = u8::from(*self);
    }
}

impl<T: Fixed, const N: usize> Fixed for [T; N] {
    const SIZE: usize = N * T::SIZE;

    #[inline]
    fn load(bytes: &[u8], order: ByteOrder) -> Self {
        core::array::from_fn(|index| T::load(&bytes[index * T::SIZE..][..T::SIZE], order))
    }

    #[inline]
    fn store(&self, bytes: &mut [u8], order: ByteOrder) {
        store_all(self, bytes, order);
    }
}
