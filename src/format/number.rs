//! Integers, floats, `bool` and `char`.

use bytes::BufMut;

use super::via::pack_via;
use super::{FastPath, Pack, Shape, Unpack};
use crate::Result;
use crate::error::error;
use crate::wire::{BytesWitness, FastReader, FastWriter, PodWitness, Reader, Writer};

macro_rules! numbers {
    ($($number:ty),* => $shape:expr, identical: $identical:expr) => {$(
        impl Pack for $number {
            const SHAPE: Shape = $shape(size_of::<Self>());
            const FAST: FastPath = FastPath::fixed(size_of::<Self>());
            const AS_BYTES: Option<BytesWitness<Self>> = BytesWitness::NEW;

            #[inline]
            fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
                writer.write_bytes(&self.to_le_bytes())
            }

            #[inline(always)]
            fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
                out.put(&self.to_le_bytes())
            }
        }

        impl<'de> Unpack<'de> for $number {
            const SHAPE: Shape = <Self as Pack>::SHAPE;
            const FAST: FastPath = <Self as Pack>::FAST;
            const POD: Option<PodWitness<Self>> = PodWitness::NEW;
            const EQUAL_IS_IDENTICAL: bool = $identical;

            #[inline]
            fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
                reader.read_array().map(Self::from_le_bytes)
            }

            #[inline]
            fn when_missing() -> Option<Self> {
                Some(Self::default())
            }

            #[inline(always)]
            fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
                input.take_array().map(Self::from_le_bytes)
            }
        }
    )*};
}

/// `Int128` and `Rune` are structs to C#, so a tuple does not sort them with the primitives.
const fn wrapped(size: usize) -> Shape {
    Shape::unmanaged(size, size)
}

numbers!(u8, i8, u16, i16, u32, i32, u64, i64 => Shape::primitive, identical: true);
numbers!(f32, f64 => Shape::primitive, identical: false);
numbers!(u128, i128 => wrapped, identical: true);

pack_via! {
    bool as u8, identical: true, as_bytes: BytesWitness::NEW,
    to: |value| Ok(u8::from(*value)),
    from: |byte| Ok(byte != 0),
}

pack_via! {
    char as u32, shape: wrapped(4), identical: true,
    to: |value| Ok(u32::from(*value)),
    from: |code| char::from_u32(code).ok_or_else(|| error!(InvalidValue, "{code:#X} is no Unicode scalar")),
}

pack_via! {
    usize as u64, identical: true,
    to: |value| Ok(*value as u64),
    from: |wide| wide.try_into().map_err(|_| error!(InvalidValue, "{wide} does not fit this target's `usize`")),
}

pack_via! {
    isize as i64, identical: true,
    to: |value| Ok(*value as i64),
    from: |wide| wide.try_into().map_err(|_| error!(InvalidValue, "{wide} does not fit this target's `isize`")),
}
