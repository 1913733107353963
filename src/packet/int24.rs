//! The 24-bit integers of `binary`, as field types.

use super::Field;
use crate::binary::{AtOffset, ByteOrder, I24, U24};

macro_rules! int24 {
    ($($int:ty),*) => {$(
        impl Field for $int {
            const SIZE: usize = 3;

            int24!(@calls read, write, ByteOrder::Big);
            int24!(@calls read_le, write_le, ByteOrder::Little);
        }
    )*};
    (@calls $read:ident, $write:ident, $order:expr) => {
        #[inline]
        fn $read(bytes: &[u8]) -> Self {
            bytes.get_at(0, $order).expect("a field gets its own size")
        }

        #[inline]
        fn $write(&self, bytes: &mut [u8]) {
            bytes.set_at(0, *self, $order).expect("a field gets its own size");
        }
    };
}

int24!(U24, I24);
