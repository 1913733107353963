//! Holds a type that was generated from a random schema against what `spanpack decode` does.

use serde_json::Value;
use spanpack::{Pack, UnpackOwned};
use spanpack_cli::model::Model;

use crate::random_schema::cases::{self, Origin};

/// The JSON of a payload's values, without the keys that say how they were written.
pub fn values(json: &str) -> Value {
    fn clean(value: &mut Value) {
        match value {
            Value::Array(items) => items.iter_mut().for_each(clean),
            Value::Object(members) => {
                members.retain(|key, _| !matches!(key.as_str(), "$absent" | "$slots"));
                members.values_mut().for_each(clean);
            }
            _ => {}
        }
    }
    let mut value = serde_json::from_str(json).unwrap();
    clean(&mut value);
    value
}

/// `T` is the twin of the root of `model`, which `seed` made.
pub fn assert_agrees<T: Pack + UnpackOwned>(model: &Model, seed: u64) {
    for case in cases::all(model, seed) {
        let place = format!("seed {seed}, {:?} {:02X?}", case.origin, case.bytes);
        let (value, json) = match (spanpack::deserialize::<T>(&case.bytes), &case.decoded) {
            (Ok(value), Ok(json)) => (value, json),
            (Err(_), Err(_)) => continue,
            // `decode` has a spelling for half of a surrogate pair, which no `String` can hold.
            (Err(_), Ok(json)) if json.contains(r#""$utf16":["#) => continue,
            (read, decoded) => panic!("{place}: {:?}, but decode gives {decoded:?}", read.err()),
        };
        let written = spanpack::serialize(&value).unwrap();
        match case.origin {
            Origin::Written => assert_eq!(written, case.bytes, "{place}"),
            Origin::Older => {
                let again = cases::decode(model, &written).unwrap();
                assert_eq!(values(&again), values(json), "{place}");
            }
            Origin::Damaged => {}
        }
    }
}
