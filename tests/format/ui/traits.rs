use spanpack::{Pack, Unpack};

struct Socket;

#[derive(Pack)]
struct Player {
    socket: Socket,
}

#[derive(Unpack)]
struct Cached {
    #[pack(skip)]
    socket: Socket,
}

#[derive(Unpack)]
#[pack(circular)]
struct NoDefault(u8);

fn main() {}
