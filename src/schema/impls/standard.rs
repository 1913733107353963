//! Numbers, text, and the small types of the standard library.

use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::num::NonZero;
use core::ops::{Bound, Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};
use core::sync::atomic;
use core::time::Duration;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::schema::builder::Identity;
use crate::schema::derived::{self, Instance};
use crate::schema::model::{Case, Form, Missing, Type};
use crate::schema::{Describe, Description, Schema};

scalars! {
    bool => Bool, char => Rune, f32 => F32, f64 => F64,
    u8 => U8, u16 => U16, u32 => U32, u64 => U64, u128 => U128, usize => U64,
    i8 => I8, i16 => I16, i32 => I32, i64 => I64, i128 => I128, isize => I64,
    str => String, String => String, Path => String, PathBuf => String,
}

macro_rules! non_zero {
    ($($integer:ty),*) => {
        same_bytes!($([] NonZero<$integer> => $integer;)*);
    };
}

non_zero!(u8, i8, u16, i16, u32, i32, u64, i64, u128, i128, usize, isize);

macro_rules! atomics {
    ($($width:literal: $($atomic:ident $value:ty),+;)*) => {$(
        #[cfg(target_has_atomic = $width)]
        same_bytes!($([] atomic::$atomic => $value;)+);
    )*};
}

atomics! {
    "8": AtomicBool bool, AtomicU8 u8, AtomicI8 i8;
    "16": AtomicU16 u16, AtomicI16 i16;
    "32": AtomicU32 u32, AtomicI32 i32;
    "64": AtomicU64 u64, AtomicI64 i64;
    "ptr": AtomicUsize usize, AtomicIsize isize;
}

sequential_structs! {
    () => "std.Unit" {}
    Duration => "std.Duration" { seconds: u64, nanoseconds: u32 }
    SystemTime => "std.SystemTime" { unix_seconds: i64, nanoseconds: u32 }
    SocketAddrV4 => "std.SocketAddrV4" { address: Ipv4Addr, port: u16 }
    SocketAddrV6 => "std.SocketAddrV6" { address: Ipv6Addr, port: u16, flow: u32, scope: u32 }
}

same_bytes! {
    [] RangeFull => ();
    [T: ?Sized] PhantomData<T> => ();
    [] Ipv4Addr => [u8; 4];
    [] Ipv6Addr => [u8; 16];
    [T: Describe] RangeInclusive<T> => Range<T>;
    [T: Describe] RangeFrom<T> => [T; 1];
    [T: Describe] RangeTo<T> => [T; 1];
    [T: Describe] RangeToInclusive<T> => [T; 1];
}

describe! {
    [T: Describe] Range<T> => |schema| {
        let end = schema.bytes_of::<T>().ty;
        Type::Pair([end.clone(), end].into())
    };
}

/// Describes a union case that holds a `T`. If `T` is an object, it is the case's value itself.
/// Otherwise the value is an object with `T` as its only member.
fn case<T: Describe>(schema: &mut Schema, union: &Instance, name: &str, tag: u16) -> Case {
    let value = match T::SHAPE.is_object() {
        true => schema.bytes_of::<T>(),
        false => union.define_variant(schema, name, |schema| {
            let member = derived::member::<T>(schema, "0", None, Missing::Zero, &[]);
            derived::object(true, Form::Plain, &[], &[member])
        }),
    };
    derived::case(name, tag, value, &[])
}

macro_rules! union {
    ($name:ident $(<$($parameter:ident),+>)?: $($tag:literal $variant:ident($field:ty)),+ $(; $unit_tag:literal $unit:ident)?) => {
        impl$(<$($parameter: Describe),+>)? Describe for $name$(<$($parameter),+>)? {
            fn describe(schema: &mut Schema) -> Description {
                let arguments: &[&Description] = &[$($(&schema.bytes_of::<$parameter>()),+)?];
                let union = Instance::from(Identity::built_in(concat!("std.", stringify!($name)), arguments));
                union.define::<Self>(schema, |schema| {
                    let cases = Vec::from([
                        $(case::<$field>(schema, &union, stringify!($variant), $tag),)+
                        $({
                            let empty = |_: &mut Schema| derived::object(true, Form::Plain, &[], &[]);
                            let value = union.define_variant(schema, stringify!($unit), empty);
                            derived::case(stringify!($unit), $unit_tag, value, &[])
                        })?
                    ]);
                    derived::union(&[], &cases)
                })
            }
        }
    };
}

union!(Result<T, E>: 0 Ok(T), 1 Err(E));
union!(Bound<T>: 0 Included(T), 1 Excluded(T); 2 Unbounded);
union!(IpAddr: 0 V4(Ipv4Addr), 1 V6(Ipv6Addr));
union!(SocketAddr: 0 V4(SocketAddrV4), 1 V6(SocketAddrV6));
