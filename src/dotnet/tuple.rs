//! The class `System.Tuple`.

use core::convert::identity;

use bytes::BufMut;

use crate::format::{FastPath, support};
use crate::wire::{FastReader, FastWriter};
use crate::{Pack, Reader, Result, Shape, Unpack, Writer};

/// The class `System.Tuple<…>`, around a Rust tuple of its items. A bare tuple is a `ValueTuple`.
///
/// As in C#, the eighth item is a `Tuple` of the rest.
///
/// ```
/// use spanpack::dotnet::Tuple;
///
/// assert_eq!(spanpack::serialize(&Tuple((1u8, 2u16)))?, [2, 1, 2, 0]);
/// assert_eq!(spanpack::serialize(&None::<Tuple<(u8, u16)>>)?, [0xFF]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Tuple<T>(pub T);

impl<T> From<T> for Tuple<T> {
    fn from(items: T) -> Self {
        Self(items)
    }
}

const fn check_rest(items: &[Shape]) {
    if let [_, _, _, _, _, _, _, rest] = items {
        assert!(
            rest.kind as u8 == Shape::BUILT_IN.kind as u8,
            "the eighth item is a `Tuple` of the rest"
        );
    }
}

macro_rules! tuple {
    ($count:literal: $($index:tt $name:ident),+) => {
        impl<$($name: Pack),+> Pack for Tuple<($($name,)+)> {
            const SHAPE: Shape = Shape::BUILT_IN;
            const FAST: FastPath = FastPath::all(&[FastPath::fixed(1), $($name::FAST),+]);

            fn pack<Sink: BufMut>(&self, writer: &mut Writer<'_, Sink>) -> Result<()> {
                const { check_rest(&[$($name::SHAPE),+]) };
                writer.write_object_header($count)?;
                $(writer.write(&self.0.$index)?;)+
                Ok(())
            }

            #[inline]
            fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
                out.put(&[$count])?;
                let steps = const { FastPath::steps([$($name::FAST),+]) };
                $(out.put_part(&self.0.$index, steps[$index].detours, identity)?;)+
                Some(())
            }

            fn packed_size(&self, levels: usize) -> Option<usize> {
                Some(1usize$(.wrapping_add(self.0.$index.packed_size(levels)?))+)
            }
        }

        impl<'de, $($name: Unpack<'de>),+> Unpack<'de> for Tuple<($($name,)+)> {
            const SHAPE: Shape = Shape::BUILT_IN;
            const FAST: FastPath = FastPath::all(&[FastPath::fixed(1), $($name::FAST),+]);

            fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
                const { check_rest(&[$($name::SHAPE),+]) };
                reader.read_exact_header($count)?;
                Ok(Self(($(reader.read::<$name>()?,)+)))
            }

            fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
                reader.read_exact_header($count)?;
                $(reader.read_in_place(&mut self.0.$index)?;)+
                Ok(())
            }

            #[inline]
            fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
                support::take_exact_header(input, $count)?;
                let steps = const { FastPath::steps([$($name::FAST),+]) };
                Some(Self(($(input.take_part::<$name>(steps[$index].detours, identity)?,)+)))
            }

            #[inline]
            fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
                support::take_exact_header(input, $count)?;
                let steps = const { FastPath::steps([$($name::FAST),+]) };
                $(input.take_part_in_place(&mut self.0.$index, steps[$index].detours, identity)?;)+
                Some(())
            }
        }
    };
}

tuple!(1: 0 A);
tuple!(2: 0 A, 1 B);
tuple!(3: 0 A, 1 B, 2 C);
tuple!(4: 0 A, 1 B, 2 C, 3 D);
tuple!(5: 0 A, 1 B, 2 C, 3 D, 4 E);
tuple!(6: 0 A, 1 B, 2 C, 3 D, 4 E, 5 F);
tuple!(7: 0 A, 1 B, 2 C, 3 D, 4 E, 5 F, 6 G);
tuple!(8: 0 A, 1 B, 2 C, 3 D, 4 E, 5 F, 6 G, 7 Rest);
