//! Constants that a format demands.

use alloc::vec::Vec;

use super::number::Encoded;
use super::{ByteOrder, I24, I40, I48, I56, U24, U40, U48, U56};

/// A signature or delimiter: bytes, a `str` as its UTF-8, or a number in the current byte order.
///
/// A number must name its type, as in `0x02_u8`. The trait is not implemented for `i32`, because a
/// bare `0x02` would then silently mean four bytes.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a constant of a layout",
    note = "use a byte such as `b'|'`, bytes such as `b\"RIFF\"`, or a number such as `0xCAFE_u16`"
)]
pub trait Magic: Spell {}

pub trait Spell {
    fn spell(&self, order: ByteOrder) -> impl AsRef<[u8]>;
}

impl<T: Spell + ?Sized> Magic for T {}

macro_rules! magic {
    (bytes: $([$($generics:tt)*] $type:ty),*) => {$(
        impl<$($generics)*> Spell for $type {
            #[inline]
            fn spell(&self, _: ByteOrder) -> impl AsRef<[u8]> {
                self
            }
        }
    )*};
    (numbers: $($type:ty)*) => {$(
        impl Spell for $type {
            #[inline]
            fn spell(&self, order: ByteOrder) -> impl AsRef<[u8]> {
                Encoded::new(*self, order)
            }
        }
    )*};
}
magic!(bytes: [] [u8], [] str, [] Vec<u8>, [const N: usize] [u8; N]);
magic!(numbers: u8 i8 u16 i16 u32 u64 i64 u128 i128);
magic!(numbers: U24 I24 U40 I40 U48 I48 U56 I56);

impl<T: Spell + ?Sized> Spell for &T {
    #[inline]
    fn spell(&self, order: ByteOrder) -> impl AsRef<[u8]> {
        T::spell(self, order)
    }
}
