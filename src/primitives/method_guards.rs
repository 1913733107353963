//! Tells whether a call of an integer's method, such as `len.next_multiple_of(4)`, would overflow
//! or panic. The derives ask before they make such a call in the expression of a key.
//!
//! A derive sees only the name of the method, and the receiver may be of a user's type that has a
//! method of the same name. So [`Guard`] has inherent methods for integers, and for any other type
//! the compiler falls back to those of [`AnyReceiver`], which allow every call.

/// The receiver of a call. Each method has the name and the arguments of the method that it
/// guards, and returns whether that call is safe.
pub struct Guard<'a, T: ?Sized>(pub &'a T);

macro_rules! allow_all {
    ($($name:ident($($argument:ident),*))*) => {$(
        /// Allows the call.
        #[inline(always)]
        fn $name(&self, $($argument: impl Sized),*) -> bool {
            $(let _ = $argument;)*
            true
        }
    )*};
}

/// The guards for a receiver that is not an integer.
pub trait AnyReceiver {
    allow_all! {
        abs() ilog2() ilog10() isqrt() next_power_of_two() pow(exponent) ilog(base)
        div_ceil(by) div_euclid(by) rem_euclid(by) next_multiple_of(of) clamp(low, high)
    }
}

impl<T: ?Sized> AnyReceiver for Guard<'_, T> {}

/// Guards each method with the standard library's checked form of it.
macro_rules! guard_with {
    ($($name:ident($($argument:ident: $type:ty)?) $checked:ident;)*) => {$(
        /// Whether the call has a result.
        #[inline(always)]
        pub fn $name(&self, $($argument: $type)?) -> bool {
            self.0.$checked($($argument)?).is_some()
        }
    )*};
}

macro_rules! guards {
    ($($unsigned:ty, $signed:ty;)*) => {$(
        guards!($unsigned: {
            next_power_of_two() checked_next_power_of_two;
            div_ceil(by: $unsigned) checked_div;
            next_multiple_of(of: $unsigned) checked_next_multiple_of;
        });
        guards!($signed: {
            abs() checked_abs;
            isqrt() checked_isqrt;
        });
    )*};
    ($type:ty: { $($own:tt)* }) => {
        impl Guard<'_, $type> {
            guard_with! {
                $($own)*
                ilog2() checked_ilog2;
                ilog10() checked_ilog10;
                pow(exponent: u32) checked_pow;
                ilog(base: $type) checked_ilog;
                div_euclid(by: $type) checked_div_euclid;
                rem_euclid(by: $type) checked_rem_euclid;
            }

            /// Whether the bounds are in order.
            #[inline(always)]
            pub fn clamp(&self, low: $type, high: $type) -> bool {
                low <= high
            }
        }
    };
}
guards!(u8, i8; u16, i16; u32, i32; u64, i64; u128, i128; usize, isize;);
