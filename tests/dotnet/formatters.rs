//! The member formatters that do not compress.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use spanpack::ErrorKind::*;
use spanpack::dotnet::{DateTime, TimeSpan};
use spanpack::with::*;
use spanpack::{Options, Pack, Unpack, deserialize, deserialize_in_place, serialize};

use crate::support::hex;
use crate::support::paths::{assert_bytes, assert_decodes, encode, refusal};
use crate::{assert_charged, assert_refused, assert_row, assert_survives_damage, row};

/// Declares types that have the bytes of one formatted member.
macro_rules! members {
    ($($name:ident($type:ty) with $formatter:ty;)*) => {$(
        #[derive(Pack, Unpack, Clone, Debug, PartialEq)]
        #[pack(transparent)]
        struct $name(#[pack(with = $formatter)] $type);
    )*};
}
#[cfg(feature = "brotli")]
pub(crate) use members;

members! {
    Wide(Vec<Box<str>>) with Vec<Utf16>;
    Lossy(String) with LossyText;
    LossyCow(Cow<'static, str>) with NullAsDefault<LossyText>;
    Name(Arc<str>) with Interned;
    Bits(Vec<bool>) with BitPacked;
    Count(i32) with NullAsDefault;
    Note(String) with NullAsDefault;
    Wait(Duration) with Via<TimeSpan>;
    Seen(Option<SystemTime>) with Option<Via<DateTime>>;
}

#[test]
fn utf16_nests_and_reads_both_encodings() {
    let wide = Wide(vec!["😀".into(), "".into()]);
    assert_bytes(&wide, &hex("02 00*3 02 00*3 3D D8 00 DE 00*4"));
    assert_decodes(&encode(&wide.0), &wide);
}

#[test]
fn lossy_text_replaces_what_a_string_refuses() {
    for (bytes, mended) in
        [("FB FF*3 00*4 61 FF E2 82", "a\u{FFFD}\u{FFFD}"), ("02 00*3 00 DE 62 00", "\u{FFFD}b")]
    {
        assert!(refusal::<String>(&hex(bytes)).to_string().contains("LossyText"));
        assert_decodes(&hex(bytes), &Lossy(mended.into()));
        assert_decodes(&hex(bytes), &LossyCow(mended.into()));
    }
    assert_bytes(&Lossy("a".into()), &hex("FE FF*3 01 00*3 61"));
    let damaged = hex("9B FF*3 00*4 FF*100");
    let error = Options::new().with_max_memory(299).deserialize::<Lossy>(&damaged).unwrap_err();
    assert_eq!(error.kind(), MemoryLimit);
}

fn intern(text: &str) -> Arc<str> {
    deserialize::<Name>(&serialize(text).unwrap()).unwrap().0
}

#[test]
fn interned_strings_are_shared_across_decodes_and_encodings() {
    let sword = intern("é");
    assert!(Arc::ptr_eq(&sword, &deserialize::<Name>(&hex("01 00*3 E9 00")).unwrap().0));
    // Strings that nothing holds make way, and those in use stay.
    (0..10_000).for_each(|number| drop(intern(&number.to_string())));
    assert!(Arc::ptr_eq(&sword, &intern("é")));
    assert_charged(&Name("a".repeat(100).into()), 120);
}

#[test]
fn the_table_of_interned_strings_is_bounded() {
    let held: Vec<_> = (0..20_000).map(|number| intern(&number.to_string())).collect();
    let remembered = held.iter().filter(|text| Arc::strong_count(text) > 1).count();
    assert!((1..=4096).contains(&remembered), "{remembered}");
    assert_eq!(Arc::strong_count(&intern(&"a".repeat(257))), 1);
}

#[test]
fn each_packed_bit_has_its_place() {
    for index in 0..70 {
        let bytes = [&70u32.to_le_bytes()[..], &(1u128 << index).to_le_bytes()[..12]].concat();
        assert_bytes(&Bits((0..70).map(|at| at == index).collect()), &bytes);
    }
    assert_decodes(&hex("02 00*3 FF*4"), &Bits(vec![true; 2]));
    assert_refused::<Bits>("FF FF FF 7F 00*4", UnexpectedEnd);
    assert_refused::<Bits>("FE FF*3", InvalidLength);
    assert_charged(&Bits(vec![true; 640]), 640);
}

#[test]
fn null_reads_as_the_default() {
    assert_bytes(&Count(7), &hex("01 00*3 07 00*3"));
    assert_decodes(&hex("00 AA*7"), &Count(0));
    assert_bytes(&Note(String::new()), &[0; 4]);
    let mut note = Note("old".into());
    deserialize_in_place(&mut note, &[0xFF; 4]).unwrap();
    assert_eq!(note.0, "");
}

#[test]
fn a_member_takes_the_bytes_of_another_type() {
    assert_row("date_time_option", Seen(Some(UNIX_EPOCH)));
    assert_eq!(refusal::<Wait>(&row("time_span_negative", 0)).kind(), InvalidValue);
    assert_eq!(serialize(&Wait(Duration::MAX)).unwrap_err().kind(), InvalidValue);
}

#[test]
fn an_iterator_is_written_as_a_list() {
    #[derive(Pack)]
    struct Nearby<I>(#[pack(with = Option<Iterated>)] Option<I>, u8);

    let even = Nearby(Some((1..6u16).filter(|id| id % 2 == 0)), 9);
    assert_eq!(encode(&even), hex("02 02 00*3 02 00 04 00 09"));
}

#[test]
fn damage_gets_the_same_verdict_on_every_path() {
    let all = (
        Lossy("aé".into()),
        Name("b".into()),
        Bits(vec![true; 33]),
        Count(1),
        Wait(Duration::ZERO),
    );
    for options in [Options::new(), Options::new().with_max_memory(90)] {
        assert_survives_damage::<(Lossy, Name, Bits, Count, Wait)>(&options, &encode(&all));
    }
}

#[test]
fn a_formatter_reaches_into_any_container() {
    use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
    use std::rc::Rc;

    use spanpack::with::{NullAsDefault, Plain, Utf16};

    use crate::support::hex;
    use crate::support::paths::{assert_bytes, assert_decodes};

    members! {
        Sorted(BTreeMap<u8, String>) with BTreeMap<Plain, NullAsDefault>;
        Hashed(HashMap<String, u8>) with HashMap<Utf16, Plain>;
        Raw(BTreeMap<u8, u16>) with BTreeMap<Plain, Plain>;
        Ordered(BTreeSet<String>) with BTreeSet<Utf16>;
        Unordered(HashSet<String>) with HashSet<Utf16>;
        Queue(VecDeque<String>) with VecDeque<Utf16>;
        Nodes(LinkedList<String>) with LinkedList<Utf16>;
        Slice(Box<[String]>) with Box<[Utf16]>;
        Array([String; 2]) with [Utf16; 2];
        Boxed(Option<Box<String>>) with Option<Box<Utf16>>;
        Shared(Rc<String>) with Rc<Utf16>;
    }
    const A: &str = "01 00*3 61 00";
    let (a, one) = (|| String::from("a"), hex(&format!("01 00*3 {A}")));
    assert_decodes(
        &hex(&format!("02 00*3 07 {A} 08 FF*4")),
        &Sorted([(7, a()), (8, "".into())].into()),
    );
    assert_bytes(&Sorted([(7, "".into())].into()), &hex("01 00*3 07 00*4"));
    assert_bytes(&Hashed([(a(), 7)].into()), &[&one[..], &[7]].concat());
    assert_bytes(&Raw([(7, 9)].into()), &hex("01 00*3 07 .. 09 00"));
    assert_bytes(&Ordered([a()].into()), &one);
    assert_bytes(&Unordered([a()].into()), &one);
    assert_bytes(&Queue([a()].into()), &one);
    assert_bytes(&Nodes([a()].into()), &one);
    assert_bytes(&Slice([a()].into()), &one);
    assert_bytes(&Array([a(), a()]), &hex(&format!("{A} {A}")));
    assert_bytes(&Boxed(Some(a().into())), &hex(A));
    assert_bytes(&Boxed(None), &hex("FF*4"));
    assert_bytes(&Shared(a().into()), &hex(A));
}
