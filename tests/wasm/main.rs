//! What a game in a browser does with spanpack, where there is no clock, no thread and no file.

use std::collections::HashMap;
use std::sync::Mutex;

use spanpack::io::blocking::{FrameReader, FrameWriter};
use spanpack::{ErrorKind, Options, Pack, Result, StringEncoding, Unpack};

#[derive(Pack, Unpack, Debug, PartialEq)]
struct Person {
    age: i32,
    name: Option<String>,
}

#[derive(Pack, Unpack, Debug, PartialEq)]
#[pack(version_tolerant)]
struct Save {
    people: Vec<Person>,
    scores: HashMap<String, u64>,
}

fn main() -> Result<()> {
    speaks_the_bytes_of_csharp()?;
    frames_a_value_of_many_chunks()?;
    refuses_without_a_panic();
    Ok(())
}

fn speaks_the_bytes_of_csharp() -> Result<()> {
    // `utf16_member` and `string_four_byte` in vectors/core.tsv.
    let person_bytes = b"\x02\x28\0\0\0\x02\0\0\0J\0o\0";
    let text_bytes = b"\xF9\xFF\xFF\xFF\x04\0\0\0a\xF0\x9F\x98\x80b";

    let person = Person { age: 40, name: Some("Jo".into()) };
    let utf16 = Options::new().with_string_encoding(StringEncoding::Utf16);
    assert_eq!(utf16.serialize(&person)?, person_bytes);
    assert_eq!(spanpack::deserialize::<Person>(person_bytes)?, person);
    assert_eq!(spanpack::serialize("a😀b")?, text_bytes);
    assert_eq!(spanpack::deserialize::<&str>(text_bytes)?, "a😀b");
    Ok(())
}

fn frames_a_value_of_many_chunks() -> Result<()> {
    let person = |age| Person { age, name: Some("Grüße, 世界! ".repeat(age as usize % 20)) };
    let save = Save {
        people: (0..2000).map(person).collect(),
        scores: HashMap::from([("best".into(), u64::MAX)]),
    };
    let mut stream = Vec::new();
    FrameWriter::new(&mut stream).send(&save)?;
    assert_eq!(FrameReader::new(&stream[..]).recv()?, Some(save));
    Ok(())
}

fn refuses_without_a_panic() {
    // On 32 bits, this count times the size of an element overflows.
    let huge = spanpack::deserialize::<Vec<u64>>(&i32::MAX.to_le_bytes());
    assert_eq!(huge.unwrap_err().kind(), ErrorKind::UnexpectedEnd);

    let lock = Mutex::new(1u8);
    let _held = lock.lock();
    assert_eq!(spanpack::serialize(&lock).unwrap_err().kind(), ErrorKind::Locked);
}
