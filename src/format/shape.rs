//! What kind of C# type a Rust type stands for.

/// The kind of C# type that a Rust type stands for. `Option`, tuples, maps and unions use it to
/// choose their wire form.
///
/// A hand-written formatter that writes another type's bytes takes that type's shape:
///
/// ```
/// use spanpack::bytes::BufMut;
/// use spanpack::{Pack, Result, Shape, Writer};
///
/// struct Percent(u8);
///
/// impl Pack for Percent {
///     const SHAPE: Shape = <u8 as Pack>::SHAPE;
///
///     fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
///         writer.write(&self.0)
///     }
/// }
///
/// // As C#'s `byte?`.
/// assert_eq!(spanpack::serialize(&None::<Percent>)?, [0, 0]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub(crate) kind: Kind,
    /// Zero for a type that is not unmanaged.
    pub(crate) size: usize,
    pub(crate) align: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A number or an enum. C# lays these out before the other fields of a tuple.
    Primitive,
    Unmanaged,
    Value,
    Object,
    Circular,
    /// A class of .NET's own, which cannot be a union's case.
    BuiltIn,
    Union,
    Collection,
}

impl Shape {
    /// A struct that holds references, and so has no null of its own. `Option` puts a byte before
    /// it, which is right for any bytes, so this is the default.
    pub const VALUE: Self = Self::of(Kind::Value);
    /// A class: it starts with an object header, and null is `FF`.
    pub const OBJECT: Self = Self::of(Kind::Object);
    /// A union: it starts with a tag, and null is `FF`.
    pub const UNION: Self = Self::of(Kind::Union);
    /// A collection or a string: it starts with an `i32`, and null is -1.
    pub const COLLECTION: Self = Self::of(Kind::Collection);

    pub(crate) const CIRCULAR: Self = Self::of(Kind::Circular);
    pub(crate) const BUILT_IN: Self = Self::of(Kind::BuiltIn);

    /// A struct without references, which always takes `size` bytes, and which C# aligns to
    /// `align`.
    ///
    /// # Panics
    /// If `align` is not a power of two. In a constant, that is a compile error.
    #[inline]
    pub const fn unmanaged(size: usize, align: usize) -> Self {
        assert!(align.is_power_of_two(), "an alignment is a power of two");
        Self { kind: Kind::Unmanaged, size, align }
    }

    const fn of(kind: Kind) -> Self {
        Self { kind, size: 0, align: 1 }
    }

    pub(crate) const fn primitive(size: usize) -> Self {
        Self { kind: Kind::Primitive, size, align: size }
    }

    pub(crate) const fn is_unmanaged(self) -> bool {
        matches!(self.kind, Kind::Primitive | Kind::Unmanaged)
    }

    pub(crate) const fn is_primitive(self) -> bool {
        matches!(self.kind, Kind::Primitive)
    }

    /// Whether the type can be a union's case directly, without an object wrapped around it.
    pub(crate) const fn is_object(self) -> bool {
        matches!(self.kind, Kind::Object | Kind::Circular)
    }

    pub(crate) const fn is_collection(self) -> bool {
        matches!(self.kind, Kind::Collection)
    }

    pub(crate) const fn is_circular(self) -> bool {
        matches!(self.kind, Kind::Circular)
    }

    /// The fewest bytes that an element of a collection may take.
    pub(crate) const fn min_size(self) -> usize {
        if self.size == 0 { 1 } else { self.size }
    }
}
