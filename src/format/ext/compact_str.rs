//! `CompactString`, as `string`.

use crate::format::Flat;
use crate::format::reuse::unpack_over_default;
use crate::format::via::forward_pack;
use crate::wire::Input;
use crate::wire::text::validate;
use crate::{Pack, Reader, Result, Shape, Unpack};

macro_rules! release {
    ($compact:ident) => {
        impl Pack for $compact::CompactString {
            forward_pack!(str, flat: FLAT, |this| this);
        }

        impl<'de> Unpack<'de> for $compact::CompactString {
            const SHAPE: Shape = Shape::COLLECTION;
            const FLAT: Flat = Flat::TEXT;
            const POINTEE_FLAT: Flat = Flat::TEXT;
            const EQUAL_IS_IDENTICAL: bool = true;

            unpack_over_default!('de);

            fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
                reader.with_text(|text| self.assign(text))
            }

            #[inline]
            fn unpack_flat(input: &mut Input<'_, 'de>) -> Option<Self> {
                validate::as_str(input.take_owned_text()?).map(Self::new)
            }

            #[inline]
            fn unpack_flat_in_place(&mut self, input: &mut Input<'_, 'de>) -> Option<()> {
                validate::as_str(input.take_owned_text()?).map(|text| self.assign(text))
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
