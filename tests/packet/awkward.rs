//! Derived code in surroundings that could upset it.

#![deny(warnings, missing_docs)]

mod shadowed {
    #![no_implicit_prelude]

    use ::spanpack as renamed;

    #[allow(dead_code)]
    mod names {
        pub struct Result;
        pub struct Option;
        pub struct Vec;
        pub struct Ok;
        pub struct Some;
        pub struct None;
        pub struct Error;
    }
    #[allow(unused_imports)]
    use names::*;

    #[derive(::core::fmt::Debug, renamed::packet::PacketSpan)]
    #[span(crate = renamed)]
    pub enum Kind {
        Error,
        #[span(other)]
        None(i32),
    }

    #[derive(renamed::packet::PacketSpan)]
    #[span(crate = renamed)]
    pub struct Clash<'buffer> {
        pub r#type: Kind,
        pub value: u8,
        pub marks: u8,
        pub clone: u8,
        pub len: u8,
        #[span(size = len + value)]
        pub bytes: &'buffer [u8],
        pub reader: ::std::borrow::Cow<'buffer, str>,
    }

    /// Private and never used, as a struct that only describes its spans may be.
    #[derive(renamed::packet::PacketSpan)]
    struct Empty {}
}

macro_rules! declare {
    ($name:ident, $length:ident, $blob:ty, $size:expr, $bits:expr) => {
        #[derive(spanpack::packet::PacketSpan)]
        struct $name {
            #[span(union = 1, bits = $bits)]
            $length: u8,
            #[span(size = $size)]
            blob: $blob,
        }
    };
}
declare!(Declared, length, Box<[u8]>, length as usize * 2, 4..=7);

#[test]
fn names_do_not_clash() {
    let mut bytes = *b"\0\0\0\0\x01\x02\x03\x01abtext";
    let mut span = shadowed::ClashSpanMut::new(&mut bytes).unwrap();
    span.set_type(shadowed::Kind::None(7));
    let line =
        r#"type: None(7); value: 1; marks: 2; clone: 3; len: 1; bytes: 2 bytes; reader: "text""#;
    assert_eq!(span.to_string(), line);
}

#[test]
fn a_macro_can_declare_a_packet() {
    assert_eq!(DeclaredSpan::new(&[0xF1, 7, 8, 9]).unwrap().blob(), [7, 8]);
}

#[derive(spanpack::packet::PacketSpan)]
struct Associated<'a> {
    #[span(size = Self::HEAD_SIZE)]
    head: &'a [u8],
    #[span(size = Self::all_but_one)]
    body: &'a [u8],
    #[span(equals = Self::END)]
    end: u8,
}

impl Associated<'_> {
    const HEAD_SIZE: usize = 2;
    const END: u8 = b'.';

    fn all_but_one(bytes: &[u8], position: usize) -> Option<usize> {
        bytes.len().checked_sub(position + 1)
    }
}

#[test]
fn self_means_the_struct() {
    let bytes = Associated { head: b"ab", body: b"cde", end: b'.' }.to_bytes().unwrap();
    assert_eq!(AssociatedSpan::new(&bytes).unwrap().body(), b"cde");
}
