//! Text in each encoding and of each kind of length.

use spanpack::ErrorKind::*;
use spanpack::Result;
use spanpack::binary::Encoding::{self, *};
use spanpack::binary::Length::{self, *};
use spanpack::binary::{ByteOrder, Prefix, Writer};

use crate::common::{fault, on_each_reader, read};

fn write_text(text: &str, encoding: Encoding, length: Length) -> Result<Vec<u8>> {
    let mut writer = Writer::new().with_byte_order(ByteOrder::Big).with_encoding(encoding);
    writer.write_text(text, length)?;
    Ok(writer.into_inner())
}

fn read_text(bytes: &[u8], encoding: Encoding, length: Length) -> Result<String> {
    on_each_reader!(bytes, |r| {
        let text = r.set_byte_order(ByteOrder::Big).set_encoding(encoding).read_text(length)?;
        r.finish().map(|()| text)
    })
}

#[test]
fn each_length_frames_text() -> Result<()> {
    let cases: [(&str, Encoding, Length, &[u8]); 11] = [
        ("é", Utf8, Prefixed(Prefix::U8), b"\x02\xC3\xA9"),
        ("é", Latin1, Prefixed(Prefix::U16), b"\0\x01\xE9"),
        ("a", Utf32, Prefixed(Prefix::U32), b"\0\0\0\x04\0\0\0a"),
        ("a\0", Ascii, Exact(2), b"a\0"),
        ("ab", Utf8, Padded(2, 0), b"ab"),
        ("a b", Utf8, Padded(5, b' '), b"a b  "),
        ("a", Utf16, Padded(6, b' '), b"\0a\0 \0 "),
        ("", Utf8, Terminated(b'\n'), b"\n"),
        // The zeros that straddle these two units are no terminator.
        ("\u{100}a", Utf16, Terminated(0), b"\x01\0\0a\0\0"),
        ("\u{100}a", Utf16, Padded(6, 0), b"\x01\0\0a\0\0"),
        ("rest", Utf8, Rest, b"rest"),
    ];
    for (text, encoding, length, bytes) in cases {
        assert_eq!(write_text(text, encoding, length)?, bytes);
        assert_eq!(read_text(bytes, encoding, length)?, text);
    }
    assert_eq!(read_text(b"a\0\xFF\xFF", Utf8, Padded(4, 0))?, "a");
    Ok(())
}

#[test]
fn invalid_text_is_refused_at_its_byte() {
    let cases: [(&[u8], Encoding, u64); 7] = [
        (b"a\xC3", Utf8, 1),
        (b"ab\xC3\xA9", Ascii, 2),
        (b"\xD8\x3D\xDE\0\xD8\x3D\0a", Utf16, 4),
        (b"\0a\0", Utf16, 2),
        (b"\0\0\0a\0\x11\0\0", Utf32, 4),
        (b"\0\0\xD8\0", Utf32, 0),
        (b"\0\0\0a\0", Utf32, 4),
    ];
    for (bytes, encoding, offset) in cases {
        assert_eq!(fault(read_text(bytes, encoding, Rest)), (InvalidText, offset));
    }
    assert_eq!(fault(read_text(b"abc", Utf8, Terminated(0))), (UnexpectedEnd, 0));
    assert_eq!(fault(read_text(b"\0a\0", Utf16, Terminated(0))), (UnexpectedEnd, 0));
}

#[test]
fn text_is_never_altered_to_fit() {
    assert_eq!(fault(write_text("é", Ascii, Rest)).0, InvalidText);
    assert_eq!(fault(write_text("世", Latin1, Rest)).0, InvalidText);
    assert_eq!(fault(write_text("a\0b", Utf8, Terminated(0))), (InvalidText, 1));
    assert_eq!(fault(write_text("a\0b", Utf8, Padded(4, 0))), (InvalidText, 1));
    assert_eq!(fault(write_text("abc", Utf8, Padded(2, 0))).0, TooLong);
    assert_eq!(fault(write_text("a", Utf16, Padded(3, 0))).0, InvalidLength);
    assert_eq!(fault(write_text("a", Utf8, Exact(2))).0, InvalidLength);
}

#[test]
fn a_char_is_one_byte() -> Result<()> {
    assert_eq!(Writer::new().write('A')?.set_encoding(Latin1).write('é')?.as_bytes(), b"A\xE9");
    assert_eq!(on_each_reader!([0xE9], |r| r.set_encoding(Latin1).read::<char>())?, 'é');
    assert_eq!(fault(Writer::new().write('é')), (InvalidText, 0));
    assert_eq!(fault(read::<char>(&[0xE9])), (InvalidText, 0));
    Ok(())
}

#[cfg(feature = "hex")]
#[test]
fn hex_takes_a_prefix_or_none() -> Result<()> {
    use spanpack::binary::hex;
    assert_eq!(hex::encode("foobar"), "666f6f626172");
    for text in ["666F6f", "0x666f6F", "0X666F6F"] {
        assert_eq!(hex::decode(text)?, b"foo");
    }
    assert_eq!(hex::decode(hex::encode_prefixed(""))?, b"");
    assert_eq!(fault(hex::decode("0x1g")), (InvalidText, 3));
    assert_eq!(hex::decode("abc").unwrap_err().kind(), InvalidText);
    Ok(())
}

#[cfg(feature = "base64")]
#[test]
fn base64_gives_the_vectors_of_rfc_4648() -> Result<()> {
    use spanpack::binary::base64;
    for (len, text) in
        ["", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"].iter().enumerate()
    {
        assert_eq!(base64::encode(&"foobar"[..len]), *text);
        assert_eq!(base64::decode(text)?, b"foobar"[..len]);
    }
    assert_eq!(fault(base64::decode("Zm!v")), (InvalidText, 2));
    assert_eq!(base64::decode("Zm9vY").unwrap_err().kind(), InvalidText);
    Ok(())
}
