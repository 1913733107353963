//! A role-playing game: unions and lists inside lists, maps, and text in several scripts.

use std::collections::HashMap;

use spanpack::dotnet::KeyValuePair;

use super::Traffic;
use crate::data::{ArenaTwin, Random, borrowing, chat, contested_message, in_arena};

contested_message! {
    pub enum Message {
        Walk { entity: u64, path: Vec<Tile> },
        Say { speaker: u64, text: String },
        Loot { chest: u32, items: Vec<Item> },
        Stats { entity: u64, values: HashMap<u16, i32> },
        Quest { id: u32, title: String, stages: Vec<Stage> },
        Emote { entity: u64, emote: u8 },
    }

    #[derive(Copy)]
    pub struct Tile { pub x: i16, pub y: i16 }
    pub struct Item { pub id: u32, pub maker: Option<String>, pub effects: Vec<Effect> }
    pub struct Stage { pub hint: String, pub targets: Vec<u32>, pub done: Vec<bool> }

    pub enum Effect {
        Damage { least: u16, most: u16 },
        Aura { name: String, radius: f32 },
        Cursed,
    }
}

in_arena! {
    pub enum MessageInArena<'a> {
        Walk { entity: u64, path: &'a [Tile] },
        Say { speaker: u64, text: &'a str },
        Loot { chest: u32, items: &'a [ItemInArena<'a>] },
        Stats { entity: u64, values: &'a [KeyValuePair<u16, i32>] },
        Quest { id: u32, title: &'a str, stages: &'a [StageInArena<'a>] },
        Emote { entity: u64, emote: u8 },
    }

    pub struct ItemInArena<'a> { pub id: u32, pub maker: Option<&'a str>, pub effects: &'a [BorrowedEffect<'a>] }
    pub struct StageInArena<'a> { pub hint: &'a str, pub targets: &'a [u32], pub done: &'a [bool] }
}

impl ArenaTwin for Message {
    type InArena<'a> = MessageInArena<'a>;
}

borrowing! {
    pub enum BorrowedMessage<'a> {
        Walk { entity: u64, path: Vec<Tile> },
        Say { speaker: u64, text: &'a str },
        Loot { chest: u32, items: Vec<BorrowedItem<'a>> },
        // Pairs have a map's bytes in each peer's format, and spare the peers the hashing too.
        Stats { entity: u64, values: Vec<(u16, i32)> },
        Quest { id: u32, title: &'a str, stages: Vec<BorrowedStage<'a>> },
        Emote { entity: u64, emote: u8 },
    }

    pub struct BorrowedItem<'a> { pub id: u32, pub maker: Option<&'a str>, pub effects: Vec<BorrowedEffect<'a>> }
    pub struct BorrowedStage<'a> { pub hint: &'a str, pub targets: Vec<u32>, pub done: Vec<bool> }

    #[derive(Clone, Copy, spanpack::Pack, spanpack::Unpack)]
    pub enum BorrowedEffect<'a> {
        Damage { least: u16, most: u16 },
        Aura { name: &'a str, radius: f32 },
        Cursed,
    }
}

fn effect(r: &mut Random) -> Effect {
    match r.below(3) {
        0 => Effect::Damage { least: r.below(90) as u16, most: r.below(900) as u16 },
        1 => Effect::Aura { name: r.word(4, 14), radius: r.float() },
        _ => Effect::Cursed,
    }
}

fn item(r: &mut Random) -> Item {
    Item { id: r.bits() as u32, maker: r.maybe(|r| r.word(3, 12)), effects: r.up_to(3, effect) }
}

fn stage(r: &mut Random) -> Stage {
    let targets = r.up_to(4, |r| r.bits() as u32);
    Stage { hint: r.word(10, 60), done: r.exactly(targets.len(), |r| r.below(2) == 0), targets }
}

pub fn generate() -> Traffic<Message> {
    Traffic::new(13, |r| match r.below(6) {
        0 => {
            let path = r.up_to(12, |r| Tile { x: r.bits() as i16, y: r.bits() as i16 });
            Message::Walk { entity: r.bits(), path }
        }
        1 => Message::Say { speaker: r.bits(), text: chat::sentence(r) },
        2 => Message::Loot { chest: r.bits() as u32, items: r.up_to(5, item) },
        3 => {
            let values = r.up_to(8, |r| (r.below(200) as u16, r.bits() as i32));
            Message::Stats { entity: r.bits(), values: values.into_iter().collect() }
        }
        4 => {
            Message::Quest { id: r.bits() as u32, title: r.word(6, 30), stages: r.up_to(4, stage) }
        }
        _ => Message::Emote { entity: r.bits(), emote: r.bits() as u8 },
    })
}
