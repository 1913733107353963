//! Checks the rows of `vectors/` through the schema of their Rust types. It has the methods that the library's
//! tests of the same rows call.
//!
//! `vectors.tsv` has the JSON of each row, cut to a length that can be read.

use std::fmt::Debug;

use spanpack::{Describe, ErrorKind, StringEncoding, UnpackOwned};

use crate::cases::{Case, load_path};
use crate::support::{Codec, model_of};

const LONGEST_JSON: usize = 300;

pub struct File {
    name: String,
    unchecked: Vec<Case>,
}

impl File {
    pub fn open(name: &str) -> Self {
        Self { name: name.into(), unchecked: load_path(&format!("../vectors/{name}")) }
    }

    #[track_caller]
    pub fn take(&mut self, name: &str) -> Case {
        self.unchecked.remove(self.unchecked.iter().position(|case| case.name == name).unwrap())
    }

    #[track_caller]
    pub fn value<T: Describe + UnpackOwned + PartialEq + Debug>(&mut self, name: &str, value: T) {
        self.value_by(name, &value, |decoded| assert_eq!(*decoded, value, "{name}"));
    }

    #[track_caller]
    pub fn value_by<T: Describe + UnpackOwned>(
        &mut self,
        name: &str,
        _value: &T,
        judge: impl Fn(&T),
    ) {
        let (case, model) = (self.take(name), model_of::<T>());
        judge(&spanpack::deserialize(&self.round_trip(&case, Codec::of_root(&model))).unwrap());
    }

    /// Checks a row's JSON, and gives the payload that it makes again.
    #[track_caller]
    fn round_trip(&self, case: &Case, mut codec: Codec<'_>) -> Vec<u8> {
        let name = &case.name;
        let json =
            codec.decode(&case.bytes(0xAA)).unwrap_or_else(|fault| panic!("{name}: {fault}"));
        let row = format!("{}\t{name}\t{json:.LONGEST_JSON$}", self.name);
        assert!(include_str!("vectors.tsv").lines().any(|line| line == row), "{row}");
        let bytes = codec.encode(&json).unwrap_or_else(|fault| panic!("{name}: {fault}"));
        assert!(case.check == "read" || bytes == case.bytes(0), "{name}");
        if case.check == "utf16" {
            codec.settings.strings = StringEncoding::Utf16;
            let plain = codec.decode(&bytes).unwrap();
            assert!(
                !plain.contains("$utf") && codec.encode(&plain).unwrap() == bytes,
                "{name}: {plain}"
            );
        }
        (0..bytes.len().min(64))
            .for_each(|len| assert!(codec.decode(&bytes[..len]).is_err(), "{name}, cut to {len}"));
        bytes
    }

    #[track_caller]
    pub fn refused<T: Describe>(&mut self, name: &str, kind: ErrorKind) {
        let (case, model) = (self.take(name), model_of::<T>());
        assert_eq!(
            Codec::of_root(&model).decode(&case.bytes(0xAA)).unwrap_err().kind,
            kind,
            "{name}"
        );
    }

    #[track_caller]
    pub fn finish(self) {
        let names: Vec<_> = self.unchecked.iter().map(|case| &case.name).collect();
        assert!(names.is_empty(), "these cases have no check: {names:?}");
    }
}
