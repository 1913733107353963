use spanpack::binary::Layout;

#[derive(Layout)]
struct Bits {
    #[layout(bits = 3, pad_after = 1)]
    padded: u8,
    #[layout(bits = 2)]
    odd: u8,
    #[layout(bits = 0..=3)]
    range: u8,
}

#[derive(Layout)]
struct Narrow(#[layout(bits = 16)] u8);

#[derive(Layout)]
#[layout(varint)]
struct Keys {
    #[layout(when = true)]
    always: u8,
    #[layout(size_of = missing)]
    len: u8,
    #[layout(size = 2)]
    number: u16,
    #[layout(tag = len, repr = u8)]
    tagged: u16,
    #[layout(assert = later == 1)]
    early: u8,
    later: u8,
}

#[derive(Layout)]
struct Trailer {
    #[layout(rest)]
    data: Vec<u8>,
    name: String,
}

#[derive(Layout)]
struct Name<'a>(&'a str);

#[derive(Layout)]
struct Unmarked<'a>(Name<'a>);

fn main() {}
