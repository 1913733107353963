//! Ordinary messages take the fast path, which agrees with the general one.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::fmt::Debug;
use std::net::IpAddr;
use std::rc::Rc;
use std::sync::Arc;

use spanpack::__private::{deserialize_fast, serialize_fast};
use spanpack::bytes::Bytes;
use spanpack::with::{BitPacked, Interned, LossyText, NullAsDefault, Utf16, Via};
use spanpack::{ErrorKind, Options, Pack, StringEncoding, Unpack, UnpackOwned};
use spanpack::{deserialize, serialize};

use crate::support::hex;
use crate::support::paths::{assert_decodes, decode_all, encode_with};

const UTF16: Options = Options::new().with_string_encoding(StringEncoding::Utf16);

fn fast_bytes<T: Pack>(options: &Options, value: &T) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(1 << 16);
    serialize_fast(options, &mut bytes, value).map(|_| bytes)
}

#[track_caller]
fn assert_read_fast<T: UnpackOwned + PartialEq + Debug + Clone>(bytes: &[u8], value: &T) {
    assert_decodes(bytes, value);
    assert_eq!(deserialize_fast(&Options::new(), None, bytes).as_ref(), Some(value));
}

/// Sinks and sources in pieces of one byte leave the fast path nothing, so they are the reference.
#[track_caller]
fn assert_fast<T: Pack + UnpackOwned + PartialEq + Debug + Clone>(value: T) {
    for options in [Options::new(), UTF16] {
        let bytes = encode_with(&options, &value);
        assert_eq!(fast_bytes(&options, &value).as_ref(), Some(&bytes));
        assert_read_fast(&bytes, &value);
    }
}

#[track_caller]
fn assert_fast_in_place_too<T: Pack + UnpackOwned + PartialEq + Debug + Clone>(values: &[T]) {
    for value in values {
        assert_fast(value.clone());
        for old in values {
            let read =
                deserialize_fast(&Options::new(), Some(old.clone()), &serialize(value).unwrap());
            assert_eq!(read.as_ref(), Some(value));
        }
    }
}

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
struct Item {
    id: u32,
    label: Option<String>,
    effects: Vec<Effect>,
}

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
enum Effect {
    Cursed,
    Aura {
        name: String,
        radius: f32,
    },
    Twice(Box<Effect>),
    #[pack(tag = 300)]
    Grants(Vec<Item>),
}

fn item() -> Item {
    let aura = Effect::Aura { name: "frost ❄".into(), radius: 2.5 };
    let ring = Item { id: 2, label: None, effects: vec![Effect::Cursed] };
    let effects = vec![Effect::Twice(aura.into()), Effect::Grants(vec![ring]), Effect::Cursed];
    Item { id: 1, label: Some("sword".into()), effects }
}

fn words(text: &str) -> Vec<String> {
    text.split(' ').map(String::from).collect()
}

#[test]
fn nested_lists_unions_and_pointers() {
    assert_fast_in_place_too(&[item(), Item { id: 0, label: None, effects: vec![] }]);
    assert_fast_in_place_too(&item().effects);
    assert_fast_in_place_too(&[
        vec![words("a bb"), vec![], words(" é")],
        vec![words(&"long".repeat(900))],
    ]);
    assert_fast_in_place_too(&[(
        Rc::new(item()),
        Arc::<str>::from("shared"),
        Bytes::from(vec![7; 100]),
    )]);
    assert_fast_in_place_too(&[Ok(item()), Err("no such item".to_owned())]);
    assert_fast_in_place_too(&[IpAddr::from([10, 0, 0, 1]), IpAddr::from([1u16; 8])]);
}

