use std::borrow::Cow;

use spanpack::Unpack;

#[derive(Unpack)]
struct Keys<'a> {
    #[pack(rename = "x")]
    unknown: u8,
    #[pack(default = "two words")]
    quoted_default: u8,
    #[pack(with)]
    no_formatter: u8,
    #[pack(skip, order = 1)]
    skipped: u8,
    #[pack(offset = 4)]
    placed: u8,
    #[pack(borrow)]
    owned: String,
    #[pack(borrow)]
    hidden: (u8, Cow<'a, str>),
}

#[derive(Unpack)]
struct SomeOrders {
    #[pack(order = 0)]
    first: u8,
    second: u8,
}

#[derive(Unpack)]
#[pack(version_tolerant)]
struct BadOrders(#[pack(order = 1)] u8, #[pack(order = 1)] u8, #[pack(order = 249)] u8);

#[derive(Unpack)]
#[pack(unmanaged)]
struct Memory(#[pack(order = 0)] u8, #[pack(default)] u8);

#[derive(Unpack)]
#[pack(pod)]
struct Copied(#[pack(skip)] u8, #[pack(with = Formatter)] u8);

fn main() {}
