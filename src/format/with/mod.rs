//! Formatters for `#[pack(with = ...)]`, which give one member other bytes than its type's own.
//!
//! A formatter is a type. Wrap it as the member's type is wrapped: `Option<F>` formats an `Option`,
//! and `Vec<Option<F>>` a `Vec` of `Option`s. The same goes for `Box`, `Rc`, `Arc`, `&F`, arrays,
//! `&[F]`, `Box<[F]>`, `VecDeque`, `LinkedList`, `BinaryHeap`, sets and maps. [`Plain`] stands for a part
//! that keeps its own bytes, as in `BTreeMap<Plain, NullAsDefault>`.
//!
//! | Formatter | Member | C# |
//! | --- | --- | --- |
//! | [`Utf16`] | any string | `[Utf16StringFormatter]` |
//! | [`LossyText`] | an owned string | a `string` that may not be Unicode |
//! | `Interned` | `Arc<str>` | `[InternStringFormatter]` |
//! | [`BitPacked`] | `Vec<bool>` | `[BitPackFormatter]` |
//! | `BrotliBytes` | `Vec<u8>` | `[BrotliFormatter]` |
//! | `BrotliText` | `String` | `[BrotliStringFormatter]` |
//! | `Brotli` | any owned type | `[BrotliFormatter<T>]` |
//! | [`NullAsDefault`] | any `Default` type | a member that may be null |
//! | [`Via<W>`](Via) | a type that converts to and from `W` | the twin of `W` |
//! | [`Iterated`] | an iterator, for writing | any list |
//!
//! Write your own for a type of another crate:
//!
//! ```
//! # #[cfg(feature = "derive")] {
//! use spanpack::bytes::BufMut;
//! use spanpack::with::{PackWith, UnpackWith};
//! use spanpack::{Pack, Reader, Result, Shape, Unpack, Writer};
//! use std::cmp::Ordering;
//!
//! /// Writes an `Ordering` as C#'s `sbyte`.
//! struct Sign;
//!
//! impl PackWith<Ordering> for Sign {
//!     const SHAPE: Shape = <i8 as Pack>::SHAPE;
//!
//!     fn pack<B: BufMut>(value: &Ordering, writer: &mut Writer<'_, B>) -> Result<()> {
//!         writer.write(&(*value as i8))
//!     }
//! }
//!
//! impl<'de> UnpackWith<'de, Ordering> for Sign {
//!     const SHAPE: Shape = <i8 as Unpack>::SHAPE;
//!
//!     fn unpack(reader: &mut Reader<'de>) -> Result<Ordering> {
//!         Ok(reader.read::<i8>()?.cmp(&0))
//!     }
//! }
//!
//! #[derive(Pack, Unpack)]
//! struct Trend {
//!     #[pack(with = Vec<Option<Sign>>)]
//!     days: Vec<Option<Ordering>>,
//! }
//!
//! let trend = Trend { days: vec![Some(Ordering::Less), None] };
//! assert_eq!(spanpack::serialize(&trend).unwrap(), [1, 2, 0, 0, 0, 1, 0xFF, 0, 0]);
//! # }
//! ```

pub(crate) mod adapter;
mod bits;
mod borrowed;
#[cfg(feature = "brotli")]
mod brotli;
#[cfg(feature = "std")]
mod interned;
mod iterated;
mod lists;
mod null;
mod option;
mod pointers;
mod text;
mod via;

use bytes::BufMut;

#[cfg(feature = "brotli")]
pub use self::brotli::{Brotli, BrotliBytes, BrotliText};
pub use bits::BitPacked;
#[cfg(feature = "std")]
pub use interned::Interned;
pub use iterated::Iterated;
pub use null::{NullAsDefault, Plain};
pub use text::{LossyText, Utf16};
pub use via::Via;

use super::{FastPath, Shape};
use crate::Result;
use crate::wire::{FastReader, FastWriter, Reader, Writer};

/// A formatter that writes a `T`. The [module](self) has an example.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no formatter that writes `{T}`",
    note = "wrap the formatter as the field's type is wrapped: `with = Option<F>` for an `Option`, `with = BTreeMap<Plain, F>` for a map's values"
)]
pub trait PackWith<T> {
    /// The kind of the C# type whose bytes it writes.
    const SHAPE: Shape = Shape::VALUE;

