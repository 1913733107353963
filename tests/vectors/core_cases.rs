//! `core.tsv`.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};

use spanpack::ErrorKind::*;

use crate::file::File;
use crate::twins::*;

#[test]
fn core_tsv() {
    let mut file = File::open("core.tsv");
    for part in [numbers, strings, structs, options, tuples, lists, maps, objects, unions] {
        part(&mut file);
    }
    file.finish();
}

fn numbers(file: &mut File) {
    file.value("bool_true", true);
    file.value("bool_any_nonzero", true);
    file.value("u8", 200u8);
    file.value("i8", i8::MIN);
    file.value("u16", 0xBEEFu16);
    file.value("i16", -2i16);
    file.value("u32", u32::MAX);
    file.value("i32", i32::MIN);
    file.value("u64", 0x0102_0304_0506_0708u64);
    file.value("i64", i64::MIN);
    file.value("u128", (1u128 << 64) + 2);
    file.value("i128", -2i128);
    file.value("usize", 300usize);
    file.value("f32", 1.5f32);
    file.value_by("f32_negative_zero", &-0.0f32, |read| assert_eq!(read.to_bits(), 1 << 31));
    file.value("f64", -2.25f64);
    let nan = 0x7FF8_0000_0000_0123;
    file.value_by("f64_nan_keeps_bits", &f64::from_bits(nan), |read| {
        assert_eq!(read.to_bits(), nan)
    });
    file.value("char", '😀');
    file.value("enum_int", Team::Blue);
    file.value("enum_byte", Tiny::High);
    file.value("enum_long", Wide::Below);
    file.refused::<i64>("i64_cut", UnexpectedEnd);
}

fn strings(file: &mut File) {
    file.value("string_null", None::<String>);
    file.value("string_empty", text(""));
    file.value("string_ascii", text("John"));
    file.value("string_nul", text("a\0b"));
    file.value("string_two_byte", text("Grüße"));
    file.value("string_three_byte", text("こんにちは"));
    file.value("string_four_byte", text("a😀b"));
    file.value("string_long_ascii", "x".repeat(70000));
    file.value("string_late_accent", "x".repeat(100) + "é");
    file.value(
        "string_long_mixed",
        text("Привет, мир! 你好，世界！ Hello, world! 🌍🌎🌏 γειά σου κόσμε"),
    );
    file.value("utf16_null", None::<String>);
    file.value("utf16_empty", text(""));
    file.value("utf16_mixed", text("aé世😀"));
    file.value("utf16_member", person(40, "Jo"));
    file.value("string_unknown_units", text("é"));
    file.value("string_zero_units", text("é"));
    file.refused::<String>("string_invalid_utf8", InvalidText);
    file.refused::<String>("string_cut", UnexpectedEnd);
}

fn structs(file: &mut File) {
    file.value("struct_pod", Vec3(1.0, 2.0, 3.0));
    file.value("struct_padded", Padded(1, 2, 3));
    file.value("struct_nested", Nested(true, Padded(1, 2, 3), Tiny::High, Some(4)));
    file.value("struct_odd", Odd(1, 2, 3));
    file.value("struct_u128", Huge(1, 2));
    file.value("struct_empty", Nothing);
    file.value("struct_inline_array", Belt(1, [2, 3, 4]));
    file.value("struct_with_tuple", WithTuple(1, (2, 3)));
}

fn options(file: &mut File) {
    file.value("option_bool", Some(false));
    file.value("option_u8", Some(7u8));
    file.value("option_i16", Some(7i16));
    file.value("option_i32", Some(7i32));
    file.value("option_i32_none", None::<i32>);
    file.value("option_f32_zero", Some(0f32));
    file.value("option_i64", Some(7i64));
    file.value("option_f64_none", None::<f64>);
    file.value("option_i128", Some(7i128));
    file.value("option_enum", Some(Tiny::Low));
    file.value("option_pod", Some(Vec3(1.0, 2.0, 3.0)));
    file.value("option_odd", Some(Odd(1, 2, 3)));
    file.value("option_padded", Some(Padded(1, 2, 3)));
    file.value("option_padded_none", None::<Padded>);
    file.value("option_tuple", Some((1u8, 2i32)));
    file.value("option_mixed_tuple", Some((1u8, text("a"))));
    file.value("option_mixed_tuple_none", None::<(u8, String)>);
    file.value("option_in_list", vec![Some(1i16), None, Some(3)]);
}

fn tuples(file: &mut File) {
    file.value("tuple_one", (1i16,));
    file.value("tuple_same", (1, 2));
    file.value("tuple_reordered", (1u8, 2));
    file.value("tuple_three_sizes", (1u8, 2i64, 3i16));
    file.value("tuple_ties", (1i16, 2f32, 3u16, 4));
    file.value("tuple_three_bytes", (1u8, 2u8, 3u8));
    file.value("tuple_three_shorts", (1i16, 2i16, 3i16));
    file.value("tuple_three_ints", (1, 2, 3));
    file.value("tuple_five_shorts", (1i16, 2i16, 3i16, 4i16, 5i16));
    file.value("tuple_enum", (Tiny::Low, Team::Blue));
    file.value("tuple_char", ('a', 2u8));
    file.value("tuple_u128", (1u128, 2u8));
    file.value("tuple_struct_and_int", (Cell(1, 2), 3));
    file.value("tuple_odd_and_byte", (Odd(1, 2, 3), 4u8));
    file.value("tuple_two_structs", (Odd(1, 2, 3), Cell(4, 5)));
    file.value("tuple_three_odds", (Odd(1, 2, 3), Odd(4, 5, 6), Odd(7, 8, 9)));
    file.value("tuple_option", (Some(1), 2u8));
    file.value("tuple_nested", (1u8, (2u8, 3), 4i16));
    file.value("tuple_small_nested", (1u8, (2u8, 3u8, 4u8)));
    file.value("tuple_small_structs", (Odd(1, 2, 3), Odd(4, 5, 6)));
    file.value("tuple_nine", (1u8, 2, 3u8, 4, 5u8, 6, 7u8, 8u8, 9));
    file.value("tuple_mixed", (1u8, text("a"), 2i64));
    file.value("tuple_mixed_nine", (text("a"), 2, 3, 4, 5, 6, 7, 8u8, 9));
    file.value("tuple_in_array", vec![(1u8, 2), (3, 4)]);
}

