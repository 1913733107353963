//! Saved games: objects in objects, with options, unions and lists of each.

use super::{ArenaTwin, Random, contested, in_arena};

contested! {
    pub struct Save {
        pub id: u64,
        pub name: String,
        pub level: u16,
        pub guild: Option<String>,
        pub home: Option<Place>,
        pub stats: Stats,
        pub inventory: Vec<Item>,
        pub quests: Vec<Quest>,
        pub friends: Vec<String>,
    }

    pub struct Place { pub zone: String, pub x: f32, pub y: f32 }
    #[derive(Copy)]
    pub struct Stats { pub health: u32, pub mana: u32, pub speed: f32, pub hardcore: bool }
    pub struct Item { pub slot: u8, pub count: u16, pub wear: Option<u32>, pub label: Option<String>, pub kind: Kind }

    #[memorypack(union)]
    pub enum Kind { Weapon(Weapon), Potion(Potion), Scroll(Scroll) }

    pub struct Weapon { pub damage: u32, pub reach: f32, pub runes: Vec<u16> }
    #[derive(Copy)]
    pub struct Potion { pub heals: u32 }
    pub struct Scroll { pub spell: String, pub charges: u8 }
    pub struct Quest { pub id: u32, pub title: String, pub deadline: Option<u64>, pub steps: Vec<Step> }
    #[derive(Copy)]
    pub struct Step { pub goal: u32, pub progress: u32, pub done: bool }
}

in_arena! {
    pub struct SaveInArena<'a> {
        id: u64,
        name: &'a str,
        level: u16,
        guild: Option<&'a str>,
        home: Option<PlaceInArena<'a>>,
        stats: Stats,
        inventory: &'a [ItemInArena<'a>],
        quests: &'a [QuestInArena<'a>],
        friends: &'a [&'a str],
    }

    struct PlaceInArena<'a> { zone: &'a str, x: f32, y: f32 }
    struct ItemInArena<'a> { slot: u8, count: u16, wear: Option<u32>, label: Option<&'a str>, kind: KindInArena<'a> }
    enum KindInArena<'a> { Weapon(WeaponInArena<'a>), Potion(Potion), Scroll(ScrollInArena<'a>) }
    struct WeaponInArena<'a> { damage: u32, reach: f32, runes: &'a [u16] }
    struct ScrollInArena<'a> { spell: &'a str, charges: u8 }
    struct QuestInArena<'a> { id: u32, title: &'a str, deadline: Option<u64>, steps: &'a [Step] }
}

impl ArenaTwin for Vec<Save> {
    type InArena<'a> = &'a [SaveInArena<'a>];
}

fn item(r: &mut Random) -> Item {
    Item {
        slot: r.below(40) as u8,
        count: r.below(999) as u16,
        wear: r.maybe(|r| r.below(100_000) as u32),
        label: r.maybe(|r| r.word(4, 20)),
        kind: match r.below(3) {
            0 => {
                let runes = r.up_to(4, |r| r.below(3000) as u16);
                Kind::Weapon(Weapon { damage: r.below(900) as u32, reach: r.float(), runes })
            }
            1 => Kind::Potion(Potion { heals: r.below(900) as u32 }),
            _ => Kind::Scroll(Scroll { spell: r.word(5, 14), charges: r.below(9) as u8 }),
        },
    }
}

fn quest(r: &mut Random) -> Quest {
    let step = |r: &mut Random| Step {
        goal: r.below(5000) as u32,
        progress: r.below(50) as u32,
        done: r.below(2) == 0,
    };
    Quest {
        id: r.below(90_000) as u32,
        title: r.word(8, 30),
        deadline: r.maybe(Random::bits),
        steps: r.up_to(5, step),
    }
}

pub fn generate() -> Vec<Save> {
    Random::new(4).exactly(500, |r| Save {
        id: r.bits(),
        name: r.word(4, 16),
        level: r.below(100) as u16,
        guild: r.maybe(|r| r.word(5, 24)),
        home: r.maybe(|r| Place { zone: r.word(5, 12), x: r.float(), y: r.float() }),
        stats: Stats {
            health: r.below(9000) as u32,
            mana: r.below(9000) as u32,
            speed: r.float(),
            hardcore: r.below(9) == 0,
        },
        inventory: r.up_to(40, item),
        quests: r.up_to(10, quest),
        friends: r.up_to(10, |r| r.word(4, 16)),
    })
}
