//! .NET's types, the member formatters, Brotli, and other crates' types.

#![cfg(all(feature = "derive", feature = "std"))]

#[path = "../support/mod.rs"]
mod support;

#[cfg(feature = "brotli")]
mod compression;
mod containers;
mod foreign;
mod formatters;
mod values;

use std::fmt::Debug;

use spanpack::{ErrorKind, Options, Pack, UnpackOwned};
use support::paths::{assert_decodes, decode_all, encode, refusal};

/// The bytes of a row of `dotnet.tsv`.
fn row(name: &str, padding: u8) -> Vec<u8> {
    let cases = support::cases::load("dotnet.tsv");
    cases.iter().find(|case| case.name == name).expect(name).bytes(padding)
}

/// Checks a value against the bytes that C# wrote, both ways.
#[track_caller]
fn assert_row<T: Pack + UnpackOwned + PartialEq + Debug>(name: &str, value: T) {
    assert_eq!(encode(&value), row(name, 0), "{name}");
    assert_decodes(&row(name, 0xAA), &value);
}

#[track_caller]
fn assert_refused<T: UnpackOwned>(hex: &str, kind: ErrorKind) {
    assert_eq!(refusal::<T>(&support::hex(hex)).kind(), kind);
}

/// Checks that a value passes a memory limit of `enough`, and not one of half that.
#[track_caller]
fn assert_charged<T: Pack + UnpackOwned>(value: &T, enough: usize) {
    let decode = |limit| decode_all::<T>(&Options::new().with_max_memory(limit), &encode(value));
    decode(enough).unwrap();
    assert_eq!(decode(enough / 2).err().map(|error| error.kind()), Some(ErrorKind::MemoryLimit));
}

/// Flips each bit in turn. No path may panic, and all must give the same verdict.
#[track_caller]
fn assert_survives_damage<T: UnpackOwned>(options: &Options, bytes: &[u8]) {
    let is_refused = |bit: &usize| {
        let mut damaged = bytes.to_vec();
        damaged[bit / 8] ^= 1 << (bit % 8);
        decode_all::<T>(options, &damaged).is_err()
    };
    assert!((0..8 * bytes.len()).filter(is_refused).count() > 0);
}
