//! The `Pack` and `Unpack` traits.
//!
//! Their hidden items are fast paths and hooks for this crate and its derive. Each has a default
//! that is right for any type, and no wrong implementation of one can cause undefined behaviour.

use alloc::vec::Vec;

use bytes::BufMut;

use super::shared::{self, CellKind, PointerKind};
use super::{FastPath, Shape};
use crate::Result;
use crate::wire::{BytesWitness, FastReader, FastWriter, PodWitness, Reader, Writer};

/// A type that can be written as MemoryPack. Derive it, or write it by hand:
///
/// ```
/// use spanpack::bytes::BufMut;
/// use spanpack::{Pack, Result, Shape, Writer};
///
/// struct Person {
///     age: i32,
///     name: String,
/// }
///
/// impl Pack for Person {
///     const SHAPE: Shape = Shape::OBJECT;
///
///     fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
///         writer.write_object_header(2)?;
///         writer.write(&self.age)?;
///         writer.write(&self.name)
///     }
/// }
///
/// let person = Person { age: 40, name: String::new() };
/// assert_eq!(spanpack::serialize(&person)?, [2, 40, 0, 0, 0, 0, 0, 0, 0]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as MemoryPack",
    note = "derive `Pack` for it; or on the field, use `#[pack(with = Formatter)]` or `#[pack(skip)]`"
)]
pub trait Pack {
    /// The kind of C# type that this type stands for. It must be the same as in [`Unpack`].
    const SHAPE: Shape = Shape::VALUE;

    /// Writes the value. Call [`Writer::write`] rather than this: it tries a faster way first.
    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()>;

    /// Whether `pack_fast` is implemented, and its size and nesting as known at compile time.
    #[doc(hidden)]
    const FAST: FastPath = FastPath::NONE;

    /// The `FAST` of a pointer to this type. It must not use any `FAST` that could depend on this
    /// constant, or a recursive type would not compile.
    #[doc(hidden)]
    const FAST_BEHIND_POINTER: FastPath = FastPath::of_pointer(Self::SHAPE);

    /// Present if a value's memory is its bytes on the wire, so that a slice is written by one
    /// copy.
    #[doc(hidden)]
    const AS_BYTES: Option<BytesWitness<Self>> = None;

    /// Writes the bytes that `pack` would, by the rules in `wire::fast`.
    #[doc(hidden)]
    #[inline(always)]
    fn pack_fast(&self, _out: &mut FastWriter<'_>) -> Option<()> {
        None
    }

    /// Returns the encoded size with UTF-8 strings, or `None` if finding it would have side effects
    /// or go more than `levels` deep.
    #[doc(hidden)]
    #[inline(always)]
    fn packed_size(&self, levels: usize) -> Option<usize> {
        Self::FAST.size_within(levels)
    }

    /// Writes an `Rc<Self>` or an `Arc<Self>`.
    #[doc(hidden)]
    #[inline]
    fn pack_shared<P: PointerKind, B: BufMut>(
        this: &P::To<Self>,
        writer: &mut Writer<'_, B>,
    ) -> Result<()> {
        writer.write(&**this)
    }

    /// Writes an `Rc<RefCell<Self>>` or the like.
    #[doc(hidden)]
    #[inline]
    fn pack_shared_cell<P: PointerKind, C: CellKind, B: BufMut>(
        this: &P::To<C::Of<Self>>,
        writer: &mut Writer<'_, B>,
    ) -> Result<()>
    where
        Self: Sized,
    {
        C::pack::<Self, B>(this, writer)
    }
}

