//! Transparent structs and variants.

use bytes::BufMut;

use crate::Result;
use crate::format::{FastPath, Shape};
use crate::wire::{FastReader, FastWriter, Reader, Writer};

/// Whether a transparent struct counts as a level of nesting. If it never did, it could recurse
/// through a list without passing any object, and so escape the depth limit.
pub const fn is_own_level(shape: Shape, fast: FastPath) -> bool {
    !fast.is_closed() && !shape.is_unmanaged() && !shape.is_object()
}

/// The fast path of a transparent struct around such a field.
pub const fn transparent_fast(shape: Shape, mut fast: FastPath) -> FastPath {
    fast.levels += is_own_level(shape, fast) as usize;
    fast
}

/// A writer or a reader, for a transparent struct that may count as a level.
pub trait Nesting {
    /// Goes a level deeper, if `enter` is set.
    fn enter_if(&mut self, enter: bool) -> Result<()>;
    /// Goes back up a level, if `entered` is set.
    fn leave_if(&mut self, entered: bool);
}

macro_rules! nesting {
    () => {
        #[inline(always)]
        fn enter_if(&mut self, enter: bool) -> Result<()> {
            if enter { self.enter() } else { Ok(()) }
        }

        #[inline(always)]
        fn leave_if(&mut self, entered: bool) {
            if entered {
                self.depth.leave();
            }
        }
    };
}

impl<B: BufMut> Nesting for Writer<'_, B> {
    nesting!();
}

impl Nesting for Reader<'_> {
    nesting!();
}

/// The fast path's counterpart of [`Nesting`], which has checked the limit beforehand.
pub trait FastNesting {
    /// Goes a level deeper, if `enter` is set.
    fn enter_if(&mut self, enter: bool);
    /// Goes back up a level, if `entered` is set.
    fn leave_if(&mut self, entered: bool);
}

macro_rules! fast_nesting {
    ($($cursor:ty),*) => {$(
        impl FastNesting for $cursor {
            #[inline(always)]
            fn enter_if(&mut self, enter: bool) {
                if enter {
                    self.depth.enter();
                }
            }

            #[inline(always)]
            fn leave_if(&mut self, entered: bool) {
                if entered {
                    self.depth.leave();
                }
            }
        }
    )*};
}

fast_nesting!(FastWriter<'_>, FastReader<'_, '_>);
