//! The kinds of declaration that real programs have all compile, and have the right bytes.

#![forbid(unsafe_code)]
#![deny(warnings)]

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::fmt::Debug;
use std::hash::RandomState;
use std::marker::PhantomData;

use spanpack::{Pack, Unpack};

use crate::support::hex;
use crate::support::paths::{assert_bytes, assert_decodes, encode};

macro_rules! derived {
    ($($item:item)*) => {$(
        #[derive(Pack, Unpack, Debug, PartialEq)]
        $item
    )*};
}

trait Game: Debug + PartialEq {
    type Id: Debug + PartialEq;
}

/// It is not `Pack`, and nothing may ask that it be.
#[derive(Debug, PartialEq)]
struct Chess;

impl Game for Chess {
    type Id = u8;
}

#[test]
fn generics() {
    derived! {
        struct Grid<T = u8, const N: usize = 2>([T; N]) where T: Copy;
        struct Ids<G: Game>(G::Id, Vec<<G as Game>::Id>, PhantomData<G>);
        struct Sorted<T: Ord>(BTreeSet<T>);
        struct Cached<T>(u8, #[pack(skip)] Vec<T>);
        enum Either<L, R> { Left(L), Right { value: R } }
    }
    assert_bytes::<Grid>(&Grid([1, 2]), &hex("01 01 02"));
    assert_bytes(&Ids::<Chess>(1, vec![2], PhantomData), &hex("02 01 01 00 00 00 02"));
    assert_bytes(&Sorted([3u8].into()), &hex("01 01 00 00 00 03"));
    assert_bytes(&Cached::<Chess>(1, vec![]), &hex("01 01"));
    assert_bytes(&Either::<u8, u8>::Left(7), &hex("00 01 07"));
    assert_bytes(&Either::<Grid, u8>::Left(Grid([1, 2])), &hex("00 01 01 02"));

    #[derive(Pack, Unpack)]
    struct Table<K, V, S = RandomState>(HashMap<K, V, S>);
    let table: Table<u8, u8> = spanpack::deserialize(&hex("01 01 00 00 00 02 03")).unwrap();
    assert_eq!(encode(&table), hex("01 01 00 00 00 02 03"));
}

#[test]
fn lifetimes() {
    derived! {
        struct Name<'de>(&'de str);
        struct Team<'a, 'b>(Vec<Name<'a>>, Option<&'b [u8]>);
        struct Note<'a>(Cow<'a, str>);
    }
    let bytes = hex("02 01 00 00 00 01 00 00 00 00 FF FF FF FF");
    assert_eq!(spanpack::deserialize::<Team>(&bytes).unwrap(), Team(vec![Name("")], None));
    assert_bytes(&Note("".into()), &hex("01 00 00 00 00"));

    #[derive(Pack)]
    struct Lent<'a, T: ?Sized>(&'a T, Option<&'a Lent<'a, T>>);
    assert_eq!(
        encode(&Lent(&[7u8][..], Some(&Lent(&[], None)))),
        hex("02 01 00 00 00 07 02 00 00 00 00 FF")
    );
}

#[test]
fn recursion() {
    derived! {
        struct List<T>(T, Option<Box<Self>>);
        enum Expression<T> { Value(T), Call(Box<Call<T>>) }
        struct Call<T>(Vec<Expression<T>>);
        #[pack(transparent)] struct Forest(Box<[Forest]>);
    }
    assert_bytes(&List(1u8, Some(Box::new(List(2, None)))), &hex("02 01 02 02 FF"));
    assert_bytes(
        &Expression::Call(Box::new(Call(vec![Expression::Value(7u8)]))),
        &hex("01 01 01 00 00 00 00 01 07"),
    );
    assert_bytes(&Forest([Forest([].into())].into()), &hex("01 00 00 00 00 00 00 00"));
}

