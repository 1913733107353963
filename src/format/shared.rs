//! Circular objects behind `Rc` or `Arc`, with or without a cell.
//!
//! Reading a circular object needs `Default + 'static`, which the generic code for a pointer cannot
//! require of every target. So that code passes a marker type (a `PointerKind`) to its target, and
//! a circular target calls back into this module with it.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;
use core::any::Any;
use core::ops::Deref;

use bytes::BufMut;

use super::{Pack, Unpack};
use crate::Result;
use crate::limits::stack;
use crate::wire::graph::Shared;
use crate::wire::{Reader, Writer};

/// `Rc` or `Arc`.
pub trait PointerKind: 'static {
    /// The pointer to a `T`.
    type To<T: ?Sized>: Clone + Deref<Target = T>;

    /// Moves `value` into a new pointer.
    fn new<T>(value: T) -> Self::To<T>;

    /// Moves a value to a new allocation without passing it over the stack.
    fn from_box<T>(value: Box<T>) -> Self::To<T>;

    /// The number of strong pointers to the same value.
    fn owners<T>(pointer: &Self::To<T>) -> usize;
}

/// `RefCell`, `Mutex` or `RwLock`.
pub trait CellKind: 'static {
    /// The cell of a `T`.
    type Of<T>;

    /// Wraps a value.
    fn new<T>(value: T) -> Self::Of<T>;

    /// Writes the value inside the cell, or fails if the cell cannot be borrowed or locked.
    fn pack<T: Pack, B: BufMut>(cell: &Self::Of<T>, writer: &mut Writer<'_, B>) -> Result<()>;

    /// Swaps the value inside the cell, or fails if the cell cannot be borrowed or locked at once.
    fn replace<T>(cell: &Self::Of<T>, value: T) -> Result<T>;
}

macro_rules! pointer_kind {
    ($kind:ident, $pointer:ident) => {
        pub(super) struct $kind;

        impl PointerKind for $kind {
            type To<T: ?Sized> = $pointer<T>;

            fn new<T>(value: T) -> $pointer<T> {
                $pointer::new(value)
            }

            fn from_box<T>(value: Box<T>) -> $pointer<T> {
                value.into()
            }

            fn owners<T>(pointer: &$pointer<T>) -> usize {
                $pointer::strong_count(pointer)
            }
        }
    };
}

pointer_kind!(RcKind, Rc);
pointer_kind!(ArcKind, Arc);

/// The size of an `Rc` or `Arc` allocation: the value and its two reference counts.
pub(super) const fn cost<T>() -> usize {
    size_of::<(T, [usize; 2])>()
}

/// Reads a value that has no identity into a pointer of its own.
#[inline]
pub(super) fn unpack_unique<'de, P: PointerKind, T>(
    reader: &mut Reader<'de>,
    read: impl FnOnce(&mut Reader<'de>) -> Result<T>,
) -> Result<P::To<T>> {
    reader.charge(cost::<T>())?;
    reader.with_room_for::<T, _>(|reader| read(reader).map(P::new))
}

/// Like `unpack_unique`, for a value that is not in a cell. A large one is read through a box.
#[inline]
pub(super) fn unpack_plain<'de, P: PointerKind, T: Unpack<'de>>(
    reader: &mut Reader<'de>,
) -> Result<P::To<T>> {
    if const { stack::is_large::<T>() } {
        reader.charge(cost::<T>())?;
        return reader.read_large().map(P::from_box);
    }
    unpack_unique::<P, T>(reader, Reader::read)
}

/// Builds the entry for an object in the reader's table of circular objects.
fn shared<P: PointerKind, T: 'static>(pointer: &P::To<T>, reset: fn(&dyn Any)) -> Shared {
    let owners = |pointer: &dyn Any| pointer.downcast_ref().map_or(usize::MAX, P::owners::<T>);
    Shared { pointer: Box::new(pointer.clone()), reset, owners }
}

fn write_once<P: PointerKind, T: 'static, B: BufMut>(
    pointer: &P::To<T>,
    writer: &mut Writer<'_, B>,
    write: impl FnOnce(&T, &mut Writer<'_, B>) -> Result<()>,
) -> Result<()> {
    let address = core::ptr::from_ref::<T>(pointer).addr();
    if writer.write_reference(address, pointer)? { Ok(()) } else { write(pointer, writer) }
}

/// Writes a circular object with no cell, or a reference to it.
pub fn pack<P: PointerKind, T: Pack + 'static, B: BufMut>(
    pointer: &P::To<T>,
    writer: &mut Writer<'_, B>,
) -> Result<()> {
    write_once::<P, T, B>(pointer, writer, T::pack)
}

/// Writes a circular object that is in a cell. If it was written before, this writes only a
/// reference, without borrowing or locking the cell.
pub fn pack_cell<P: PointerKind, C: CellKind, T: Pack + 'static, B: BufMut>(
    pointer: &P::To<C::Of<T>>,
    writer: &mut Writer<'_, B>,
) -> Result<()> {
    write_once::<P, C::Of<T>, B>(pointer, writer, C::pack::<T, B>)
}

/// Reads a circular object with no cell. It can be shared once it is whole, but not be in a cycle.
pub fn unpack<'de, P: PointerKind, T: Unpack<'de> + 'static>(
    reader: &mut Reader<'de>,
    strong: bool,
) -> Result<P::To<T>> {
    if let Some(pointer) = reader.read_reference(strong)? {
        return Ok(pointer);
    }
    reader.read_first_occurrence(None, strong, |reader| {
        let pointer = unpack_unique::<P, T>(reader, T::unpack)?;
        let late = shared::<P, T>(&pointer, |_| ());
        Ok((pointer, Some(late)))
    })
}

/// Reads a circular object in a cell, which holds the default until the object is whole.
pub fn unpack_cell<'de, P: PointerKind, C: CellKind, T: Unpack<'de> + Default + 'static>(
    reader: &mut Reader<'de>,
    strong: bool,
) -> Result<P::To<C::Of<T>>> {
    if let Some(pointer) = reader.read_reference(strong)? {
        return Ok(pointer);
    }
    let pointer = unpack_unique::<P, _>(reader, |_| Ok(C::new(T::default())))?;
    let reset = |pointer: &dyn Any| {
        if let Some(pointer) = pointer.downcast_ref::<P::To<C::Of<T>>>() {
            // This fails only if a hook still borrows or locks the cell, and then the value is the
            // hook's responsibility.
            let _ = C::replace::<T>(pointer, T::default());
        }
    };
    let early = shared::<P, C::Of<T>>(&pointer, reset);
    reader.read_first_occurrence(Some(early), strong, |reader| {
        reader.with_room_for::<T, _>(|reader| {
            C::replace::<T>(&pointer, T::unpack(reader)?).map(drop)
        })?;
        Ok((pointer, None))
    })
}
