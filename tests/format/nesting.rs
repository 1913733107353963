//! The layout rules hold for any nesting: random values of many shapes, against the second encoder.

use std::collections::BTreeMap;
use std::fmt::Debug;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use spanpack::{Pack, Unpack, UnpackOwned};

use crate::model::{Type, Value, encode};
use crate::support::paths::{self, assert_decodes};

trait Twin: Pack + UnpackOwned + PartialEq + Debug + Clone + 'static {
    fn describe() -> Type;
    fn value(&self) -> Value;
    fn any() -> BoxedStrategy<Self>;
}

macro_rules! leaves {
    ($($leaf:ty: $kind:ident($size:literal) |$this:ident| $bytes:expr;)*) => {$(
        impl Twin for $leaf {
            fn describe() -> Type { Type::$kind($size) }
            fn value(&self) -> Value { let $this = *self; Value::Bytes($bytes.to_le_bytes().to_vec()) }
            fn any() -> BoxedStrategy<Self> { any::<Self>().boxed() }
        }
    )*};
}

leaves! {
    bool: Primitive(1) |this| u8::from(this);
    u8: Primitive(1) |this| this;
    i16: Primitive(2) |this| this;
    u32: Primitive(4) |this| this;
    i64: Primitive(8) |this| this;
    char: Wrapped(4) |this| u32::from(this);
    u128: Wrapped(16) |this| this;
}

impl Twin for String {
    fn describe() -> Type {
        Type::Text
    }
    fn value(&self) -> Value {
        Value::Text(self.clone())
    }
    fn any() -> BoxedStrategy<Self> {
        "|[a-z]{1,20}|[a-z]{100,140}|\\PC{1,70}".boxed()
    }
}

impl<T: Twin> Twin for Option<T> {
    fn describe() -> Type {
        Type::Nullable(T::describe().into())
    }
    fn value(&self) -> Value {
        self.as_ref().map_or(Value::Null, |value| Value::Parts(vec![value.value()]))
    }
    fn any() -> BoxedStrategy<Self> {
        prop::option::weighted(0.7, T::any()).boxed()
    }
}

impl<T: Twin> Twin for Vec<T> {
    fn describe() -> Type {
        Type::List(T::describe().into())
    }
    fn value(&self) -> Value {
        Value::Parts(self.iter().map(T::value).collect())
    }
    fn any() -> BoxedStrategy<Self> {
        prop::collection::vec(T::any(), 0..5).boxed()
    }
}

impl<T: Twin> Twin for [T; 3] {
    fn describe() -> Type {
        Type::Struct(vec![T::describe(); 3])
    }
    fn value(&self) -> Value {
        Value::Parts(self.iter().map(T::value).collect())
    }
    fn any() -> BoxedStrategy<Self> {
        prop::array::uniform(T::any()).boxed()
    }
}

impl<K: Twin + Ord, V: Twin> Twin for BTreeMap<K, V> {
    fn describe() -> Type {
        Type::List(Type::Struct(vec![K::describe(), V::describe()]).into())
    }
    fn value(&self) -> Value {
        Value::Parts(self.iter().map(|(k, v)| Value::Parts(vec![k.value(), v.value()])).collect())
    }
    fn any() -> BoxedStrategy<Self> {
        prop::collection::btree_map(K::any(), V::any(), 0..3).boxed()
    }
}

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
#[pack(unmanaged)]
struct Struct<A, B>(A, B);

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
struct Object<A, B>(A, B);

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
#[pack(version_tolerant)]
struct Tolerant<A, B>(A, B);

macro_rules! composites {
    ($($kind:ident $type:ty, [$($new:ident)?] $($index:tt $name:ident),+;)*) => {$(
        impl<$($name: Twin),+> Twin for $type {
            fn describe() -> Type { Type::$kind(vec![$($name::describe()),+]) }
            fn value(&self) -> Value { Value::Parts(vec![$(self.$index.value()),+]) }
            fn any() -> BoxedStrategy<Self> { ($($name::any(),)+).prop_map(|all| $($new)?($(all.$index,)+)).boxed() }
        }
    )*};
}

composites! {
    Tuple (A, B), [] 0 A, 1 B;
    Tuple (A, B, C), [] 0 A, 1 B, 2 C;
    Struct Struct<A, B>, [Struct] 0 A, 1 B;
    Object Object<A, B>, [Object] 0 A, 1 B;
    Tolerant Tolerant<A, B>, [Tolerant] 0 A, 1 B;
}

fn check<T: Twin>() {
    let config = Config { cases: 24, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&(T::any(), T::any()), |(value, mut dirty)| {
        let bytes = encode(&T::describe(), &value.value());
        assert_eq!(paths::encode(&value), bytes);
        assert_decodes(&bytes, &value);
        spanpack::deserialize_in_place(&mut dirty, &bytes).unwrap();
        assert_eq!(dirty, value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{}: {failure}", std::any::type_name::<T>()));
}

/// Puts `T` into each kind of container, beside neighbours of other sizes.
fn in_every_container<T: Twin>() {
    check::<Tolerant<(Option<T>, i16), Object<BTreeMap<u8, T>, Vec<(u8, T, u32)>>>>();
}

fn in_every_struct<T: Twin>() {
    in_every_container::<T>();
    check::<Option<Struct<bool, Struct<[T; 3], u8>>>>();
}

#[test]
fn unmanaged_values_nest() {
    in_every_struct::<u128>();
    in_every_struct::<(u8, u8, bool)>();
    in_every_struct::<Option<(char, i16)>>();
    in_every_struct::<(Struct<u8, i16>, [u8; 3])>();
    in_every_struct::<Struct<(u8, i64), Option<Option<i16>>>>();
}

#[test]
fn values_with_references_nest() {
    in_every_container::<Option<String>>();
    in_every_container::<[(String, (u8, u32)); 3]>();
    in_every_container::<Tolerant<Vec<String>, Option<Tolerant<String, u8>>>>();
    in_every_container::<BTreeMap<String, Option<Object<Vec<bool>, Vec<u32>>>>>();
}

#[test]
fn a_transparent_variant_that_recurses_counts_its_levels() {
    #[derive(Unpack)]
    enum Nest {
        #[pack(transparent)]
        Boxed(#[allow(dead_code)] Box<Nest>),
        #[pack(transparent)]
        Listed(#[allow(dead_code)] Vec<Nest>),
    }

    for level in [&[0][..], &[1, 1, 0, 0, 0]] {
        let error = spanpack::deserialize::<Nest>(&level.repeat(100_000)).err().unwrap();
        assert_eq!(error.kind(), spanpack::ErrorKind::DepthLimit);
    }
}
