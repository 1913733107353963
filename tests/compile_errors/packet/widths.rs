use spanpack::packet::PacketSpan;

#[derive(Debug, PacketSpan)]
#[repr(u8)]
enum Small {
    #[span(other)]
    Other(u8),
}

#[derive(PacketSpan)]
struct Widths {
    #[span(union = 1, bits = 0..=1)]
    two_bits: bool,
    #[span(overlay)]
    too_large: u16,
    #[span(repr = u16)]
    widened: Small,
}

fn main() {}
