//! Data with a twist that could cost it the fast path, against the same data without the twist.

use std::collections::HashMap;

use spanpack::{Options, Pack, UnpackOwned};

use super::one_value::{decode, encode, encode_to_new_linked_buffer, in_place};
use crate::data::twists::*;
use crate::race::Race;

/// The cost of a byte should not jump as a blob or an object passes this size.
const LONG: usize = 32 << 10;

pub(super) fn races() -> Vec<Race<'static>> {
    let mut races = vec![
        older_client("decode older objects with text", players(), Player::older),
        older_client("decode older objects of numbers", units(), Unit::older),
    ];
    races.extend(hooks());
    races.extend(long_blob());
    races.extend([late_map(), large_tree()]);
    races
}

fn twist<P, T>(
    job: &str,
    plain: impl FnMut() -> P + 'static,
    twisted: impl FnMut() -> T + 'static,
) -> Race<'static> {
    Race::new(format!("twist {job}")).spanpack("plain", plain).spanpack("twisted", twisted)
}

fn older_client<T, Older>(job: &str, list: Vec<T>, older: fn(T) -> (Older, T)) -> Race<'static>
where
    T: 'static + Clone + PartialEq + Pack + UnpackOwned,
    Older: 'static + Pack,
{
    let (sent, expected): (Vec<_>, Vec<_>) = list.iter().cloned().map(older).unzip();
    twist(job, decode(&list, &list), decode(&sent, &expected))
}

/// The same value in a type that has the same bytes.
fn twin_of<Twin: Pack + UnpackOwned>(value: &impl Pack) -> Twin {
    let bytes = spanpack::serialize(value).unwrap();
    let twin = spanpack::deserialize(&bytes).unwrap();
    assert!(spanpack::serialize(&twin).unwrap() == bytes);
    twin
}

fn hooks() -> [Race<'static>; 3] {
    let (each, late) = (stacks(), after_players(stacks()[..1].to_vec()));
    let each_checked: Vec<CheckedAfterUnpack> = twin_of(&each);
    let late_after_unpack: AfterPlayers<Vec<CheckedAfterUnpack>> = twin_of(&late);
    let late_before_pack: AfterPlayers<Vec<CheckedBeforePack>> = twin_of(&late);
    [
        twist("decode a hook on each element", decode(&each, &each), decode(&each, &each_checked)),
        twist("decode one late hook", decode(&late, &late), decode(&late, &late_after_unpack)),
        twist(
            "encode one late hook",
            encode(Options::new(), late),
            encode(Options::new(), late_before_pack),
        ),
    ]
}

fn long_blob() -> [Race<'static>; 3] {
    let [under, over] = [LONG - 64, LONG + 64].map(enveloped_blob);
    let reusing = |blob: &EnvelopedBlob| encode(Options::new(), blob.clone());
    [
        twist("decode a late long blob", decode(&under, &under), decode(&over, &over)),
        twist("encode a late long blob", reusing(&under), reusing(&over)),
        twist(
            "encode anew a late long blob",
            encode_to_new_linked_buffer(under),
            encode_to_new_linked_buffer(over),
        ),
    ]
}

fn late_map() -> Race<'static> {
    let rival = |map: HashMap<String, u32>| in_place(Options::new(), after_players(map));
    twist(
        "in-place a late map with one key",
        rival(HashMap::new()),
        rival([("round".into(), 3)].into()),
    )
}

/// Each tree is encoded until a run has covered the same number of nodes, so times are for a node.
fn large_tree() -> Race<'static> {
    const NODES_IN_A_RUN: u32 = 42_000;
    let rival = |nodes: u32, is_long: bool| {
        let tree = tree(nodes);
        assert_eq!(spanpack::serialize(&tree).unwrap().len() > LONG, is_long);
        assert_eq!(NODES_IN_A_RUN % nodes, 0);
        let mut encode = encode(Options::new(), tree);
        move || (0..NODES_IN_A_RUN / nodes).for_each(|_| encode())
    };
    twist("encode a node of a large tree", rival(2000, false), rival(2100, true))
        .of_items(NODES_IN_A_RUN as usize)
}
