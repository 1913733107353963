//! Types whose memory is their bytes on the wire.

/// Implements `Pack` and `Unpack` by copying memory, for a `Pod` type that has the same layout as
/// its C# counterpart. It takes the C# type's alignment, or its whole shape.
macro_rules! pack_as_memory {
    ($type:ty, align: $align:expr) => {
        $crate::dotnet::pod::pack_as_memory!($type, shape: $crate::Shape::unmanaged(size_of::<$type>(), $align));
    };
    ($type:ty, shape: $shape:expr) => {
        impl $crate::Pack for $type {
            const SHAPE: $crate::Shape = $shape;
            const FAST: $crate::format::FastPath = $crate::format::FastPath::fixed(size_of::<Self>());
            const AS_BYTES: Option<$crate::wire::BytesWitness<Self>> = $crate::wire::BytesWitness::NEW;

            #[inline]
            fn pack<B: ::bytes::BufMut>(&self, writer: &mut $crate::Writer<'_, B>) -> $crate::Result<()> {
                writer.write_bytes(::bytemuck::bytes_of(self))
            }

            #[inline(always)]
            fn pack_fast(&self, out: &mut $crate::wire::FastWriter<'_>) -> Option<()> {
                out.put(::bytemuck::bytes_of(self))
            }
        }

        impl<'de> $crate::Unpack<'de> for $type {
            const SHAPE: $crate::Shape = <Self as $crate::Pack>::SHAPE;
            const FAST: $crate::format::FastPath = <Self as $crate::Pack>::FAST;
            const POD: Option<$crate::wire::PodWitness<Self>> = $crate::wire::PodWitness::NEW;

            #[inline]
            fn unpack(reader: &mut $crate::Reader<'de>) -> $crate::Result<Self> {
                $crate::format::support::read_pod(reader)
            }

            #[inline]
            fn when_missing() -> Option<Self> {
                Some(::bytemuck::Zeroable::zeroed())
            }

            #[inline(always)]
            fn unpack_fast(input: &mut $crate::wire::FastReader<'_, 'de>) -> Option<Self> {
                input.take(size_of::<Self>()).map(::bytemuck::pod_read_unaligned)
            }
        }
    };
}
pub(crate) use pack_as_memory;

/// Declares a `Pod` struct with C's layout, and packs it as its memory.
macro_rules! pod_struct {
    (
        $key:ident: $layout:expr;
        $(#[$attribute:meta])*
        pub struct $name:ident { $($(#[$doc:meta])* $visibility:vis $field:ident: $type:ty),+ $(,)? }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Default)]
        #[repr(C)]
        pub struct $name { $($(#[$doc])* $visibility $field: $type),+ }

        #[allow(unsafe_code)]
        const _: () = {
            const fn pod_size<T: ::bytemuck::Pod>() -> usize {
                size_of::<T>()
            }
            assert!(size_of::<$name>() == 0 $(+ pod_size::<$type>())+);

            // SAFETY: every field is `Pod`, or `pod_size` would not compile.
            unsafe impl ::bytemuck::Zeroable for $name {}
            // SAFETY: every field is `Pod`, the struct is `repr(C)`, and the assertion above shows
            // that its size is the sum of its fields' sizes, so it has no padding.
            unsafe impl ::bytemuck::Pod for $name {}
        };

        $crate::dotnet::pod::pack_as_memory!($name, $key: $layout);
    };
}
pub(super) use pod_struct;

/// Declares structs of public fields, each with `new`.
macro_rules! plain_structs {
    ($(
        $(#[$attribute:meta])*
        $name:ident, align $align:literal { $($field:ident: $type:ty),+ }
    )*) => {$(
        $crate::dotnet::pod::pod_struct! {
            align: $align;
            $(#[$attribute])*
            #[derive(Debug, PartialEq)]
            #[allow(missing_docs, reason = "the fields are those of C#")]
            pub struct $name { $(pub $field: $type),+ }
        }

        impl $name {
            /// Creates a value from its fields.
            #[inline]
            pub const fn new($($field: $type),+) -> Self {
                Self { $($field),+ }
            }
        }
    )*};
}
pub(super) use plain_structs;

/// Implements conversions to and from arrays, for structs whose fields all have the same type.
macro_rules! array_conversions {
    ($($name:ident: $array:ty),* $(,)?) => {$(
        impl From<$array> for $name {
            #[inline]
            fn from(fields: $array) -> Self {
                ::bytemuck::cast(fields)
            }
        }

        impl From<$name> for $array {
            #[inline]
            fn from(value: $name) -> Self {
                ::bytemuck::cast(value)
            }
        }
    )*};
}
pub(super) use array_conversions;
