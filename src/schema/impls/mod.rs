//! `Describe` for every type that the library gives `Pack`, and `DescribeWith` for every formatter.

/// Implements `Describe` for each listed type, from an expression for the schema's `Type` or
/// `Scalar`. An entry's generic parameters go in the square brackets before it.
macro_rules! describe {
    ($([$($generics:tt)*] $type:ty => |$schema:pat_param| $ty:expr;)*) => {$(
        impl<$($generics)*> $crate::schema::Describe for $type {
            fn describe($schema: &mut $crate::Schema) -> $crate::schema::Description {
                $crate::schema::Description::of::<Self>($ty)
            }
        }
    )*};
}

/// Describes types that have the bytes of another.
macro_rules! same_bytes {
    ($([$($generics:tt)*] $type:ty => $twin:ty;)*) => {$(
        impl<$($generics)*> $crate::schema::Describe for $type {
            fn describe(schema: &mut $crate::Schema) -> $crate::schema::Description {
                schema.bytes_of::<$twin>()
            }
        }
    )*};
}

/// Describes types that have a scalar's bytes.
macro_rules! scalars {
    ($($type:ty => $scalar:ident,)*) => {
        describe!($([] $type => |_| $crate::schema::model::Scalar::$scalar;)*);
    };
}

/// Describes unmanaged structs whose fields follow one another, under these names.
macro_rules! sequential_structs {
    ($($type:ty => $name:literal { $($field:ident: $field_type:ty),* })*) => {
        describe!($([] $type => |schema| {
            let identity = $crate::schema::builder::Identity::built_in($name, &[]);
            schema.define(&identity, |_schema| {
                let fields = [$((stringify!($field), _schema.bytes_of::<$field_type>())),*];
                $crate::schema::impls::sequential(<Self as $crate::Pack>::SHAPE, &fields)
            })
        };)*);
    };
}

/// Implements `Describe` for a map and a set, and `DescribeWith` for their use as formatters. If
/// they take a hasher, the brackets name its type parameter for the member and for the formatter.
macro_rules! map_and_set {
    ($($map:ident)::+, $($set:ident)::+, [$($hasher:ident, $any:ident)?]) => {
        describe! {
            [K: $crate::Describe, V: $crate::Describe, $($hasher)?] $($map)::+<K, V, $($hasher)?> => |schema| {
                let parts = [schema.bytes_of::<K>().ty, schema.bytes_of::<V>().ty];
                $crate::schema::model::Type::Map(parts.into())
            };
            [T: $crate::Describe, $($hasher)?] $($set)::+<T, $($hasher)?> => |schema| {
                $crate::schema::model::Type::Set(schema.bytes_of::<T>().ty.into())
            };
        }
        formatter_like! {
            [FK: $crate::schema::DescribeWith<K>, FV: $crate::schema::DescribeWith<V>, K, V, $($hasher, $any)?]
            $($map)::+<FK, FV, $($any)?>, $($map)::+<K, V, $($hasher)?>
                => $($map)::+<$crate::__private::With<FK, K>, $crate::__private::With<FV, V>, $($hasher)?>;
            [F: $crate::schema::DescribeWith<T>, T, $($hasher, $any)?]
            $($set)::+<F, $($any)?>, $($set)::+<T, $($hasher)?>
                => $($set)::+<$crate::__private::With<F, T>, $($hasher)?>;
        }
    };
}

/// Describes formatters that give a member the bytes of another type.
macro_rules! formatter_like {
    ($([$($generics:tt)*] $formatter:ty, $member:ty => $twin:ty;)*) => {$(
        impl<$($generics)*> $crate::schema::DescribeWith<$member> for $formatter {
            fn describe(schema: &mut $crate::Schema) -> $crate::schema::Description {
                schema.bytes_of::<$twin>()
            }
        }
    )*};
}

mod containers;
mod dotnet;
mod foreign;
mod formatters;
mod standard;

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::model::{Definition, Field};
use super::{Description, derived};
use crate::Shape;
use crate::format::layout::{NO_PACKING, place_declared};

/// An unmanaged struct of this shape, whose fields follow one another.
fn sequential(shape: Shape, fields: &[(&str, Description)]) -> Definition {
    let shapes: Vec<Shape> = fields.iter().map(|(_, field)| field.shape).collect();
    let mut offsets = vec![0; fields.len()];
    place_declared(&shapes, &vec![None; fields.len()], NO_PACKING, 0, &mut offsets);
    let fields = fields.iter().zip(offsets).map(|((name, field), offset)| Field {
        name: (*name).into(),
        offset,
        ty: field.ty.clone(),
        doc: String::new(),
    });
    derived::unmanaged(shape, &[], &fields.collect::<Vec<_>>())
}
