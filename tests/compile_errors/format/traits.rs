use spanpack::{Pack, Unpack};

struct Socket;

#[derive(Pack, Unpack)]
struct Player {
    socket: Socket,
}

#[derive(Pack, Unpack)]
enum Event {
    Joined(Vec<Socket>),
}

#[derive(Pack, Unpack)]
#[pack(struct, version_tolerant)]
struct Seat(u8, Socket);

#[derive(Unpack)]
struct Cached {
    #[pack(skip)]
    socket: Socket,
}

#[derive(Unpack)]
#[pack(circular)]
struct NoDefault(u8);

#[derive(Unpack)]
struct NeedsDrop<'a>(&'a [String]);

fn main() {}
