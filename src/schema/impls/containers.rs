//! The standard library's types that hold others: options, pointers, cells, tuples and collections.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap, LinkedList, VecDeque};
use alloc::rc::{self, Rc};
use alloc::sync::{self, Arc};
use alloc::vec;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::cmp::Reverse;
use core::num::{Saturating, Wrapping};
use std::collections::{HashMap, HashSet};
use std::sync::{Mutex, RwLock};

use bytes::{Bytes, BytesMut};

use crate::schema::Describe;
use crate::schema::model::Type;
use crate::schema::wire::is_reference;

describe! {
    [T: Describe] Option<T> => |schema| match schema.bytes_of::<T>().ty {
        // `T` is a `Weak`, which is already nullable. The `Option` shares its null.
        nullable @ Type::Nullable(_) if is_reference(T::SHAPE) => nullable,
        ty => Type::Nullable(ty.into()),
    };
    [T: Describe] rc::Weak<T> => |schema| schema.bytes_of::<Option<T>>().ty;
    [T: Describe] sync::Weak<T> => |schema| schema.bytes_of::<Option<T>>().ty;
    [T: Describe] [T] => |schema| Type::List(schema.bytes_of::<T>().ty.into());
    [T: Describe, const N: usize] [T; N] => |schema| Type::Array(schema.bytes_of::<T>().ty.into(), N);
}

same_bytes! {
    [T: Describe + ?Sized] &T => T;
    [T: Describe + ?Sized] &mut T => T;
    [T: Describe + ?Sized] Box<T> => T;
    [T: Describe + ?Sized] Rc<T> => T;
    [T: Describe + ?Sized] Arc<T> => T;
    [T: Describe + ToOwned + ?Sized] Cow<'_, T> => T;
    [T: Describe + Copy] Cell<T> => T;
    [T: Describe] RefCell<T> => T;
    [T: Describe] Mutex<T> => T;
    [T: Describe] RwLock<T> => T;
    [T: Describe] Wrapping<T> => T;
    [T: Describe] Saturating<T> => T;
    [T: Describe] Reverse<T> => T;
    [T: Describe] Vec<T> => [T];
    [T: Describe] VecDeque<T> => [T];
    [T: Describe] LinkedList<T> => [T];
    [T: Describe] BinaryHeap<T> => [T];
    [] Bytes => [u8];
    [] BytesMut => [u8];
}

map_and_set!(BTreeMap, BTreeSet, []);
map_and_set!(HashMap, HashSet, [S, AnyHasher]);

/// Describes the tuple of these items, and each shorter one.
macro_rules! tuples {
    () => {};
    ($first:ident $($item:ident)*) => {
        describe! {
            [$first: Describe, $($item: Describe),*] ($first, $($item),*) => |schema| {
                let items = vec![schema.bytes_of::<$first>().ty, $(schema.bytes_of::<$item>().ty),*];
                Type::nested_tuple(items, Type::Tuple)
            };
        }
        tuples!($($item)*);
    };
}

tuples!(A B C D E F G H I J K L M N O P);
