use spanpack::binary::Layout;

#[derive(Layout)]
union Either {
    a: u8,
}

#[derive(Layout)]
enum Never {}

#[derive(Layout)]
enum Open {
    Known(u8),
    #[layout(other)]
    Unknown(i32),
}

fn main() {}