#[test]
fn maps_and_sets() {
    assert_fast_in_place_too(&[HashMap::from([(1u8, 2u64), (3, 4)]), HashMap::from([(3, 5)])]);
    assert_fast_in_place_too(&[HashSet::from([1u16, 2]), HashSet::new()]);
    assert_fast(HashMap::from([("bag".to_owned(), vec![item()])]));
    assert_fast(BTreeMap::from([(1u32, item()), (2, item())]));
    assert_fast((BTreeSet::from_iter(words("a b")), VecDeque::from([item()])));
    assert_fast((1u8, 2u8, 3u8, 4u8, 5u8, 6u8, 7u8, 8u16, LinkedList::from([item()])));
}

#[derive(Pack, Unpack, Clone, Debug, Default, PartialEq)]
struct Formatted {
    #[pack(with = NullAsDefault)]
    name: String,
    #[pack(with = NullAsDefault)]
    level: u16,
    #[pack(with = NullAsDefault<Vec<NullAsDefault>>)]
    titles: Vec<String>,
    #[pack(with = Option<Utf16>)]
    motto: Option<String>,
    #[pack(with = LossyText)]
    chat: String,
    #[pack(with = BitPacked)]
    fog: Vec<bool>,
    #[pack(with = Via<u64>)]
    gold: u32,
}

fn formatted() -> Formatted {
    Formatted {
        name: "Ann".into(),
        level: 7,
        titles: words("the bold"),
        motto: Some("勝つ".into()),
        chat: "gg".into(),
        fog: [true, false, true].repeat(15),
        gold: 500,
    }
}

#[test]
fn formatters() {
    assert_fast_in_place_too(&[formatted(), Formatted::default()]);
    let nulls = hex("07 FF*4 00*4 01 00*3 FF*4 FF*4 00*4 00*4 00*8");
    let expected = Formatted { titles: words(""), ..Formatted::default() };
    assert_read_fast(&nulls, &expected);
    assert_eq!(deserialize_fast(&Options::new(), Some(formatted()), &nulls), Some(expected));
}

#[test]
fn borrowed_and_interned_members() {
    #[derive(Pack, Unpack, Debug, PartialEq)]
    struct View<'a>(Vec<&'a str>, #[pack(borrow)] Cow<'a, [u8]>, #[pack(with = Interned)] Arc<str>);

    let long = "x".repeat(49);
    let view =
        View(vec!["", "é", "a", &long[..48], &long, "z"], Cow::Borrowed(&[1, 2]), "name".into());
    let bytes = fast_bytes(&Options::new(), &view).unwrap();
    assert_eq!(bytes, encode_with(&Options::new(), &view));
    assert_eq!(deserialize_fast(&Options::new(), None, &bytes), Some(view));
}

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
#[pack(version_tolerant)]
struct Newer {
    #[pack(order = 0)]
    name: String,
    #[pack(order = 1)]
    items: Vec<Item>,
    #[pack(order = 3, default = seven)]
    level: u8,
    #[pack(order = 4)]
    inner: Option<Box<Newer>>,
}

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
#[pack(version_tolerant)]
struct Older {
    #[pack(order = 1)]
    items: Vec<Item>,
}

fn seven() -> u8 {
    7
}

fn newer(name_len: usize, inner: Option<Newer>) -> Newer {
    Newer {
        name: "n".repeat(name_len),
        items: vec![item(); 3],
        level: 9,
        inner: inner.map(Box::new),
    }
}

#[test]
fn version_tolerant_objects_of_any_version() {
    let sizes = [0, 119, 120, 3000];
    assert_fast_in_place_too(&sizes.map(|len| newer(len, Some(newer(len, None)))));
    let older = Older { items: vec![item(); 3] };
    assert_read_fast(&serialize(&newer(500, Some(newer(1, None)))).unwrap(), &older);
    assert_read_fast(&serialize(&older).unwrap(), &Newer { level: 7, ..newer(0, None) });
}

