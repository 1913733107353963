//! An RTP packet (RFC 3550), which borrows its bytes: a count in four bits, and an extension that is sized in words.

use spanpack::Result;
use spanpack::binary::{Layout, hex};

#[derive(Layout, Debug, PartialEq)]
#[layout(big_endian)]
struct Packet<'a> {
    #[layout(bits = 2, assert = version == 2)]
    version: u8,
    #[layout(bits = 1)]
    has_padding: bool,
    #[layout(bits = 1)]
    has_extension: bool,
    #[layout(bits = 4, count_of = contributors)]
    contributor_count: u8,
    #[layout(bits = 1)]
    marker: bool,
    #[layout(bits = 7)]
    payload_type: u8,
    sequence_number: u16,
    timestamp: u32,
    source: u32,
    /// The CSRC list.
    contributors: Vec<u32>,
    #[layout(when = has_extension)]
    extension: Option<Extension<'a>>,
    #[layout(rest)]
    payload: &'a [u8],
}

#[derive(Layout, Debug, PartialEq)]
struct Extension<'a> {
    profile: u16,
    #[layout(size_of = data)]
    words: u16,
    #[layout(size = words * 4)]
    data: &'a [u8],
}

/// RFC 3550 has no bytes, so these are the plain packet of RFC 9335's appendix A.1.3.
pub fn try_out() -> Result<()> {
    let digits = "920f1238 decafbad cafebabe 0001e240 0000b26e bede0001 51000200 abababab abababab abababab abababab";
    let bytes = hex::decode(digits)?;
    let packet = |contributor_count, words| Packet {
        version: 2,
        has_padding: false,
        has_extension: true,
        contributor_count,
        marker: false,
        payload_type: 15,
        sequence_number: 0x1238,
        timestamp: 0xDECA_FBAD,
        source: 0xCAFE_BABE,
        contributors: vec![123_456, 45_678],
        extension: Some(Extension { profile: 0xBEDE, words, data: &[0x51, 0, 2, 0] }),
        payload: &[0xAB; 16],
    };
    assert_eq!(Packet::from_bytes(&bytes)?, packet(2, 1));
    // The two lengths are filled in, whatever they hold.
    assert_eq!(packet(0, 0).to_bytes()?, bytes);
    println!("{digits}\n    {:?}", packet(2, 1));
    Ok(())
}
