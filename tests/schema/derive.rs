//! The derive, on every attribute. The types are only described, so most of their fields are never read.

#![allow(dead_code)]

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::marker::PhantomData;
use std::num::NonZero;
use std::rc::{Rc, Weak};
use std::sync::atomic::{AtomicU32, Ordering};

use spanpack::dotnet::AsObject;
use spanpack::with::{NullAsDefault, Utf16};
use spanpack::{Describe, Pack, Schema, Unpack};

use crate::{model_of, spelling};

macro_rules! described {
    ($($item:item)*) => {$(
        #[derive(Pack, Unpack, Describe)]
        $item
    )*};
}

described! {
    /// A saved game.
    ///
    ///     indented
    #[pack(version_tolerant)]
    pub struct Save {
        /// Coins.
        #[pack(order = 2, default = 500)] gold: u32,
        #[pack(order = 0, with = Option<Utf16>)] r#type: Option<String>,
        #[pack(skip)] cache: Vec<u8>,
        #[pack(order = 3)] last: Request,
        #[pack(order = 4, default = Team::Blue)] team: Team,
        #[pack(order = 5, default = vec![1, 2])] bag: Vec<u8>,
        #[pack(order = 6)] id: PlayerId,
        #[pack(order = 7)] root: Option<Rc<RefCell<Node>>>,
        #[pack(order = 8)] stamps: (Stamped<i16>, Stamped<String>, AsObject<Stamped<i16>>),
        #[pack(order = 9, default = made_anew)] session: u32,
    }

    #[repr(u8)]
    enum Team { /** The first. */ Red = 1, Blue, #[pack(other)] Unknown(u8) }

    enum Request {
        /// No fields.
        Ping,
        Login(Login),
        Kick(u8),
        #[pack(tag = WIDE)] Move { to: Placed },
        #[pack(tag = 10, transparent)] Invite(Vec<u8>),
        #[pack(tag = 11, version_tolerant)] Buy { #[pack(order = 1)] item: NonZero<u8> },
    }

    #[pack(default)] struct Login { version: u8, scale: f32, language: String }
    #[pack(transparent)] struct PlayerId(u64);
    #[pack(unmanaged, size = 12)] struct Placed { #[pack(offset = 4)] late: i32, #[pack(offset = 0)] early: u8 }
    #[pack(struct)] struct Stamped<T>(u8, T);
    #[pack(circular)] struct Node { value: i8, parent: Weak<RefCell<Node>> }
}

const WIDE: u16 = 300;

fn made_anew() -> u32 {
    static NEXT: AtomicU32 = AtomicU32::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Default for Login {
    fn default() -> Self {
        Self { version: 0, scale: 0.1, language: "en".into() }
    }
}

impl Default for Node {
    fn default() -> Self {
        Self { value: -1, parent: Weak::new() }
    }
}

#[test]
fn every_attribute_is_in_the_file() {
    assert_eq!(model_of::<Save>().to_json(), include_str!("version_1.schema.json"));
}

#[test]
fn the_order_of_the_roots_does_not_matter() {
    let [one, other] = [
        Schema::new().with::<Save>().with::<Team>(),
        Schema::new().with::<Team>().with::<Save>().with::<Team>(),
    ];
    assert_eq!(one.to_json().unwrap(), other.to_json().unwrap());
}

trait Entity {
    type Id;
}

impl Entity for std::fs::File {
    type Id = u16;
}

described! {
    struct Tree<T> { value: T, #[pack(default)] children: Vec<Tree<T>> }
    struct Borrowed<'a, T> { text: &'a str, #[pack(borrow)] cow: Cow<'a, str>, item: T }
    struct Grid<T, const WIDTH: usize>([T; WIDTH]);
    struct Hashed<K, S>(HashMap<K, u8, S>);
    struct Projected<E: Entity>(E::Id);
    struct Formatted<T>(#[pack(with = NullAsDefault)] Vec<T>);
    #[pack(transparent)] struct Id<T>(u8, PhantomData<T>);
    #[pack(bound = "")] struct Target<T>(Id<T>);
    #[pack(bound(pack = "T: Pack", unpack = "T: Unpack<'de>"))] struct Bounded<T>(T, Vec<Bounded<T>>);
    #[pack(bound(describe = "T: Describe"))] struct Explicit<T>(T);
    #[pack(transparent)] struct Trie(Vec<Trie>);
    #[pack(transparent)] struct Parent(Weak<RefCell<Node>>);
    #[pack(union)] enum Never {}
}

#[test]
fn a_generic_type_is_named_by_the_arguments_that_are_on_the_wire() {
    let names = [
        (spelling::<Tree<Tree<&str>>>(), "Tree<schema.derive.Tree<string>>"),
        (spelling::<Borrowed<'_, u8>>(), "Borrowed<u8>"),
        (spelling::<Grid<u8, 3>>(), "Grid<u8, 3>"),
        (spelling::<Hashed<u8, std::hash::RandomState>>(), "Hashed<u8>"),
        (spelling::<Projected<std::fs::File>>(), "Projected<u16>"),
        (spelling::<Formatted<u8>>(), "Formatted<list<u8>?>"),
        (spelling::<Id<std::fs::File>>(), "Id"),
        (spelling::<Target<std::fs::File>>(), "Target<File>"),
        (spelling::<Bounded<Vec<u8>>>(), "Bounded<Vec_u8_>"),
        (spelling::<Explicit<u8>>(), "Explicit<u8>"),
        (spelling::<Trie>(), "Trie"),
        (spelling::<Option<Parent>>(), "Node?"),
        (spelling::<Never>(), "Never"),
    ];
    for (name, expected) in names {
        assert_eq!(name, format!("schema.derive.{expected}"));
    }
    assert_eq!(model_of::<(Tree<String>, Tree<Box<str>>)>().types.len(), 1);
}

#[test]
fn two_types_of_one_name_stay_apart() {
    fn add_other(schema: Schema) -> Schema {
        described!(
            struct Twin(String);
        );
        schema.with::<Twin>()
    }
    described!(
        struct Twin(u8);
    );
    let json = add_other(Schema::new().with::<Twin>()).to_json().unwrap();
    let (first, second) = json.split_once(r#""schema.derive.Twin_2": {"#).unwrap();
    assert!(first.contains(r#""type": "u8""#) && second.contains(r#""type": "string""#), "{json}");
}

#[test]
fn a_type_needs_no_unpack_and_may_be_packed() {
    #[derive(Pack, Describe, Default)]
    #[pack(default)]
    #[repr(C, packed)]
    struct Tight(u8, u32);

    #[derive(Pack, Describe)]
    struct Outgoing<'a>(&'a [u16], Tight);

    let json = model_of::<Outgoing<'_>>().to_json();
    assert!(json.contains(r#"{ "name": "0", "type": "list<u16>" }"#), "{json}");
    assert!(
        json.contains(r#"{ "name": "1", "type": "schema.derive.Tight", "missing": "error" }"#),
        "{json}"
    );
}

#[test]
fn a_default_in_the_order_of_a_hash_map_is_computed() {
    described!(
        struct Prices(#[pack(default = HashMap::from([(1, 2), (3, 4)]))] HashMap<u8, u8>);
    );
    assert!(model_of::<Prices>().to_json().contains(r#""missing": "computed""#));
}
