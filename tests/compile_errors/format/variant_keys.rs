use spanpack::Pack;

#[derive(Pack)]
enum Tags {
    #[pack(tag = 1)]
    First(u8),
    Second,
    #[pack(tag = 65536)]
    Third,
    #[pack(other)]
    Unknown(u8),
}

#[derive(Pack)]
#[repr(u8)]
enum Discriminants {
    First(u8) = 7,
}

#[derive(Pack)]
enum Plain {
    #[pack(tag = 3)]
    First,
    #[pack(other)]
    Unknown,
}

#[derive(Pack)]
#[repr(usize)]
enum Pointer {
    First,
}

#[derive(Pack)]
enum TooWide {
    First = 1 << 40,
}

const SECOND: u16 = 0;

#[derive(Pack)]
enum Constants {
    First(u8),
    #[pack(tag = SECOND)]
    Second,
}

fn main() {}
