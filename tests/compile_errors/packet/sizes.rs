use spanpack::packet::PacketSpan;

#[derive(PacketSpan)]
struct Sizes<'a> {
    in_the_middle: &'a [u8],
    #[span(size = length)]
    too_early: &'a [u8],
    #[span(size = 2)]
    length: u16,
    #[span(count = length)]
    text: &'a str,
    #[span(union = 2, size = length)]
    in_a_union: &'a [u8],
    #[span(size = length, lenient)]
    not_last: &'a [u8],
    #[span(len = 2)]
    new: u8,
}

fn main() {}