#[test]
fn overrides() {
    mod engine {
        pub use spanpack as wire;
    }
    #[derive(Debug, PartialEq)]
    struct Handle<G>(u8, PhantomData<G>);
    derived! {
        #[pack(transparent)]
        struct Id<G>(u8, PhantomData<G>);

        #[pack(bound = "", crate = engine::wire)]
        struct Piece<G>(Id<G>);

        #[pack(bound(pack = "G::Id: Pack", unpack = "G::Id: Unpack<'de>"))]
        struct Move<G: Game>(Inner<G>, #[pack(skip, default = no_handle)] Handle<G>);
        struct Inner<G: Game>(G::Id);
    }
    fn no_handle<G>() -> Handle<G> {
        Handle(9, PhantomData)
    }
    assert_bytes(&Piece(Id::<Chess>(7, PhantomData)), &hex("01 07"));
    assert_bytes(&Move::<Chess>(Inner(7), no_handle()), &hex("01 01 07"));
}

#[test]
fn names_that_shadow_the_prelude() {
    #[allow(dead_code, non_snake_case)]
    mod shadowed {
        struct Result;
        struct Option;
        struct Default;
        fn Ok() {}
        fn Some() {}
        fn None() {}

        #[derive(spanpack::Pack, spanpack::Unpack, Debug, PartialEq)]
        pub struct B {
            pub reader: u8,
            pub r#type: u8,
        }

        impl Drop for B {
            fn drop(&mut self) {}
        }
    }
    assert_bytes(&shadowed::B { reader: 1, r#type: 2 }, &hex("02 01 02"));
}

#[test]
fn enums_and_unions_at_their_edges() {
    const BASE: i16 = -3;
    const STOP: u16 = 300;
    derived! {
        #[repr(i16)] enum Counted { First = BASE * 2, Second, #[pack(other)] Other(i16) }
        #[pack(union)] enum Signal { Start, #[pack(tag = STOP)] Stop }
        #[pack(union)] enum Never {}
        enum Layered { Inner(Signal), Maybe(Option<Unit>), Named { unit: Unit } }
        struct Unit;
    }
    assert_bytes(&[Counted::Second, Counted::Other(9)], &hex("FB FF 09 00"));
    assert_bytes(&[Signal::Start, Signal::Stop], &hex("00 00 FA 2C 01 00"));
    assert_bytes(&None::<Never>, &hex("FF"));
    assert_decodes(&hex("FB"), &None::<Signal>);
    let layered =
        [Layered::Inner(Signal::Start), Layered::Maybe(None), Layered::Named { unit: Unit }];
    assert_bytes(&layered, &hex("00 01 00 00 01 01 FF 02 01 00"));
}

#[test]
fn structs_with_a_layout_of_their_own() {
    derived! {
        #[derive(Clone, Copy)] #[pack(unmanaged)] #[repr(C, packed(2))] struct Snug(u8, i64);
        #[derive(Clone, Copy)] #[repr(C, packed)] struct PackedObject(u8, i32);
        #[pack(unmanaged, size = 6)] struct Sized(i32, u8);
        #[pack(value_type)] struct Named(u8, String);
    }
    assert_bytes(&Snug(1, 2), &hex("01 .. 02 00*7"));
    assert_bytes(&PackedObject(1, 2), &hex("02 01 02 00 00 00"));
    assert_bytes(&Some(Sized(1, 2)), &hex("01 .. .. .. 01 00 00 00 02 .. .. .."));
    assert_decodes(&hex("FF"), &Named(0, String::new()));
}

#[test]
fn missing_members_get_their_defaults() {
    derived! {
        #[derive(Default)] enum Mode { #[default] Easy = 1, Hard = 0 }
        #[pack(unmanaged)] struct Point(f32, bool);
        struct Settings(u8, Mode, #[pack(default)] Mode, Point, (i64, String), HashMap<u8, u8>, Option<u8>, [char; 1]);
    }
    let zeros = Settings(
        7,
        Mode::Hard,
        Mode::Easy,
        Point(0.0, false),
        (0, String::new()),
        HashMap::new(),
        None,
        ['\0'],
    );
    assert_decodes(&hex("01 07"), &zeros);
}
