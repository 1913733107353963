//! Version-tolerant objects: lengths that lie, and lengths that grow at every level.

use spanpack::bytes::BufMut;
use spanpack::{ErrorKind, Pack, Result, Shape, Unpack, Writer};

use crate::model::length;
use crate::support::hex;
use crate::support::paths::{assert_bytes, assert_decodes, encode, refusal};

#[derive(Pack, Unpack, Debug, PartialEq)]
#[pack(version_tolerant)]
struct Score(u16, String);

#[test]
fn a_member_must_use_exactly_its_length() {
    assert_bytes(&Score(1, String::new()), &hex("02 02 04 01 00 00 00 00 00"));
    for bytes in ["02 03 04 01 00 00 00 00 00 00", "02 01 05 01 00 00 00 00 00"] {
        let error = refusal::<Score>(&hex(bytes));
        assert_eq!(
            (error.kind(), error.offset(), error.path().as_str()),
            (ErrorKind::InvalidLength, Some(3), "Score.0")
        );
    }
    assert_eq!(refusal::<Score>(&hex("02 FF 04 00 00 00 00")).kind(), ErrorKind::InvalidLength);
    assert_eq!(refusal::<Score>(&hex("01 81 FF*8")).kind(), ErrorKind::InvalidValue);
}

#[test]
fn an_absent_member_is_not_read_from_the_next_ones_bytes() {
    assert_decodes(&hex("02 00 09 FE FF FF FF 01 00 00 00 61"), &Score(0, "a".into()));
}

#[derive(Pack, Unpack, Debug, PartialEq)]
#[pack(version_tolerant)]
struct Doll(Vec<u8>, Option<Box<Doll>>, u8);

#[test]
fn lengths_widen_at_every_level() {
    for filling in [0, 300, 40_000] {
        let (mut doll, mut bytes) = (None, vec![0xFF]);
        for level in 0..120 {
            let data = vec![level; if level % 60 == 5 { filling } else { 1 }];
            let member = [&(data.len() as i32).to_le_bytes()[..], &data].concat();
            bytes = [
                vec![3],
                length(member.len()),
                length(bytes.len()),
                vec![1],
                member,
                bytes,
                vec![level],
            ]
            .concat();
            doll = Some(Box::new(Doll(data, doll, level)));
        }
        assert_eq!(encode(&doll), bytes);
        assert_decodes(&bytes, &doll);
    }
}

/// The even ones among its scores, through an iterator that does not know its length.
struct Even(Vec<Score>);

impl Pack for Even {
    const SHAPE: Shape = Shape::COLLECTION;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_iter(self.0.iter().filter(|score| score.0 % 2 == 0))
    }
}

#[test]
fn an_iterator_of_unknown_length_is_counted_afterwards() {
    #[derive(Pack)]
    #[pack(version_tolerant)]
    struct Board(Even);

    let scores = Even((0..4).map(|number| Score(number, "x".repeat(200))).collect());
    let one = |number| format!("02 02 84 D0 00 {number} 00 37 FF FF FF C8 00 00 00 78*200");
    let list = format!("02 00 00 00 {} {}", one("00"), one("02"));
    assert_eq!(encode(&scores), hex(&list));
    assert_eq!(encode(&Board(scores)), hex(&format!("01 84 B2 01 {list}")));
}
