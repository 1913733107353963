//! Writes valid inputs into `corpus/`, since a fuzzer is slow to find a Brotli stream or a checksum.

use std::fs;
use std::net::{Ipv4Addr, Ipv6Addr};

use arbitrary::{Arbitrary, Unstructured};
use spanpack::packet::*;
use spanpack::{Describe, Schema};
use spanpack_fuzz::message::{Action, Defaulted, Formatted, Graph, Message, Padded};
use spanpack_fuzz::twins::owned;

#[allow(dead_code)]
#[path = "../../../tests/support/cases.rs"]
mod cases;

const SETUP: [u8; 4] = [0, 2, 6, 40];

fn save(target: &str, name: &str, parts: &[&[u8]]) {
    let folder = format!("{}/corpus/{target}", env!("CARGO_MANIFEST_DIR"));
    fs::create_dir_all(&folder)
        .and_then(|()| fs::write(format!("{folder}/seed-{name}"), parts.concat()))
        .unwrap();
}

fn save_message(name: &str, bytes: &[u8]) {
    save("decode", name, &[&SETUP, bytes]);
    save("schema", name, &[bytes]);
    save("in_place", name, &[&SETUP, bytes, bytes]);
    let frame = [&(bytes.len() as u32).to_le_bytes(), bytes].concat();
    save("frames", name, &[&SETUP, &[0], &frame, &frame]);
}

/// The cases that hold one value of a type with no `Arbitrary`: a tag, a header, and the value.
const BY_HAND: [&str; 9] = [
    "14 01 02 00 00 00 05 01 01 04 01 01 00 07 FF 00 00 00 00 FF FF 03 01 02 06 01 08 FA 00 01 00 00 00 FA 00",
    "15 01 01 00 00 00 07 01 00 00 00 08 00*16",
    "19 01 04 01 00 00 00 02 00 00 00 FF*8 02 03 00 00 00 01 00 00 00 05 00 00 00 02 07 00 00 00 00",
    "1A 01 03 01 00 00 00 02 00 00 00 02 00 00 00 01 00 02 00 04 01 00 00 00 01 00 00 00 01 00 00 00 01 00 00 00 00*4",
    "1B 01 01 00 00 00 02 07 01 00 00 00 00 00 00 00",
    "1C 01 00*24",
    "1D 01 00*24",
    "1E 01 00*32 02 00 00 00 80 00",
    "1F 01 FE FF FF FF 01 00 00 00 61 01 00 00 00 00*4 01 00 00 00 07 00*4",
];

/// One of each case of the twins.
const IN_AN_ARENA: [&str; 10] = [
    "01 04 EB FF*3 14 00*3 61*20 02 00*3 61 00 16 4E 02 00*3 00*4 FD FF*3 01 00*3 C3 A9 01 00*3 FF*4",
    "02 05 01 00*3 07 02 00*3 01*4 09 00*3 02*72 02 00*3 00 01 01 00*3 00*12",
    "03 03 01 00*3 02 00*3 01 00*3 07*4 00*4 01 00*3 01 00 05 00 01 00*3 01*16",
    "04 02 01 00*3 01*8 01 00*3 01 00*3 61 00 00 00",
    "05 03 05 03 FF FF 01 03 01 00 00*4 09 07",
    "06 03 02 00*3 03 01*7 01 02 00 02 00*3 04 07 00*4 01 00*3 00 00*8 01 FE 09 00",
    "07 01 01 00*3 04 04 01 06 02 00*4 EE 01 00*3 00 00 01 07",
    "08 02 01 00*3 61 00 FF*4",
    "09 01 01 00*3 01*1200",
    "FA 2C 01 01 02 00*3 FF 00 00",
];

/// A schema file, a zero, and a payload of its type.
fn save_with_schema<T: Describe>(name: &str, hex: &str) -> Result<(), spanpack::Error> {
    let schema = Schema::new().with::<T>().to_json()?;
    let schema: String = schema
        .lines()
        .filter(|line| !line.trim_start().starts_with("\"doc"))
        .map(str::trim)
        .collect();
    let bytes = Vec::from_iter(cases::parse_hex(hex).into_iter().flatten());
    save("schema", name, &[schema.replace("spanpack_fuzz.message.", "").as_bytes(), &[0], &bytes]);
    Ok(())
}

fn main() -> Result<(), Error> {
    let mut state = 1u64;
    for index in 0..400 {
        let noise = Vec::from_iter((0..200).map(|_| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            if state >> 61 == 0 { 0 } else { (state >> 33) as u8 }
        }));
        if let Ok(Ok(bytes)) = Message::arbitrary(&mut Unstructured::new(&noise))
            .map(|message| spanpack::serialize(&message))
        {
            save_message(&index.to_string(), &bytes);
        }
    }
    for (index, hex) in BY_HAND.iter().enumerate() {
        save_message(
            &format!("value-{index}"),
            &Vec::from_iter(cases::parse_hex(hex).into_iter().flatten()),
        );
    }

    for (index, hex) in IN_AN_ARENA.iter().enumerate() {
        let bytes = Vec::from_iter(cases::parse_hex(hex).into_iter().flatten());
        spanpack::deserialize::<owned::Message>(&bytes).unwrap();
        save("arena", &index.to_string(), &[&SETUP, &bytes]);
    }

    save_with_schema::<Graph>("graph", &BY_HAND[0][3..]).unwrap();
    save_with_schema::<Vec<Action>>("actions", "02 00 00 00 00 00 FA 2C 01 02 00 02 07 00")
        .unwrap();
    save_with_schema::<(Padded, Defaulted)>("structs", "00*20 01 00*3 00").unwrap();
    save_with_schema::<Formatted>("formatted", "05 00*12 FF*4 00*4").unwrap();
    save("schema", "json", &[br#"{"Small": {"0": [{"0": 1, "1": "a"}], "1": [{"Wait": {}}]}}"#]);

    let udp = Udp::new(1, 2, b"data").to_bytes()?;
    let tcp = [&[0; 12][..], &[0x70], &[0; 7], &[2, 4, 5, 0xB4, 1, 3, 3, 7]].concat();
    for (index, (protocol, payload)) in
        [(17, &udp), (6, &tcp), (1, &udp), (58, &udp), (43, &tcp)].into_iter().enumerate()
    {
        let v4 = Ipv4::new(Ipv4Addr::LOCALHOST, Ipv4Addr::BROADCAST, protocol.into(), payload)
            .to_bytes()?;
        let v6 = Ipv6::new(Ipv6Addr::LOCALHOST, Ipv6Addr::LOCALHOST, protocol.into(), payload)
            .to_bytes()?;
        save("packet", &format!("v4-{index}"), &[&[7; 28], &[0x08, 0x00], &v4]);
        save("packet", &format!("v6-{index}"), &[&[7; 28], &[0x81, 0, 0, 1, 0x86, 0xDD], &v6]);
    }
    save("binary", "checked", &[&SETUP, b"\x07\x02|\0|\0|\0\0|\x03"]);
    Ok(())
}
