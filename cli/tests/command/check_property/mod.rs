//! Changes random schemas, and holds the verdict of `check` against what decoding does.
//!
//! Every member, value and case has a number in its name, which a change keeps. So the test can tell, with
//! none of `check`'s rules, whether a value has arrived where it was meant to.

mod changes;
mod schemas;
mod values;

use fastrand::Rng;
use serde_json::Value;
use spanpack_cli::check::compare;
use spanpack_cli::model::Model;

use crate::support::Codec;

/// The number in a name such as `m12` or `M12Renamed`.
fn identity(name: &str) -> Option<u32> {
    name.trim_matches(char::is_alphabetic)
        .parse()
        .ok()
        .filter(|_| name.starts_with(char::is_alphabetic))
}

/// Whether the reader has got what the writer meant. `reader` is the text of its schema.
fn has_arrived(written: &Value, read: &Value, reader: &str) -> bool {
    let find = |object: &'_ Value, id| {
        object
            .as_object()
            .unwrap()
            .iter()
            .find(|(key, _)| identity(key) == Some(id))
            .map(|(key, value)| (key.clone(), value.clone()))
    };
    match (written, read) {
        (Value::Array(written), Value::Array(read)) => {
            written.len() == read.len()
                && written
                    .iter()
                    .zip(read)
                    .all(|(written, read)| has_arrived(written, read, reader))
        }
        (Value::Object(written_entries), Value::Object(read_entries)) => {
            let is_absent = |key: &str| {
                read["$absent"].as_array().is_some_and(|absent| absent.contains(&key.into()))
            };
            let are_kept = written_entries
                .iter()
                .filter_map(|(key, value)| Some((identity(key)?, value)))
                .all(|(id, value)| {
                    find(read, id).is_none_or(|(key, other)| {
                        !is_absent(&key) && has_arrived(value, &other, reader)
                    })
                });
            // What the writer lacks must be a default, and not another member's bytes.
            are_kept
                && read_entries.keys().all(|key| {
                    identity(key).is_none_or(|id| find(written, id).is_some() || is_absent(key))
                })
        }
        (Value::String(name), Value::String(other)) if identity(name).is_some() => {
            identity(name) == identity(other)
        }
        // An enum that keeps a value that it does not have.
        (Value::String(name), Value::Number(_)) => {
            identity(name).is_some_and(|id| !reader.to_lowercase().contains(&format!("\"v{id}")))
        }
        _ => written == read,
    }
}

/// Whether the reader gets every one of many random values.
fn reads_all(writer: &Model, reader: &Model, random: &mut Rng) -> bool {
    let (writing, reading, reader_text) =
        (Codec::of_root(writer), Codec::of_root(reader), reader.to_json());
    (0..150).all(|_| {
        let bytes =
            writing.encode(&values::random(writer, &writer.roots[0], random).to_string()).unwrap();
        let [written, read] = [&writing, &reading].map(|codec| {
            codec.decode(&bytes).ok().map(|json| serde_json::from_str::<Value>(&json).unwrap())
        });
        read.is_some_and(|read| has_arrived(&written.unwrap(), &read, &reader_text))
    })
}

#[test]
fn the_verdict_is_what_decoding_does() {
    // How often a direction was called fine, and how often broken.
    let mut verdicts = [0, 0];
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let old = schemas::random(random);
        let (new, change) = changes::apply_one(&old, random);
        let report = compare(&old, &new, &[]).unwrap();
        let breaks =
            [report.fails(false), report.changes.iter().any(|change| change.backward.breaks)];
        for (breaks, (writer, reader)) in breaks.into_iter().zip([(&old, &new), (&new, &old)]) {
            let is_read = reads_all(writer, reader, random);
            let context = || {
                format!(
                    "seed {seed}, {change:?}\n{}{}{:#?}",
                    writer.to_json(),
                    reader.to_json(),
                    report.changes
                )
            };
            assert!(breaks || is_read, "called fine, and misread: {}", context());
            assert!(
                !breaks || !is_read || change.may_hide_in_padding,
                "called broken, and read: {}",
                context()
            );
            verdicts[usize::from(breaks)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 150), "{verdicts:?}");
}
