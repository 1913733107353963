//! Reads values that are bound for the heap and are too large to pass from call to call.
//!
//! An array is built directly on the heap, element by element. Any other value must pass through
//! the stack, so the reader first checks that enough stack is left.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Unpack;
use crate::limits::stack;
use crate::wire::Reader;
use crate::{Result, heap_arrays};

impl<'de> Reader<'de> {
    /// Fails unless enough stack is left to read a `T`.
    #[inline(always)]
    pub(crate) fn check_room_for<T>(&mut self) -> Result<()> {
        self.depth.check_room_for::<T>("Options").map_err(|error| self.here(error))
    }

    /// Reads a large value into a box. The caller has already charged it to the memory limit.
    pub(super) fn read_large<T: Unpack<'de>>(&mut self) -> Result<Box<T>> {
        let mut one = Vec::new();
        if let Some(witness) = T::POD {
            self.require(size_of::<T>())?;
            witness.read_list(self, 1, &mut one)?;
        } else {
            self.reserve(&mut one, 1)?;
            T::unpack_onto(&mut one, self)?;
        }
        Ok(heap_arrays::into_only(one).expect("one value was read"))
    }

    /// Reads over a value that lies on the heap. An array is overwritten where it lies. Any other
    /// value may be made anew on the stack first.
    #[inline(always)]
    pub(super) fn read_over_target<T: Unpack<'de>>(&mut self, target: &mut T) -> Result<()> {
        if const { !stack::is_large::<T>() } {
            return self.read_in_place(target);
        }
        if let Some(witness) = T::POD {
            return self.read_into(witness.bytes_of_mut(core::slice::from_mut(target)));
        }
        if const { !T::IS_ARRAY } {
            self.check_room_for::<T>()?;
        }
        self.read_generally_in_place(target)
    }

    /// Checks that the stack has room for the copies of a `T` that `read` makes, and then runs it.
    #[inline(always)]
    pub(super) fn with_room_for<T, Output>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Output>,
    ) -> Result<Output> {
        self.check_room_for::<T>()?;
        stack::with_copies_of::<T, _>(
            #[inline(always)]
            || read(self),
        )
    }
}
