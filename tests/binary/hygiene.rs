//! Derived code beside awkward names, generics and lints.

#![deny(warnings, missing_docs)]

use core::marker::PhantomData;

use spanpack as renamed;
use spanpack::binary::Layout;

use crate::common::check;

#[allow(dead_code)]
mod shadowed {
    struct Result;
    struct Ok;
    struct Some;
    struct None;
    struct Option;
    struct Default;

    #[derive(spanpack::binary::Layout, Debug, PartialEq)]
    #[layout(crate = super::renamed, big_endian)]
    pub struct Names {
        pub reader: u8,
        pub r#type: u8,
        #[layout(size = r#type)]
        pub writer: Vec<u8>,
        #[layout(skip)]
        pub error: u8,
    }

    #[derive(spanpack::binary::Layout)]
    pub enum Outcome {
        Ok(u8),
        Error,
    }
}

#[derive(Debug, PartialEq)]
struct NoLayout;

#[derive(Layout, Debug, PartialEq)]
struct Generic<S, I: Iterator, M, const N: usize> {
    items: [S; N],
    #[layout(count = N)]
    more: Vec<I::Item>,
    next: Vec<Self>,
    marker: PhantomData<M>,
}

#[derive(Layout, Debug, PartialEq, Clone, Copy)]
#[repr(C, packed)]
struct Packed(u8, u32);

#[derive(Layout, Debug, PartialEq)]
struct Unit;

macro_rules! declare {
    ($name:ident, $len:ident: $type:ty, $size:expr) => {
        #[derive(Layout, Debug, PartialEq)]
        struct $name {
            $len: $type,
            #[layout(size = $size)]
            body: String,
        }
    };
}
declare!(FromMacro, len: u8, len * 2);

#[test]
fn awkward_types_have_plain_bytes() {
    check(&shadowed::Names { reader: 1, r#type: 1, writer: vec![3], error: 0 }, &[1, 1, 3]);
    type Items = core::ops::Range<u16>;
    let generic = Generic::<u8, Items, NoLayout, 1> {
        items: [1],
        more: vec![2],
        next: vec![],
        marker: PhantomData,
    };
    check(&generic, &[1, 2, 0, 0]);
    check(&(Packed(1, 2), Unit, [Unit, Unit]), &[1, 2, 0, 0, 0]);
    check(&FromMacro { len: 1, body: "ab".into() }, b"\x01ab");
}