    /// Whether the formatter has its own encoding of null, which no `Shape` describes. If so,
    /// `Option<Self>` must not compile.
    #[doc(hidden)]
    const SPELLS_NULL: bool = false;

    /// Writes the value.
    fn pack<B: BufMut>(value: &T, writer: &mut Writer<'_, B>) -> Result<()>;

    /// As `Pack::FAST`.
    #[doc(hidden)]
    const FAST: FastPath = FastPath::NONE;

    /// As `Pack::pack_fast`.
    #[doc(hidden)]
    #[inline(always)]
    fn pack_fast(_value: &T, _out: &mut FastWriter<'_>) -> Option<()> {
        None
    }

    /// As `Pack::packed_size`.
    #[doc(hidden)]
    #[inline(always)]
    fn packed_size(_value: &T, levels: usize) -> Option<usize> {
        Self::FAST.size_within(levels)
    }
}

/// A formatter that reads a `T`. The [module](self) has an example.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no formatter that reads `{T}`",
    note = "wrap the formatter as the field's type is wrapped: `with = Option<F>` for an `Option`, `with = BTreeMap<Plain, F>` for a map's values"
)]
pub trait UnpackWith<'de, T> {
    /// The kind of the C# type whose bytes it reads.
    const SHAPE: Shape = Shape::VALUE;

    /// Whether the formatter has its own encoding of null, which no `Shape` describes. If so,
    /// `Option<Self>` must not compile.
    #[doc(hidden)]
    const SPELLS_NULL: bool = false;

    /// Reads a value.
    fn unpack(reader: &mut Reader<'de>) -> Result<T>;

    /// Reads the same value as [`unpack`](Self::unpack) over an old one, reusing its allocations.
    #[inline]
    fn unpack_in_place(value: &mut T, reader: &mut Reader<'de>) -> Result<()> {
        *value = Self::unpack(reader)?;
        Ok(())
    }

    /// The value of a member that older data lacks, if there is an obvious one.
    #[inline]
    fn when_missing() -> Option<T> {
        None
    }

    /// As `Unpack::FAST`.
    #[doc(hidden)]
    const FAST: FastPath = FastPath::NONE;

    /// As `Unpack::EQUAL_IS_IDENTICAL`.
    #[doc(hidden)]
    const EQUAL_IS_IDENTICAL: bool = false;

    /// As `Unpack::unpack_if_new`.
    #[doc(hidden)]
    #[inline]
    fn unpack_if_new(
        reader: &mut Reader<'de>,
        is_known: impl FnOnce(&T) -> bool,
    ) -> Result<Option<T>> {
        Self::unpack(reader).map(|key| Some(key).filter(|key| !is_known(key)))
    }

    /// As `Unpack::unpack_fast`.
    #[doc(hidden)]
    #[inline(always)]
    fn unpack_fast(_input: &mut FastReader<'_, 'de>) -> Option<T> {
        None
    }

    /// As `Unpack::unpack_fast_in_place`.
    #[doc(hidden)]
    #[inline(always)]
    fn unpack_fast_in_place(value: &mut T, input: &mut FastReader<'_, 'de>) -> Option<()> {
        *value = Self::unpack_fast(input)?;
        Some(())
    }
}

/// The items of `UnpackWith` for a formatter that reads a type's own bytes.
macro_rules! unpack_as_usual {
    ($type:ty) => {
        const FAST: FastPath = <$type>::FAST;
        const EQUAL_IS_IDENTICAL: bool = <$type>::EQUAL_IS_IDENTICAL;

        #[inline]
        fn unpack_if_new(
            reader: &mut Reader<'de>,
            is_known: impl FnOnce(&$type) -> bool,
        ) -> Result<Option<$type>> {
            <$type>::unpack_if_new(reader, is_known)
        }

        #[inline]
        fn unpack(reader: &mut Reader<'de>) -> Result<$type> {
            reader.read()
        }

        #[inline]
        fn unpack_in_place(value: &mut $type, reader: &mut Reader<'de>) -> Result<()> {
            reader.read_in_place(value)
        }

        fn when_missing() -> Option<$type> {
            <$type>::when_missing()
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<$type> {
            <$type>::unpack_fast(input)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn unpack_fast_in_place(value: &mut $type, input: &mut FastReader<'_, 'de>) -> Option<()> {
            value.unpack_fast_in_place(input)
        }
    };
}
use unpack_as_usual;
