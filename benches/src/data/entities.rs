//! Game entities: nine numbers and a short list.

use super::{Random, contested};

contested! {
    pub struct Entity {
        pub id: u64,
        pub kind: u16,
        pub x: f32,
        pub y: f32,
        pub z: f32,
        pub heading: f32,
        pub health: i32,
        pub team: u8,
        pub alive: bool,
        pub effects: Vec<u16>,
    }
}

pub fn generate() -> Vec<Entity> {
    Random::new(3).exactly(10_000, |r| Entity {
        id: r.bits(),
        kind: r.below(900) as u16,
        x: r.float(),
        y: r.float(),
        z: r.float(),
        heading: r.float(),
        health: r.below(5000) as i32,
        team: r.below(4) as u8,
        alive: r.below(10) > 0,
        effects: r.up_to(6, |r| r.below(2000) as u16),
    })
}