#[test]
fn a_hook_does_not_run_where_the_value_may_be_started_again() {
    #[derive(Pack, Unpack, Clone, Debug, PartialEq)]
    #[pack(before_pack = Self::touch, after_unpack = Self::touch)]
    struct Checked(u8);

    impl Checked {
        fn touch(&self) {}
    }

    #[derive(Pack, Unpack, Clone, Debug, PartialEq)]
    enum Request {
        Ping(u8),
        Buy(Checked),
        BuyAll(Vec<Checked>),
    }

    assert_fast(Request::Ping(1));
    for request in [Request::Buy(Checked(1)), Request::BuyAll(vec![Checked(1)])] {
        assert_eq!(fast_bytes(&Options::new(), &request), None);
        assert_eq!(
            deserialize_fast::<Request>(&Options::new(), None, &serialize(&request).unwrap()),
            None
        );
    }
}

#[test]
fn the_hook_of_a_missing_members_default_runs_once() {
    #[derive(Unpack)]
    #[pack(value_type, after_unpack = Self::count)]
    struct Hooked(u8);

    impl Hooked {
        fn count(&mut self) {
            HOOKS.set(HOOKS.get() + 1 + usize::from(self.0));
        }
    }

    #[derive(Unpack)]
    #[pack(value_type)]
    struct Holder(Hooked);

    #[derive(Unpack)]
    #[pack(version_tolerant)]
    #[allow(clippy::vec_box, reason = "the boxes are what is tested")]
    struct Lacking(#[pack(order = 0)] Box<Holder>, #[pack(order = 1)] Vec<Box<(u8, u8)>>);

    HOOKS.set(0);
    let Lacking(holder, list) = deserialize(&hex("02 00 06 01 00*3 01 07")).unwrap();
    assert_eq!((HOOKS.get(), holder.0.0, list[0].1), (1, 0, 7));
}

#[test]
fn a_case_of_result_that_has_no_fast_path_is_left_to_the_general_one() {
    #[derive(Pack, Unpack, Clone, Copy)]
    struct Maybe(Option<u8>, Result<u8, u8>);

    let bytes = serialize(&Ok::<_, u8>([Maybe(None, Ok(1)); 9000])).unwrap();
    let fast = deserialize_fast::<Result<[Maybe; 9000], u8>>(&Options::new(), None, &bytes);
    assert!(fast.is_none());
}

#[test]
fn the_limits_fall_at_the_same_place_on_both_paths() {
    type Message = (Newer, Formatted, HashMap<u8, Rc<Item>>, BTreeSet<String>);
    let value: Message = (
        newer(200, Some(newer(1, None))),
        formatted(),
        [(1, item().into())].into(),
        BTreeSet::from_iter(words("a b")),
    );
    for bytes in [serialize(&value).unwrap(), UTF16.serialize(&value).unwrap()] {
        let passes = |options: Options| decode_all::<Message>(&options, &bytes).is_ok();
        let limits = Vec::from_iter(0..1 << 14);
        let least_memory =
            limits.partition_point(|&limit| !passes(Options::new().with_max_memory(limit)));
        // `decode_all` has compared the paths on both sides of it, and the fast one has no margin.
        let is_fast = |limit| {
            deserialize_fast::<Message>(&Options::new().with_max_memory(limit), None, &bytes)
                .is_some()
        };
        assert_eq!([is_fast(least_memory - 1), is_fast(least_memory)], [false, true]);
        for levels in 0..12 {
            let options = Options::new().with_max_depth(levels);
            assert_eq!(
                [passes(options.clone()), options.serialize(&value).is_ok()],
                [levels >= 6; 2]
            );
        }
    }
}

#[test]
fn the_limit_on_stack_holds_on_the_fast_path() {
    let deep = (0..12).fold(Effect::Cursed, |inner, _| Effect::Twice(inner.into()));
    assert_fast(deep.clone());
    let tight = Options::new().with_max_stack(256);
    assert_eq!(tight.serialize(&deep).unwrap_err().kind(), ErrorKind::DepthLimit);
    assert_eq!(
        tight.deserialize::<Effect>(&serialize(&deep).unwrap()).unwrap_err().kind(),
        ErrorKind::DepthLimit
    );
}

thread_local!(static HOOKS: Cell<usize> = const { Cell::new(0) });
