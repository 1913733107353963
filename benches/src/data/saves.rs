//! Saved games: objects in objects, with options, unions and lists of each.

use super::{Random, contested};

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
    pub struct Stats { pub health: u32, pub mana: u32, pub speed: f32, pub hardcore: bool }
    pub struct Item { pub slot: u8, pub count: u16, pub wear: Option<u32>, pub label: Option<String>, pub kind: Kind }

    #[memorypack(union)]
    pub enum Kind { Weapon(Weapon), Potion(Potion), Scroll(Scroll) }

    pub struct Weapon { pub damage: u32, pub reach: f32, pub runes: Vec<u16> }
    pub struct Potion { pub heals: u32 }
    pub struct Scroll { pub spell: String, pub charges: u8 }
    pub struct Quest { pub id: u32, pub title: String, pub deadline: Option<u64>, pub steps: Vec<Step> }
    pub struct Step { pub goal: u32, pub progress: u32, pub done: bool }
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
