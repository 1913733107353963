//! Implements the traits for a type by way of another.

/// Gives a type the bytes of another, which it converts to and from. Either way may refuse.
///
/// A missing member is whatever the other type's default converts to. `shape` overrides the other
/// type's; `identical` says that equal values cannot be told apart; `as_bytes` is the witness that
/// the memory is the bytes. Generic parameters go in brackets first, and `where` adds bounds for
/// writing and for reading.
macro_rules! pack_via {
    (
        $([$($generics:tt)*])? for $type:ty as $wire:ty, $($rest:tt)*
    ) => {
        $crate::format::via::pack_via!(@generic [$($($generics)*)?] $type as $wire, $($rest)*);
    };
    (
        @generic [$($generics:tt)*] $type:ty as $wire:ty,
        $(where [$($pack_bounds:tt)*] [$($unpack_bounds:tt)*],)?
        $(shape: $shape:expr,)? $(identical: $identical:expr,)? $(as_bytes: $as_bytes:expr,)?
        to: |$value:pat_param| $to:expr,
        from: |$read:pat_param| $from:expr $(,)?
    ) => {
        impl<$($generics)*> $crate::Pack for $type where $($($pack_bounds)*)? {
            const SHAPE: $crate::Shape = [$($shape,)? <$wire as $crate::Pack>::SHAPE][0];
            const FAST: $crate::format::FastPath = <$wire as $crate::Pack>::FAST;
            $(const AS_BYTES: Option<$crate::wire::BytesWitness<Self>> = $as_bytes;)?

            #[inline]
            fn pack<Sink: ::bytes::BufMut>(&self, writer: &mut $crate::Writer<'_, Sink>) -> $crate::Result<()> {
                let to: fn(&Self) -> $crate::Result<$wire> = |$value| $to;
                $crate::Pack::pack(&to(self)?, writer)
            }

            #[inline(always)]
            fn pack_fast(&self, out: &mut $crate::wire::FastWriter<'_>) -> Option<()> {
                let to: fn(&Self) -> $crate::Result<$wire> = |$value| $to;
                $crate::Pack::pack_fast(&to(self).ok()?, out)
            }
        }

        impl<'de, $($generics)*> $crate::Unpack<'de> for $type where $($($unpack_bounds)*)? {
            const SHAPE: $crate::Shape = [$($shape,)? <$wire as $crate::Unpack<'de>>::SHAPE][0];
            const FAST: $crate::format::FastPath = <$wire as $crate::Unpack<'de>>::FAST;
            $(const EQUAL_IS_IDENTICAL: bool = $identical;)?

            #[inline]
            fn unpack(reader: &mut $crate::Reader<'de>) -> $crate::Result<Self> {
                let from: fn($wire) -> $crate::Result<Self> = |$read| $from;
                let start = reader.position() as u64;
                from(<$wire as $crate::Unpack<'de>>::unpack(reader)?).map_err(|error| error.at(start))
            }

            #[inline]
            fn when_missing() -> Option<Self> {
                let from: fn($wire) -> $crate::Result<Self> = |$read| $from;
                from(<$wire as $crate::Unpack<'de>>::when_missing()?).ok()
            }

            #[inline(always)]
            fn unpack_fast(input: &mut $crate::wire::FastReader<'_, 'de>) -> Option<Self> {
                let from: fn($wire) -> $crate::Result<Self> = |$read| $from;
                from(<$wire as $crate::Unpack<'de>>::unpack_fast(input)?).ok()
            }
        }
    };
    ($type:ty as $wire:ty, $($rest:tt)*) => {
        $crate::format::via::pack_via!(@generic [] $type as $wire, $($rest)*);
    };
}
pub(crate) use pack_via;

/// Generates the items of `Pack` for a type that can lend, or cheaply build, another value with the
/// same encoding.
///
/// With `pointer to`, that value lies behind a pointer, and so may hold this type again.
macro_rules! forward_pack {
    (pointer to $inner:ty) => {
        $crate::format::via::forward_pack!(@general $inner, |this| this);
        $crate::format::via::forward_pack!(@fast pointer to $inner);
    };
    (@fast pointer to $inner:ty) => {
        const FAST: $crate::format::FastPath = <$inner as $crate::Pack>::FAST_BEHIND_POINTER;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn pack_fast(&self, out: &mut $crate::wire::FastWriter<'_>) -> Option<()> {
            out.put_target::<$inner>(self)
        }

        $crate::format::via::forward_pack!(@size $inner, |this| this);
    };
    (@general $inner:ty, |$this:ident| $get:expr) => {
        const SHAPE: $crate::Shape = <$inner as $crate::Pack>::SHAPE;
        const FAST_BEHIND_POINTER: $crate::format::FastPath = <$inner as $crate::Pack>::FAST_BEHIND_POINTER;

        #[inline]
        fn pack<Sink: ::bytes::BufMut>(&self, writer: &mut $crate::Writer<'_, Sink>) -> $crate::Result<()> {
            let $this = self;
            if const { <Self as $crate::Pack>::FAST.exists } {
                <$inner as $crate::Pack>::pack($get, writer)
            } else {
                writer.write::<$inner>($get)
            }
        }
    };
    (@size $inner:ty, |$this:ident| $get:expr) => {
        #[inline]
        fn packed_size(&self, levels: usize) -> Option<usize> {
            let $this = self;
            <$inner as $crate::Pack>::packed_size($get, levels)
        }
    };
    ($inner:ty, |$this:ident| $get:expr) => {
        const FAST: $crate::format::FastPath = <$inner as $crate::Pack>::FAST;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn pack_fast(&self, out: &mut $crate::wire::FastWriter<'_>) -> Option<()> {
            let $this = self;
            <$inner as $crate::Pack>::pack_fast($get, out)
        }

        $crate::format::via::forward_pack!(@general $inner, |$this| $get);
        $crate::format::via::forward_pack!(@size $inner, |$this| $get);
    };
}
pub(crate) use forward_pack;

/// Generates the items of `Unpack` for a type that is built from an inner value. An in-place decode
/// borrows that value through `$get_mut`.
macro_rules! forward_unpack {
    ($inner:ty, $new:expr, |$this:ident| $get_mut:expr) => {
        $crate::format::via::forward_unpack!($inner, $new);

        #[inline]
        fn unpack_in_place(&mut self, reader: &mut $crate::Reader<'de>) -> $crate::Result<()> {
            let $this = self;
            <$inner as $crate::Unpack<'de>>::unpack_in_place($get_mut, reader)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn unpack_fast_in_place(
            &mut self,
            input: &mut $crate::wire::FastReader<'_, 'de>,
        ) -> Option<()> {
            let $this = self;
            <$inner as $crate::Unpack<'de>>::unpack_fast_in_place($get_mut, input)
        }
    };
    ($inner:ty, $new:expr) => {
        const SHAPE: $crate::Shape = <$inner as $crate::Unpack<'de>>::SHAPE;
        const FAST: $crate::format::FastPath = <$inner as $crate::Unpack<'de>>::FAST;
        const FAST_BEHIND_POINTER: $crate::format::FastPath =
            <$inner as $crate::Unpack<'de>>::FAST_BEHIND_POINTER;

        #[inline]
        fn unpack(reader: &mut $crate::Reader<'de>) -> $crate::Result<Self> {
            <$inner as $crate::Unpack<'de>>::unpack(reader).map($new)
        }

        #[inline]
        fn when_missing() -> Option<Self> {
            <$inner as $crate::Unpack<'de>>::when_missing().map($new)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn unpack_fast(input: &mut $crate::wire::FastReader<'_, 'de>) -> Option<Self> {
            <$inner as $crate::Unpack<'de>>::unpack_fast(input).map($new)
        }
    };
}
pub(crate) use forward_unpack;

/// Generates the items of `Unpack` for a type that is decoded in place by converting it to `$inner`
/// and back.
macro_rules! unpack_as_owned {
    ($inner:ty, $into_inner:expr, $from_inner:expr) => {
        $crate::format::via::forward_unpack!($inner, $from_inner);

        fn unpack_in_place(&mut self, reader: &mut $crate::Reader<'de>) -> $crate::Result<()> {
            let mut inner: $inner = $into_inner(::core::mem::take(self));
            let outcome = reader.read_in_place(&mut inner);
            *self = $from_inner(inner);
            outcome
        }

        #[inline]
        fn unpack_fast_in_place(
            &mut self,
            input: &mut $crate::wire::FastReader<'_, 'de>,
        ) -> Option<()> {
            let mut inner: $inner = $into_inner(::core::mem::take(self));
            let outcome = inner.unpack_fast_in_place(input);
            *self = $from_inner(inner);
            outcome
        }
    };
}
pub(crate) use unpack_as_owned;
