use spanpack::binary::Layout;

#[derive(Layout)]
#[layout(big_endian, little_endian)]
#[layout(start = 0xCAFE)]
struct Keys {
    #[layout(lenght = 4)]
    misspelt: String,
    #[layout(encoding = utf7)]
    encoding: String,
    #[layout(prefix = f32)]
    prefix: String,
    #[layout(size = 4, terminator = 0)]
    two_lengths: String,
    #[layout(fill = ' ')]
    fill: String,
    #[layout(skip, varint)]
    skipped: u32,
    #[layout(count = later)]
    early: Vec<u8>,
    #[layout(rest)]
    middle: Vec<u8>,
    #[layout(varint)]
    later: u32,
}

fn main() {}
