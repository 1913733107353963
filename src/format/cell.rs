//! `RefCell`, and what it shares with the locks. A cell has the bytes of its value.

use core::cell::RefCell;

use bytes::BufMut;

use super::Pack;
use super::shared::CellKind;
use crate::error::error;
use crate::wire::Writer;
use crate::{Error, Result};

/// Implements the traits for a cell, and passes a pointer to it on to the value inside.
macro_rules! cell_formatter {
    ($cell:ident, $kind:ty, |$this:ident| $get_mut:expr) => {
        impl<T: $crate::Pack> $crate::Pack for $cell<T> {
            const SHAPE: $crate::Shape = T::SHAPE;
            const FAST_BEHIND_POINTER: $crate::format::FastPath = $crate::format::FastPath::NONE;

            fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
                <$kind>::pack(self, writer)
            }

            fn pack_shared<P: $crate::format::shared::PointerKind, B: BufMut>(
                this: &P::To<Self>,
                writer: &mut Writer<'_, B>,
            ) -> Result<()> {
                T::pack_shared_cell::<P, $kind, B>(this, writer)
            }
        }

        impl<'de, T: $crate::Unpack<'de>> $crate::Unpack<'de> for $cell<T> {
            $crate::format::via::forward_unpack!(T, Self::new, |$this| $get_mut);

            fn unpack_shared<P: $crate::format::shared::PointerKind>(
                reader: &mut $crate::Reader<'de>,
                strong: bool,
            ) -> Result<P::To<Self>> {
                T::unpack_shared_cell::<P, $kind>(reader, strong)
            }
        }
    };
}
#[cfg(feature = "std")]
pub(super) use cell_formatter;

struct RefCellKind;

impl CellKind for RefCellKind {
    type Of<T> = RefCell<T>;

    fn new<T>(value: T) -> RefCell<T> {
        RefCell::new(value)
    }

    fn pack<T: Pack, B: BufMut>(cell: &RefCell<T>, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write(&*cell.try_borrow().map_err(|_| borrowed())?)
    }

    fn replace<T>(cell: &RefCell<T>, value: T) -> Result<T> {
        Ok(core::mem::replace(&mut *cell.try_borrow_mut().map_err(|_| borrowed())?, value))
    }
}

#[cold]
fn borrowed() -> Error {
    error!(Locked, "the `RefCell` is borrowed elsewhere")
}

cell_formatter!(RefCell, RefCellKind, |this| this.get_mut());
