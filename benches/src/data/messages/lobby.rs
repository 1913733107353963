//! A lobby: mostly short ASCII text, and lists of objects that hold it.

use super::Traffic;
use crate::data::{ArenaTwin, Random, borrowing, contested_message, in_arena};

contested_message! {
    pub enum Message {
        Heartbeat,
        Login { version: u16, account: String, token: String },
        Ready { seat: u8, is_ready: bool },
        Whisper { to: String, text: String },
        Invite { room: u32, guests: Vec<String> },
        Rooms { page: u16, rooms: Vec<Room> },
        Refused { code: u16, reason: Option<String> },
    }

    pub struct Room { pub id: u32, pub title: String, pub players: u8, pub seats: u8, pub map: String }
}

in_arena! {
    pub enum MessageInArena<'a> {
        Heartbeat,
        Login { version: u16, account: &'a str, token: &'a str },
        Ready { seat: u8, is_ready: bool },
        Whisper { to: &'a str, text: &'a str },
        Invite { room: u32, guests: &'a [&'a str] },
        Rooms { page: u16, rooms: &'a [BorrowedRoom<'a>] },
        Refused { code: u16, reason: Option<&'a str> },
    }
}

impl ArenaTwin for Message {
    type InArena<'a> = MessageInArena<'a>;
}

borrowing! {
    pub enum BorrowedMessage<'a> {
        Heartbeat,
        Login { version: u16, account: &'a str, token: &'a str },
        Ready { seat: u8, is_ready: bool },
        Whisper { to: &'a str, text: &'a str },
        Invite { room: u32, guests: Vec<&'a str> },
        Rooms { page: u16, rooms: Vec<BorrowedRoom<'a>> },
        Refused { code: u16, reason: Option<&'a str> },
    }

    #[derive(Clone, Copy, spanpack::Pack, spanpack::Unpack)]
    pub struct BorrowedRoom<'a> { pub id: u32, pub title: &'a str, pub players: u8, pub seats: u8, pub map: &'a str }
}

fn room(r: &mut Random) -> Room {
    Room {
        id: r.bits() as u32,
        title: r.word(3, 28),
        players: r.below(8) as u8,
        seats: 8,
        map: r.pick(&["dust", "harbour", "old_quarry", "the_frozen_citadel"]).into(),
    }
}

pub fn generate() -> Traffic<Message> {
    Traffic::new(11, |r| match r.below(7) {
        0 => Message::Heartbeat,
        1 => Message::Login { version: 31, account: r.word(3, 16), token: r.word(32, 32) },
        2 => Message::Ready { seat: r.below(8) as u8, is_ready: r.below(2) == 0 },
        3 => Message::Whisper { to: r.word(3, 16), text: r.word(2, 90) },
        4 => Message::Invite { room: r.bits() as u32, guests: r.up_to(5, |r| r.word(3, 16)) },
        5 => Message::Rooms { page: r.below(9) as u16, rooms: r.up_to(8, room) },
        _ => Message::Refused { code: r.below(600) as u16, reason: r.maybe(|r| r.word(8, 40)) },
    })
}
