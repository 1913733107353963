#![doc = include_str!("../../docs/schemas.md")]

mod builder;
mod defaults;
pub(crate) mod derived;
mod file;
mod impls;
pub(crate) mod model;
pub(crate) mod wire;

pub use builder::Schema;
#[cfg(feature = "derive")]
pub use spanpack_derive::Describe;

use crate::with::PackWith;
use crate::{Pack, Shape};

/// A type that can say what bytes it writes, for a [`Schema`].
///
/// Derive it beside [`Pack`], whose attributes it reads. A hand-written formatter names a type that
/// has the same bytes:
///
/// ```
/// use spanpack::bytes::BufMut;
/// use spanpack::schema::{Describe, Description, Schema};
/// use spanpack::{Pack, Result, Shape, Writer};
///
/// struct Percent(f32);
///
/// impl Pack for Percent {
///     const SHAPE: Shape = <u8 as Pack>::SHAPE;
///
///     fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
///         writer.write(&(self.0.round() as u8))
///     }
/// }
///
/// impl Describe for Percent {
///     fn describe(schema: &mut Schema) -> Description {
///         schema.bytes_of::<u8>()
///     }
/// }
///
/// assert!(Schema::new().with::<Vec<Percent>>().to_json()?.contains("list<u8>"));
/// # Ok::<(), spanpack::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot describe its bytes",
    note = "add `Describe` to its derives; a hand-written formatter implements it with `Schema::bytes_of`"
)]
pub trait Describe: Pack {
    /// Adds to `schema` the types that this one needs, and describes it.
    fn describe(schema: &mut Schema) -> Description;
}

/// A formatter for `#[pack(with = ...)]` that can say what bytes it writes for a `T`.
///
/// ```
/// use spanpack::bytes::BufMut;
/// use spanpack::schema::{DescribeWith, Description, Schema};
/// use spanpack::with::PackWith;
/// use spanpack::{Pack, Result, Shape, Writer};
/// use std::cmp::Ordering;
///
/// struct Sign;
///
/// impl PackWith<Ordering> for Sign {
///     const SHAPE: Shape = <i8 as Pack>::SHAPE;
///
///     fn pack<B: BufMut>(value: &Ordering, writer: &mut Writer<'_, B>) -> Result<()> {
///         writer.write(&(*value as i8))
///     }
/// }
///
/// impl DescribeWith<Ordering> for Sign {
///     fn describe(schema: &mut Schema) -> Description {
///         schema.bytes_of::<i8>()
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "the formatter `{Self}` cannot describe the bytes that it writes for `{T}`",
    note = "a hand-written formatter implements `DescribeWith` with `Schema::bytes_of`"
)]
pub trait DescribeWith<T>: PackWith<T> {
    /// Adds to `schema` the types that this formatter needs, and describes what it writes.
    fn describe(schema: &mut Schema) -> Description;
}

/// A description of the bytes that a type writes. Get one from [`Schema::bytes_of`].
#[derive(Clone, Debug)]
pub struct Description {
    ty: model::Type,
    shape: Shape,
}

impl Description {
    /// Says that `T` writes `ty`.
    fn of<T: Pack + ?Sized>(ty: impl Into<model::Type>) -> Self {
        Self { ty: ty.into(), shape: T::SHAPE }
    }
}
