//! Decoding in place gives what a fresh decode gives, in the old allocations.

use std::collections::{BTreeMap, HashMap, HashSet, LinkedList, VecDeque};
use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use spanpack::{
    Pack, Unpack, deserialize, deserialize_buf_in_place, deserialize_in_place, serialize,
};

use crate::support::hex;
use crate::support::segments::Segments;

#[derive(Pack, Unpack, Debug, PartialEq)]
enum Shape {
    Named(String),
    Empty,
}

#[derive(Pack, Unpack, Debug, PartialEq)]
struct World {
    lists: Vec<Vec<String>>,
    by_name: HashMap<String, Vec<u32>>,
    by_id: BTreeMap<u16, Option<Box<Shape>>>,
    queue: VecDeque<(u8, String)>,
    chain: LinkedList<Rc<String>>,
    outcome: Result<String, u8>,
    #[pack(skip)]
    cache: u8,
}

fn world(text: &str) -> World {
    World {
        lists: vec![vec![text.into()]],
        by_name: [("a".into(), vec![1; text.len()]), ("b".into(), vec![])].into(),
        by_id: [(1, Some(Box::new(Shape::Named(text.into())))), (2, Some(Box::new(Shape::Empty)))]
            .into(),
        queue: [(1, text.into())].into(),
        chain: [Rc::new(text.into())].into(),
        outcome: Ok(text.into()),
        cache: 0,
    }
}

/// An allocation that was freed could come back at the same address, but not with its old capacity.
fn capacities(world: &World) -> [usize; 6] {
    let Some(Shape::Named(name)) = world.by_id[&1].as_deref() else { panic!("{world:?}") };
    let texts = [
        &world.lists[0][0],
        name,
        &world.queue[0].1,
        world.chain.front().unwrap(),
        world.outcome.as_ref().unwrap(),
    ];
    let [a, b, c, d, e] = texts.map(String::capacity);
    [a, b, c, d, e, world.by_name["a"].capacity()]
}

#[test]
fn allocations_are_reused_at_every_depth() {
    let bytes = serialize(&world("new")).unwrap();
    let [mut from_slice, mut from_segments] =
        [(); 2].map(|()| World { cache: 9, ..world(&"old".repeat(20)) });
    deserialize_in_place(&mut from_slice, &bytes).unwrap();
    deserialize_buf_in_place(&mut from_segments, &mut Segments::of_size(&bytes, 3)).unwrap();
    for read in [from_slice, from_segments] {
        assert_eq!((capacities(&read), read), ([60; 6], world("new")));
    }
}

#[test]
fn nothing_survives_in_a_member_that_the_data_lacks() {
    #[derive(Unpack, Debug, PartialEq)]
    struct Profile(u8, String, Option<u8>);

    let mut profile = Profile(1, "secret".into(), Some(2));
    deserialize_in_place(&mut profile, &hex("01 07")).unwrap();
    assert_eq!(profile, Profile(7, String::new(), None));
}

#[test]
fn a_key_that_is_equal_but_not_identical_is_replaced() {
    #[derive(Pack, Unpack, Debug, Eq)]
    #[pack(transparent)]
    struct Nick(String);

    impl PartialEq for Nick {
        fn eq(&self, other: &Self) -> bool {
            self.0.eq_ignore_ascii_case(&other.0)
        }
    }

    impl std::hash::Hash for Nick {
        fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
            self.0.to_ascii_lowercase().hash(hasher);
        }
    }

    let mut map = HashMap::from([(Nick("ANN".into()), String::with_capacity(60))]);
    deserialize_in_place(&mut map, &serialize(&[("ann", "x")][..]).unwrap()).unwrap();
    let (key, value) = map.iter().next().unwrap();
    assert_eq!((key.0.as_str(), value.as_str(), value.capacity()), ("ann", "x", 60));
}

#[test]
fn another_owner_keeps_its_value() {
    let other = Rc::new("old".to_owned());
    let mut mine = other.clone();
    deserialize_in_place(&mut mine, &serialize("new").unwrap()).unwrap();
    assert_eq!((mine.as_str(), other.as_str()), ("new", "old"));
}

fn same_verdict<T: spanpack::UnpackOwned + PartialEq + std::fmt::Debug>(
    mut dirty: T,
    bytes: &[u8],
) {
    let in_place = deserialize_in_place(&mut dirty, bytes).map(|()| dirty);
    assert_eq!(
        in_place.map_err(|error| error.to_string()),
        deserialize::<T>(bytes).map_err(|error| error.to_string())
    );
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn maps_gain_lose_and_repeat_keys_as_fresh_ones_do(
        old in prop::collection::vec(("[a-h]{1,2}", "[a-z]{0,9}"), 0..60),
        new in prop::collection::vec(("[a-h]{1,2}", "[a-z]{0,9}"), 0..16),
        cut in prop_oneof![3 => Just(0), 1 => 0..9usize],
    ) {
        let bytes = serialize(&new).unwrap();
        let bytes = &bytes[..bytes.len().saturating_sub(cut)];
        same_verdict(HashMap::<_, _>::from_iter(old.clone()), bytes);
        same_verdict(BTreeMap::from_iter(old.clone()), bytes);
        same_verdict(HashSet::<_>::from_iter(old.clone()), bytes);
        same_verdict(std::collections::BTreeSet::from_iter(old.clone()), bytes);
        same_verdict(LinkedList::from_iter(old), bytes);
    }
}
