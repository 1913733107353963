//! Checked operators for the expressions in derive attributes. They return `None` where Rust's own
//! operators would panic or wrap.

/// A number with checked operators.
#[diagnostic::on_unimplemented(
    message = "arithmetic on `{Self}` cannot be checked",
    note = "do it in a function of your own, and call that"
)]
pub trait Checked: Sized {
    /// `self + other`
    fn add(self, other: Self) -> Option<Self>;
    /// `self - other`
    fn sub(self, other: Self) -> Option<Self>;
    /// `self * other`
    fn mul(self, other: Self) -> Option<Self>;
    /// `self / other`
    fn div(self, other: Self) -> Option<Self>;
    /// `self % other`
    fn rem(self, other: Self) -> Option<Self>;
}

/// An integer with checked shifts.
pub trait Shift: Sized {
    /// `self << bits`, which drops the bits that leave at the top, as Rust's does.
    fn shl(self, bits: impl TryInto<u32>) -> Option<Self>;
    /// `self << bits`, if no bit is lost.
    fn scale(self, bits: impl TryInto<u32>) -> Option<Self>;
    /// `self >> bits`
    fn shr(self, bits: impl TryInto<u32>) -> Option<Self>;
}

macro_rules! checked {
    ($type:ty, |$left:ident, $right:ident| $($name:ident: $result:expr;)*) => {
        impl Checked for $type {$(
            #[inline(always)]
            fn $name(self, $right: Self) -> Option<Self> {
                let $left = self;
                $result
            }
        )*}
    };
    (floats: $($type:ty)*) => {$(
        checked!($type, |a, b| add: Some(a + b); sub: Some(a - b); mul: Some(a * b); div: Some(a / b); rem: Some(a % b););
    )*};
    (integers: $($type:ty)*) => {$(
        checked!($type, |a, b|
            add: a.checked_add(b);
            sub: a.checked_sub(b);
            mul: a.checked_mul(b);
            div: a.checked_div(b);
            rem: a.checked_rem(b);
        );

        impl Shift for $type {
            #[inline(always)]
            fn shl(self, bits: impl TryInto<u32>) -> Option<Self> {
                self.checked_shl(bits.try_into().ok()?)
            }

            #[inline(always)]
            fn scale(self, bits: impl TryInto<u32>) -> Option<Self> {
                let bits = bits.try_into().ok()?;
                self.checked_shl(bits).filter(|scaled| scaled >> bits == self)
            }

            #[inline(always)]
            fn shr(self, bits: impl TryInto<u32>) -> Option<Self> {
                self.checked_shr(bits.try_into().ok()?)
            }
        }
    )*};
}
checked!(floats: f32 f64);
checked!(integers: u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 usize isize);
