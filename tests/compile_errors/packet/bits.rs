use spanpack::packet::PacketSpan;

#[derive(PacketSpan)]
struct Bits {
    #[span(bits = 0..=3)]
    no_union: u8,
    #[span(union = 1, bits = 4..=8)]
    past_the_union: u8,
    #[span(bits = 0..4)]
    exclusive: u8,
    #[span(union = 1, bits = 7..=4)]
    backwards: u8,
    #[span(union = u16)]
    not_a_size: u16,
    #[span(union = 16, bits = 0..=64)]
    too_many: u64,
}

fn main() {}
