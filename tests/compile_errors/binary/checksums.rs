use spanpack::binary::Layout;

#[derive(Layout)]
struct Ranges {
    a: u8,
    #[layout(over = a)]
    b: u8,
    #[layout(checksum = xor, over = a..=z)]
    unknown: u8,
    #[layout(checksum = xor, over = b..=a)]
    backwards: u8,
    #[layout(checksum = xor, over = a..=itself)]
    itself: u8,
}

#[derive(Layout)]
struct Circle {
    #[layout(checksum = xor, over = b)]
    a: u8,
    #[layout(checksum = xor, over = a)]
    b: u8,
}

fn main() {}
