//! The formatters of `#[pack(with = ...)]`.

use alloc::boxed::Box;
use alloc::collections::{BinaryHeap, LinkedList, VecDeque};
use alloc::rc::Rc;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt::Display;

use crate::format::with::adapter::With;
use crate::schema::model::Scalar;
use crate::schema::{Describe, DescribeWith, Description, Schema};
use crate::with::*;

impl<F: DescribeWith<T>, T> Describe for With<F, T> {
    fn describe(schema: &mut Schema) -> Description {
        F::describe(schema)
    }
}

formatter_like! {
    [T: Describe] Plain, T => T;
    [F: DescribeWith<T>, T] NullAsDefault<F>, T => Option<With<F, T>>;
    [W: Describe, T: Clone + TryInto<W, Error: Display>] Via<W>, T => W;
    [I: Iterator<Item: Describe> + Clone] Iterated, I => [I::Item];
    [] Interned, Arc<str> => str;
    [F: DescribeWith<T>, T] Option<F>, Option<T> => Option<With<F, T>>;
    [F: DescribeWith<T>, T] Box<F>, Box<T> => With<F, T>;
    ['a, F: DescribeWith<T>, T] &F, &'a T => With<F, T>;
    [F: DescribeWith<T>, T] Rc<F>, Rc<T> => With<F, T>;
    [F: DescribeWith<T>, T] Arc<F>, Arc<T> => With<F, T>;
    [F: DescribeWith<T>, T] Vec<F>, Vec<T> => [With<F, T>];
    ['a, F: DescribeWith<T>, T] &[F], &'a [T] => [With<F, T>];
    [F: DescribeWith<T>, T] Box<[F]>, Box<[T]> => [With<F, T>];
    [F: DescribeWith<T>, T] VecDeque<F>, VecDeque<T> => [With<F, T>];
    [F: DescribeWith<T>, T] LinkedList<F>, LinkedList<T> => [With<F, T>];
    [F: DescribeWith<T>, T] BinaryHeap<F>, BinaryHeap<T> => [With<F, T>];
    [F: DescribeWith<T>, T, const N: usize] [F; N], [T; N] => [With<F, T>; N];
}

/// Implements `DescribeWith` for formatters whose bytes match those of no Rust type. Each entry
/// gives an expression for the schema's `Type` or `Scalar`.
macro_rules! formatters {
    ($([$($generics:tt)*] $formatter:ty, $member:ty => |$schema:pat_param| $ty:expr;)*) => {$(
        impl<$($generics)*> DescribeWith<$member> for $formatter {
            fn describe($schema: &mut Schema) -> Description {
                Description::of::<With<Self, $member>>($ty)
            }
        }
    )*};
}

formatters! {
    [T: AsRef<str>] Utf16, T => |_| Scalar::Utf16String;
    [T: AsRef<str>] LossyText, T => |_| Scalar::LossyString;
    [T: AsRef<[bool]>] BitPacked, T => |_| Scalar::PackedBools;
}

#[cfg(feature = "brotli")]
mod brotli {
    use alloc::string::String;

    use super::*;
    use crate::schema::model::Type;

    fn nullable_text() -> Type {
        Type::Nullable(Box::new(Scalar::BrotliString.into()))
    }

    formatters! {
        [const QUALITY: u32] BrotliBytes<QUALITY>, Vec<u8> => |_| Scalar::BrotliBytes;
        ['a, const QUALITY: u32] BrotliBytes<QUALITY>, &'a [u8] => |_| Scalar::BrotliBytes;
        [const QUALITY: u32] BrotliBytes<QUALITY>, Option<Vec<u8>> => |_| Scalar::BrotliBytesOrNull;
        ['a, const QUALITY: u32] BrotliBytes<QUALITY>, Option<&'a [u8]> => |_| Scalar::BrotliBytesOrNull;
        [const QUALITY: u32] BrotliText<QUALITY>, String => |_| Scalar::BrotliString;
        ['a, const QUALITY: u32] BrotliText<QUALITY>, &'a str => |_| Scalar::BrotliString;
        [const QUALITY: u32] BrotliText<QUALITY>, Option<String> => |_| nullable_text();
        ['a, const QUALITY: u32] BrotliText<QUALITY>, Option<&'a str> => |_| nullable_text();
        [T: Describe, const QUALITY: u32] Brotli<QUALITY>, T => |schema| {
            Type::Brotli(schema.bytes_of::<T>().ty.into())
        };
    }
}
