//! Hooks run once each, in order, and can refuse.

use std::cell::RefCell;

use spanpack::{ErrorKind, Pack, Unpack, deserialize, deserialize_in_place, serialize};

use crate::support::hex;
use crate::support::paths::refusal;

thread_local!(static CALLS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

fn note(call: String) {
    CALLS.with_borrow_mut(|calls| calls.push(call));
}

#[derive(Pack, Unpack, Debug, PartialEq)]
#[pack(before_pack = Self::writing, after_pack = Self::written, before_unpack = reading, after_unpack = Self::check)]
struct Level {
    number: u8,
    #[pack(skip)]
    doubled: u16,
}

fn reading() {
    note("reading".into());
}

impl Level {
    fn writing(&self) {
        note(format!("writing {}", self.number));
    }

    fn written(&self) {
        note(format!("written {}", self.number));
    }

    fn check(&mut self) -> Result<(), &'static str> {
        note(format!("read {}", self.number));
        self.doubled = 2 * u16::from(self.number);
        if self.number == 0 { Err("there is no level 0") } else { Ok(()) }
    }
}

#[test]
fn each_runs_once() {
    let levels = vec![Level { number: 1, doubled: 2 }, Level { number: 2, doubled: 4 }];
    let bytes = serialize(&levels).unwrap();
    let mut read: Vec<Level> = deserialize(&bytes).unwrap();
    assert_eq!(read, levels);
    assert_eq!(
        CALLS.take(),
        [
            "writing 1",
            "written 1",
            "writing 2",
            "written 2",
            "reading",
            "read 1",
            "reading",
            "read 2"
        ]
    );
    deserialize_in_place(&mut read, &hex("01 00 00 00 01 05")).unwrap();
    assert_eq!((read[0].doubled, CALLS.take().len()), (10, 2));
}

#[test]
fn the_last_can_reject_the_value() {
    let error = refusal::<(u8, Vec<Level>)>(&hex("09 01 00 00 00 01 00"));
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (ErrorKind::Custom, "there is no level 0, at byte 5, in [0]")
    );
}

#[test]
fn a_default_does_not_slip_past_the_check() {
    #[derive(Unpack)]
    #[pack(transparent, after_unpack = Self::check)]
    struct Positive(u8);

    impl Positive {
        fn check(&mut self) -> Result<(), &'static str> {
            (self.0 > 0).then_some(()).ok_or("not positive")
        }
    }

    #[derive(Unpack)]
    struct Order(#[allow(dead_code)] Vec<Positive>, #[allow(dead_code)] Positive);

    assert_eq!(refusal::<Order>(&hex("01 00 00 00 00")).kind(), ErrorKind::MissingMember);
    assert_eq!(refusal::<Order>(&hex("02 01 00 00 00 00 01")).kind(), ErrorKind::Custom);
}
