//! `AsObject`, for the places where C# writes a struct as an object even if it is unmanaged.

use bytes::BufMut;

use crate::format::FastPath;
use crate::wire::{FastReader, FastWriter};
use crate::{Pack, Reader, Result, Shape, Unpack, Writer};

/// A `#[pack(struct)]` type that is written as an object even if it holds no references.
///
/// C# writes a generic struct such as `Stamped<short>` as raw memory, except where it goes through
/// the struct's formatter:
///
/// - in a member whose declared type is a type parameter;
/// - in a collection other than an array, a `List` or a `Stack`, and under Unity in those two as
///   well;
/// - in a dictionary's entry, or a tuple, whose other part holds references;
/// - as an item of a stream.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use spanpack::dotnet::AsObject;
///
/// #[derive(spanpack::Pack, spanpack::Unpack)]
/// #[pack(struct)]
/// struct Stamped<T>(u8, T);
///
/// assert_eq!(spanpack::serialize(&Stamped(1, 2i16)).unwrap(), [1, 0, 2, 0]);
/// assert_eq!(spanpack::serialize(&AsObject(Stamped(1, 2i16))).unwrap(), [2, 1, 2, 0]);
/// # }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AsObject<T>(pub T);

impl<T> From<T> for AsObject<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

/// The counterpart of [`Pack`] that writes a struct as an object. `AsObject` forwards to it.
#[diagnostic::on_unimplemented(
    message = "`AsObject` cannot write `{Self}`",
    note = "it is for a type that derives `Pack` with `#[pack(struct)]`"
)]
#[allow(missing_docs)]
pub trait PackAsObject {
    const FAST: FastPath = FastPath::NONE;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()>;

    fn pack_fast(&self, _out: &mut FastWriter<'_>) -> Option<()> {
        None
    }

    fn packed_size(&self, _levels: usize) -> Option<usize> {
        None
    }
}

/// The counterpart of [`Unpack`] that reads a struct as an object. `AsObject` forwards to it.
#[diagnostic::on_unimplemented(
    message = "`AsObject` cannot read `{Self}`",
    note = "it is for a type that derives `Unpack` with `#[pack(struct)]`"
)]
#[allow(missing_docs)]
pub trait UnpackAsObject<'de>: Sized {
    const FAST: FastPath = FastPath::NONE;

    fn unpack(reader: &mut Reader<'de>) -> Result<Self>;

    fn when_missing() -> Option<Self>;

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        Self::unpack(reader).map(|value| *self = value)
    }

    fn unpack_fast(_input: &mut FastReader<'_, 'de>) -> Option<Self> {
        None
    }

    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        Self::unpack_fast(input).map(|value| *self = value)
    }
}

impl<T: PackAsObject> Pack for AsObject<T> {
    const SHAPE: Shape = Shape::VALUE;
    const FAST: FastPath = T::FAST;

    #[inline]
    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        self.0.pack(writer)
    }

    #[inline]
    fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
        self.0.pack_fast(out)
    }

    #[inline]
    fn packed_size(&self, levels: usize) -> Option<usize> {
        self.0.packed_size(levels)
    }
}

impl<'de, T: UnpackAsObject<'de>> Unpack<'de> for AsObject<T> {
    const SHAPE: Shape = Shape::VALUE;
    const FAST: FastPath = T::FAST;

    #[inline]
    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        T::unpack(reader).map(Self)
    }

    #[inline]
    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        self.0.unpack_in_place(reader)
    }

    fn when_missing() -> Option<Self> {
        T::when_missing().map(Self)
    }

    #[inline]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        T::unpack_fast(input).map(Self)
    }

    #[inline]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        self.0.unpack_fast_in_place(input)
    }
}
