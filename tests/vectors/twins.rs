//! The Rust twins of the types in `vectors/generator/Core.cs`.

use std::collections::BTreeMap;

use spanpack::{Pack, Unpack};

macro_rules! twins {
    ($($item:item)*) => {$(
        described! {
            #[derive(Pack, Unpack, Clone, Debug, PartialEq)]
            $item
        }
    )*};
}
pub(crate) use twins;

twins! {
    pub enum Team { Red, Green, Blue }

    #[derive(Eq, PartialOrd, Ord)]
    #[repr(u8)]
    pub enum Tiny { Low = 1, High = 200 }

    #[repr(i64)]
    pub enum Wide { Below = -5, Above = 1 << 40 }

    #[derive(Copy, bytemuck::Pod, bytemuck::Zeroable)]
    #[pack(pod)]
    #[repr(C)]
    pub struct Vec3(pub f32, pub f32, pub f32);

    #[pack(unmanaged)] pub struct Cell(pub i32, pub i32);
    #[pack(unmanaged)] pub struct Padded(pub u8, pub i64, pub i16);
    #[pack(unmanaged)] pub struct Nested(pub bool, pub Padded, pub Tiny, pub Option<i32>);
    #[pack(unmanaged)] pub struct Odd(pub u8, pub u8, pub u8);
    #[pack(unmanaged)] pub struct Huge(pub u8, pub u128);
    #[pack(unmanaged)] pub struct Belt(pub u8, pub [i16; 3]);
    #[pack(unmanaged)] pub struct WithTuple(pub u8, pub (u8, i32));
    #[pack(unmanaged)] pub struct Nothing;

    pub struct Person(pub i32, pub Option<String>);
    pub struct PersonV2(pub i32, pub String, pub i64, pub Option<String>, pub Option<Vec<i32>>);
    pub struct Empty;
    pub struct Numbers(pub u8, pub i64, pub i16);
    pub struct Pet { #[pack(order = 1)] pub name: String, #[pack(order = 0)] pub legs: u8 }
    pub struct Boxed<T>(pub T);
    pub struct Tree(pub i32, pub Vec<Tree>, pub Option<Box<Tree>>);
    pub struct Chat(pub String);

    pub struct Player {
        pub id: u32,
        pub name: String,
        pub team: Team,
        pub position: Vec3,
        pub target: Option<Vec3>,
        pub items: Vec<Padded>,
        pub stats: BTreeMap<String, i32>,
        pub owner: Person,
        pub pair: (u8, i32),
        pub last: Message,
    }

    pub enum Message {
        Ping,
        Chat(Chat),
        #[pack(tag = 249)] Move { id: u32, to: Vec3 },
        #[pack(tag = 250)] Batch(Vec<Option<Message>>),
        #[pack(tag = 65535)] Kick(u8),
    }
}

pub fn text(text: &str) -> String {
    text.to_owned()
}

pub fn person(age: i32, name: &str) -> Person {
    Person(age, Some(text(name)))
}