/// A type that can be read from MemoryPack, and may borrow from input that lives for `'de`.
/// Derive it, or write it by hand:
///
/// ```
/// use spanpack::{Reader, Result, Shape, Unpack};
///
/// struct Person<'a> {
///     age: i32,
///     name: &'a str,
/// }
///
/// impl<'de> Unpack<'de> for Person<'de> {
///     const SHAPE: Shape = Shape::OBJECT;
///
///     fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
///         let members = reader.read_object_header(2)?;
///         let age = if members > 0 { reader.read()? } else { 0 };
///         let name = if members > 1 { reader.read()? } else { "" };
///         Ok(Self { age, name })
///     }
/// }
///
/// let person: Person = spanpack::deserialize(&[1, 40, 0, 0, 0])?;
/// assert_eq!((person.age, person.name), (40, ""));
/// # Ok::<(), spanpack::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from MemoryPack",
    note = "derive `Unpack` for it; or on the field, use `#[pack(with = Formatter)]` or `#[pack(skip)]`",
    note = "a `&[T]` or a `&T` lies in an `Arena`, which drops nothing, so `T` must be `Copy`"
)]
pub trait Unpack<'de>: Sized {
    /// The kind of C# type that this type stands for. It must be the same as in [`Pack`].
    const SHAPE: Shape = Shape::VALUE;

    /// Reads a value. Call [`Reader::read`] rather than this: it tries a faster way first.
    fn unpack(reader: &mut Reader<'de>) -> Result<Self>;

    /// Reads the same value as [`unpack`](Self::unpack) over this one, reusing its allocations.
    /// After an error it is valid, but may be part old, part new and part empty.
    #[inline]
    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        *self = reader.read()?;
        Ok(())
    }

    /// The value of a member that older data lacks: C#'s default, if this type has an obvious one.
    #[inline]
    fn when_missing() -> Option<Self> {
        None
    }

    /// Whether `unpack_fast` is implemented, and its size and nesting as known at compile time.
    #[doc(hidden)]
    const FAST: FastPath = FastPath::NONE;

    /// The `FAST` of a pointer to this type. It must not use any `FAST` that could depend on this
    /// constant, or a recursive type would not compile.
    #[doc(hidden)]
    const FAST_BEHIND_POINTER: FastPath = FastPath::of_pointer(Self::SHAPE);

    /// Present if any bytes from the wire are a value's memory, so that a list is read by one copy.
    #[doc(hidden)]
    const POD: Option<PodWitness<Self>> = None;

    /// Whether equal values are identical, so that a map decoded in place may keep its old key.
    #[doc(hidden)]
    const EQUAL_IS_IDENTICAL: bool = false;

    /// Whether this type is an array. An array is read in place element by element, so it needs no
    /// copy on the stack.
    #[doc(hidden)]
    const IS_ARRAY: bool = false;

    /// Reads the same value as `unpack` and charges the same memory, by the rules in `wire::fast`.
    #[doc(hidden)]
    #[inline(always)]
    fn unpack_fast(_input: &mut FastReader<'_, 'de>) -> Option<Self> {
        None
    }

    /// The fast path of `unpack_in_place`, which must reuse the same allocations. If it gives up,
    /// `self` is still a valid value.
    #[doc(hidden)]
    #[inline(always)]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        *self = Self::unpack_fast(input)?;
        Some(())
    }

    /// Reads a key of a map or a set, and returns `None` if `is_known` says that the collection
    /// already has it. A type overrides this if it can make that check without allocating the key.
    #[doc(hidden)]
    #[inline]
    fn unpack_if_new(
        reader: &mut Reader<'de>,
        is_known: impl FnOnce(&Self) -> bool,
    ) -> Result<Option<Self>> {
        reader.read_outlined().map(|key| Some(key).filter(|key| !is_known(key)))
    }

    /// Reads a large value and appends it to `list`, using as little stack as possible. The list
    /// must already have the capacity.
    #[doc(hidden)]
    #[inline]
    fn unpack_onto(list: &mut Vec<Self>, reader: &mut Reader<'de>) -> Result<()> {
        reader.with_room_for::<Self, _>(|reader| reader.read_part().map(|value| list.push(value)))
    }

    /// Reads an `Rc<Self>` or an `Arc<Self>`. `strong` is false if the caller will downgrade the
    /// pointer to a `Weak`.
    #[doc(hidden)]
    #[inline]
    fn unpack_shared<P: PointerKind>(
        reader: &mut Reader<'de>,
        _strong: bool,
    ) -> Result<P::To<Self>> {
        shared::unpack_plain::<P, Self>(reader)
    }

    /// Reads an `Rc<RefCell<Self>>` or the like.
    #[doc(hidden)]
    #[inline]
    fn unpack_shared_cell<P: PointerKind, C: CellKind>(
        reader: &mut Reader<'de>,
        _strong: bool,
    ) -> Result<P::To<C::Of<Self>>> {
        shared::unpack_unique::<P, _>(reader, |reader| reader.read::<Self>().map(C::new))
    }
}

/// A type that can be read without borrowing, and so from segments and streams too.
///
/// ```
/// fn load<T: spanpack::UnpackOwned>(file: Vec<u8>) -> spanpack::Result<T> {
///     spanpack::deserialize(&file)
/// }
///
/// assert_eq!(load::<u16>(vec![7, 0])?, 7);
/// # Ok::<(), spanpack::Error>(())
/// ```
pub trait UnpackOwned: for<'de> Unpack<'de> {}

impl<T: for<'de> Unpack<'de>> UnpackOwned for T {}
