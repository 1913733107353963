//! Runs the check that a row of a file asks for, and fails if a row was left out.

use std::fmt::Debug;

use spanpack::{ErrorKind, Options, Pack, StringEncoding, UnpackOwned};

use crate::support::cases::{Case, load};
use crate::support::paths::{assert_no_prefix_decodes, decode_all, encode_with, refusal};

pub struct File {
    unchecked: Vec<Case>,
}

impl File {
    pub fn open(name: &str) -> Self {
        Self { unchecked: load(name) }
    }

    /// Takes a row, which must not have been checked yet.
    #[track_caller]
    pub fn take(&mut self, name: &str) -> Case {
        let index = self.unchecked.iter().position(|case| case.name == name);
        self.unchecked.remove(index.unwrap_or_else(|| panic!("no unchecked case is called {name}")))
    }

    /// A `both`, `utf16` or `read` row.
    #[track_caller]
    pub fn value<T: Pack + UnpackOwned + PartialEq + Debug>(&mut self, name: &str, value: T) {
        self.value_by(name, &value, |decoded| assert_eq!(*decoded, value, "{name}"));
    }

    /// The same, for a value that `==` cannot judge.
    #[track_caller]
    pub fn value_by<T: Pack + UnpackOwned>(&mut self, name: &str, value: &T, judge: impl Fn(&T)) {
        let case = self.take(name);
        let encoding = match case.check.as_str() {
            "both" => Some(StringEncoding::Utf8),
            "utf16" => Some(StringEncoding::Utf16),
            "read" => None,
            check => panic!("{name} is a `{check}` row"),
        };
        if let Some(encoding) = encoding {
            let options = Options::new().with_string_encoding(encoding);
            assert_eq!(encode_with(&options, value), case.bytes(0x00), "{name}");
        }
        let decoded = decode_all::<T>(&Options::new(), &case.bytes(0xAA));
        decoded.unwrap_or_else(|error| panic!("{name}: {error}")).iter().for_each(judge);
        assert_no_prefix_decodes::<T>(&case.bytes(0xAA));
    }

    /// A `refuse` row.
    #[track_caller]
    pub fn refused<T: UnpackOwned>(&mut self, name: &str, kind: ErrorKind) {
        let case = self.take(name);
        assert_eq!(case.check, "refuse", "{name}");
        assert_eq!(refusal::<T>(&case.bytes(0xAA)).kind(), kind, "{name}");
    }

    #[track_caller]
    pub fn finish(self) {
        let names: Vec<_> = self.unchecked.iter().map(|case| &case.name).collect();
        assert!(names.is_empty(), "these cases have no check: {names:?}");
    }
}

#[test]
#[should_panic(expected = "these cases have no check")]
fn a_case_with_no_check_fails_its_file() {
    File::open("core.tsv").finish();
}

#[test]
fn every_file_has_a_test() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/vectors")).unwrap();
    let mut names: Vec<String> =
        folder.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.retain(|name| name.ends_with(".tsv"));
    names.sort();
    // The first is checked with the binary module.
    assert_eq!(
        names,
        ["binary.tsv", "core.tsv", "dotnet.tsv", "formatters.tsv", "graphs.tsv", "versions.tsv"]
    );
}
