//! Hex and Base64 as people paste them.

use spanpack::binary::{base64, hex};

#[test]
fn hex_is_read_with_any_usual_separator() {
    let forms = [
        "cafe\n",
        "CA-FE",
        "\u{FEFF}cafe\r\n",
        " ca fe ",
        "ca:fe",
        "0xCA, 0xFE,",
        "\\xca\\xfe",
        "ca\u{A0}fe",
        "\t0Xcafe",
    ];
    for text in forms {
        assert_eq!(hex::decode(text).unwrap(), [0xCA, 0xFE], "{text:?}");
    }
    assert_eq!(hex::decode(" \n").unwrap(), b"");
}

#[test]
fn base64_is_read_across_lines() {
    for text in ["Zm8=\r\n", "\u{FEFF}Zm8=", " Zm\n8 ", "Zm8\n=\n"] {
        assert_eq!(base64::decode(text).unwrap(), b"fo", "{text:?}");
    }
}

#[test]
fn what_could_be_misread_is_an_error_at_its_place() {
    let said = |outcome: spanpack::Result<Vec<u8>>| outcome.unwrap_err().to_string();
    assert_eq!(
        said(hex::decode("ca 1 2")),
        "hex needs two digits for each byte, and this run has 1 digit, at byte 3"
    );
    assert_eq!(
        said(hex::decode("0xA, 0xB")),
        "hex needs two digits for each byte, and this run has 1 digit, at byte 2"
    );
    assert_eq!(said(hex::decode("ca fé")), "hex cannot have 'é' here, at byte 4");
    assert_eq!(said(hex::decode(b"ca\xE9")), "hex cannot have the byte 0xE9 here, at byte 2");
    assert_eq!(said(base64::decode("Zm\n8=Zm8=")), "Base64 cannot have '=' here, at byte 4");
    assert_eq!(
        said(base64::decode("Zm9vY\n")),
        "the Base64 ends inside a byte, so it may be cut short"
    );
    assert!(said(base64::decode("\nZm_v")).contains("URL-safe"));
    for utf16 in [&b"\xFF\xFEc\0a\0"[..], b"c\0a\0"] {
        assert!(
            said(hex::decode(utf16)).contains("UTF-16")
                && said(base64::decode(utf16)).contains("UTF-16")
        );
    }
}
