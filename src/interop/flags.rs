//! Flag sets, as `[Flags]` enums.

/// Makes a flag set [`Pack`](crate::Pack) and [`Unpack`](crate::Unpack), as a C# `[Flags]` enum of
/// this integer. Unknown flags are kept. With the feature `schema`, it is `Describe` too.
///
/// The type needs `from_bits_retain` and `bits`, as those of the `bitflags` crate have.
/// [`packet::impl_flags_field`](crate::packet::impl_flags_field) does the same for packet spans.
///
/// ```
/// bitflags::bitflags! {
///     struct Access: u16 {
///         const READ = 1;
///         const WRITE = 2;
///     }
/// }
/// spanpack::impl_flags!(Access: u16);
///
/// let access: Access = spanpack::deserialize(&[0x02, 0x80])?;
/// assert!(access.contains(Access::WRITE));
/// assert_eq!(spanpack::serialize(&access)?, [0x02, 0x80]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[macro_export]
macro_rules! impl_flags {
    ($flags:ty: $integer:ty) => {
        impl $crate::Pack for $flags {
            const SHAPE: $crate::Shape = <$integer as $crate::Pack>::SHAPE;
            const FAST: $crate::__private::FastPath = <$integer as $crate::Pack>::FAST;

            #[inline]
            fn pack<__B: $crate::__private::BufMut>(
                &self,
                writer: &mut $crate::Writer<'_, __B>,
            ) -> $crate::Result<()> {
                <$integer as $crate::Pack>::pack(&self.bits(), writer)
            }

            #[inline]
            fn pack_fast(
                &self,
                out: &mut $crate::__private::FastWriter<'_>,
            ) -> $crate::__private::Option<()> {
                <$integer as $crate::Pack>::pack_fast(&self.bits(), out)
            }
        }

        $crate::__private::if_schema! {
            impl $crate::Describe for $flags {
                fn describe(schema: &mut $crate::Schema) -> $crate::schema::Description {
                    #[allow(unused_imports)]
                    use $crate::__private::schema::UnnamedFlags as _;
                    let all = Self::from_bits_retain(!0);
                    $crate::__private::schema::flags::<Self, $integer>(schema, all.iter_names())
                }
            }
        }

        impl<'de> $crate::Unpack<'de> for $flags {
            const SHAPE: $crate::Shape = <Self as $crate::Pack>::SHAPE;
            const FAST: $crate::__private::FastPath = <Self as $crate::Pack>::FAST;

            #[inline]
            fn unpack(reader: &mut $crate::Reader<'de>) -> $crate::Result<Self> {
                <$integer as $crate::Unpack<'de>>::unpack(reader).map(Self::from_bits_retain)
            }

            #[inline]
            fn when_missing() -> $crate::__private::Option<Self> {
                $crate::__private::Some(Self::from_bits_retain(0))
            }

            #[inline]
            fn unpack_fast(
                input: &mut $crate::__private::FastReader<'_, 'de>,
            ) -> $crate::__private::Option<Self> {
                <$integer as $crate::Unpack<'de>>::unpack_fast(input).map(Self::from_bits_retain)
            }
        }
    };
}
