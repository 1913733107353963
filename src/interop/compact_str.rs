//! `CompactString`, as `string`.

use crate::format::FastPath;
use crate::format::reuse::{Allocation, unpack_over_default};
use crate::format::via::forward_pack;
use crate::wire::FastReader;
use crate::{Pack, Reader, Result, Shape, Unpack};

macro_rules! release {
    ($compact:ident) => {
        impl Pack for $compact::CompactString {
            forward_pack!(str, |this| this);
        }

        impl<'de> Unpack<'de> for $compact::CompactString {
            const SHAPE: Shape = Shape::COLLECTION;
            const FAST: FastPath = FastPath::COUNTED;
            const FAST_BEHIND_POINTER: FastPath = FastPath::COUNTED;
            const EQUAL_IS_IDENTICAL: bool = true;

            unpack_over_default!('de);

            fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
                reader.keep_or_free(self);
                reader.with_text(|text| self.assign(text))
            }

            #[inline]
            fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
                input.take_text()?.as_str().map(Self::new)
            }

            #[inline]
            fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
                input.keep(self.allocated_bytes())?;
                input.take_text()?.as_str().map(|text| self.assign(text))
            }
        }

        impl Allocation for $compact::CompactString {
            #[inline]
            fn allocated_bytes(&self) -> usize {
                if self.is_heap_allocated() { self.capacity() } else { 0 }
            }
        }

        impl Assign for $compact::CompactString {
            #[inline]
            fn assign(&mut self, text: &str) {
                if self.is_heap_allocated() && text.len() <= self.capacity() {
                    self.clear();
                    self.push_str(text);
                } else {
                    *self = Self::new(text);
                }
            }
        }
    };
}

trait Assign {
    /// Replaces the text, in the old allocation if there is one that is large enough.
    fn assign(&mut self, text: &str);
}

#[cfg(feature = "compact_str-0_9")]
release!(compact_str_0_9);
#[cfg(feature = "compact_str-0_10")]
release!(compact_str_0_10);
