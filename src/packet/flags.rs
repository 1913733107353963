//! Flag sets as field types.

/// Makes a flag set a [`Field`](crate::packet::Field) and a [`BitField`](crate::packet::BitField)
/// that keeps unknown flags.
///
/// The type needs `from_bits_retain` and `bits`, as those of the `bitflags` crate have.
///
/// ```
/// use spanpack::packet::{Field, impl_flags_field};
///
/// bitflags::bitflags! {
///     struct Access: u8 {
///         const READ = 1;
///         const WRITE = 2;
///     }
/// }
/// impl_flags_field!(Access: u8);
///
/// assert!(Access::read(&[0x82]).contains(Access::WRITE));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __impl_flags_field {
    ($flags:ty: $integer:ty) => {
        impl $crate::packet::BitField for $flags {
            const BITS: u32 = <$integer>::BITS;

            #[inline]
            fn from_raw(raw: u64) -> Self {
                Self::from_bits_retain(raw as $integer)
            }

            #[inline]
            fn to_raw(&self) -> u64 {
                let bits: $integer = self.bits();
                bits as u64
            }
        }

        $crate::__private::packet::stored_as!($flags, $integer);
    };
}
