use spanpack::packet::PacketSpan;

#[derive(PacketSpan)]
struct Tuple(u8);

#[derive(PacketSpan)]
struct Generic<T> {
    value: T,
}

#[derive(PacketSpan)]
#[repr(u8)]
enum Closed {
    Only,
}

fn main() {}
