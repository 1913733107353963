#![deny(deprecated)]

use spanpack::binary::Layout;

#[derive(Layout)]
struct Narrowed {
    word: u32,
    #[layout(size = (word >> 8) as u8)]
    data: Vec<u8>,
    #[layout(count = (word >> 8) as usize)]
    wide: Vec<u8>,
}

fn main() {}