fn lists(file: &mut File) {
    file.value("list_null", None::<Vec<i32>>);
    file.value("list_empty", Vec::<i32>::new());
    file.value("list_bytes", vec![1u8, 2, 3]);
    file.value("list_bools", vec![true, false, true]);
    file.value("list_i32", vec![1, -2, 3]);
    file.value("list_enums", vec![Tiny::High, Tiny::Low]);
    file.value("list_pods", vec![Vec3(1.0, 2.0, 3.0), Vec3(4.0, 5.0, 6.0)]);
    file.value("list_padded", vec![Padded(1, 2, 3), Padded(4, 5, 6)]);
    file.value("list_empty_structs", vec![Nothing; 3]);
    file.value("list_strings", vec![Some(text("a")), None, Some(text(""))]);
    file.value("list_objects", vec![Some(person(1, "a")), None]);
    file.value("list_jagged", vec![Some(vec![1]), None, Some(vec![])]);
    file.value("queue", VecDeque::from([1i16, 2, 3]));
    file.value("stack_bottom_first", vec![1i16, 2, 3]);
    file.value("linked_list", LinkedList::from([text("a"), text("b")]));
    file.value("sorted_set", BTreeSet::from([3, -1, 2]));
    file.value("hash_set", HashSet::from([text("b"), text("a")]));
    file.value("set_drops_duplicates", HashSet::from([1, 2]));
    file.refused::<Vec<i32>>("list_negative_count", InvalidLength);
    file.refused::<Vec<String>>("list_count_past_end", UnexpectedEnd);
}

fn maps(file: &mut File) {
    file.value("map_null", None::<HashMap<i32, i32>>);
    file.value("map_i32_i32", BTreeMap::from([(1, 2), (3, 4)]));
    file.value("map_u8_i32", BTreeMap::from([(1u8, 2), (3, 4)]));
    file.value("map_i32_i64", BTreeMap::from([(1, 2i64), (3, 4)]));
    file.value("map_i64_u8", BTreeMap::from([(1i64, 2u8), (3, 4)]));
    file.value("map_enum_pod", BTreeMap::from([(Tiny::Low, Vec3(1.0, 2.0, 3.0))]));
    file.value("map_u8_option", BTreeMap::from([(1u8, Some(2)), (3, None)]));
    file.value("map_tuple_key", HashMap::from([((1, 2, 3), 4)]));
    file.value("map_u8_string", BTreeMap::from([(1u8, Some(text("a"))), (2, None)]));
    file.value("map_string_option", BTreeMap::from([(text("a"), Some(1i64)), (text("b"), None)]));
    file.value("map_of_lists", HashMap::from([(1, vec![person(2, "a")])]));
    file.refused::<HashMap<u8, u8>>("map_duplicate_key", DuplicateKey);
}

fn objects(file: &mut File) {
    file.value("object", person(40, "John"));
    file.value("object_null", None::<Person>);
    file.value("object_empty", Empty);
    file.value("object_is_not_padded", Numbers(1, 2, 3));
    file.value("object_explicit_order", Pet { name: text("Rex"), legs: 4 });
    file.value("object_generic", Boxed(Boxed(Some(7))));
    file.value(
        "object_recursive",
        Tree(1, vec![Tree(2, vec![], None)], Some(Box::new(Tree(3, vec![], None)))),
    );
    let player = Player {
        id: 7,
        name: text("Zoë"),
        team: Team::Green,
        position: Vec3(1.0, 2.0, 3.0),
        target: None,
        items: vec![Padded(1, 2, 3)],
        stats: BTreeMap::from([(text("hp"), 90)]),
        owner: Person(40, None),
        pair: (5, 6),
        last: Message::Chat(Chat(text("hi"))),
    };
    file.value("object_player", player);
    file.value("object_fewer_members", PersonV2(40, text("Jo"), 0, None, None));
    file.refused::<Person>("object_more_members", InvalidHeader);
    file.refused::<Person>("object_reserved_header", InvalidHeader);
}

fn unions(file: &mut File) {
    file.value("union_null", None::<Message>);
    file.value("union_empty_case", Message::Ping);
    file.value("union_tag_1", Message::Chat(Chat(text("hi"))));
    file.value("union_tag_249", Message::Move { id: 7, to: Vec3(1.0, 2.0, 3.0) });
    file.value(
        "union_tag_250",
        Message::Batch(vec![Some(Message::Ping), None, Some(Message::Kick(3))]),
    );
    file.value("union_tag_65535", Message::Kick(3));
    file.value("union_small_tag_in_wide_form", Message::Ping);
    file.refused::<Message>("union_unknown_tag", UnknownVariant);
}
