//! A shooter: no text, but numbers, optional numbers, enums and lists of small objects.

use super::Traffic;
use crate::data::{ArenaTwin, Random, contested_message, in_arena};

contested_message! {
    pub enum Message {
        Input(Input),
        Ack { sequence: u32, received: u64 },
        Shot { shooter: u16, weapon: Weapon, from: Point, to: Point, victim: Option<u16> },
        Snapshot { tick: u32, bodies: Vec<Body> },
        Delta { tick: u32, changes: Vec<Change> },
        Despawn { ids: Vec<u32> },
    }

    #[derive(Copy)]
    #[repr(u8)]
    pub enum Weapon { Knife, Pistol, Rifle, Rocket }

    #[derive(Copy)]
    pub struct Input { pub sequence: u32, pub buttons: u16, pub yaw: f32, pub pitch: f32, pub crouching: bool }
    #[derive(Copy)]
    pub struct Point { pub x: f32, pub y: f32, pub z: f32 }
    #[derive(Copy)]
    pub struct Body { pub id: u16, pub position: Point, pub velocity: Point, pub health: u8 }
    #[derive(Copy)]
    pub struct Change { pub id: u16, pub position: Option<Point>, pub health: Option<u8>, pub ammo: Option<u16> }
}

in_arena! {
    pub enum MessageInArena<'a> {
        Input(Input),
        Ack { sequence: u32, received: u64 },
        Shot { shooter: u16, weapon: Weapon, from: Point, to: Point, victim: Option<u16> },
        Snapshot { tick: u32, bodies: &'a [Body] },
        Delta { tick: u32, changes: &'a [Change] },
        Despawn { ids: &'a [u32] },
    }
}

impl ArenaTwin for Message {
    type InArena<'a> = MessageInArena<'a>;
}

/// There is no text to borrow.
pub type BorrowedMessage = Message;

fn point(r: &mut Random) -> Point {
    Point { x: r.float(), y: r.float(), z: r.float() }
}

fn body(r: &mut Random) -> Body {
    Body { id: r.bits() as u16, position: point(r), velocity: point(r), health: r.bits() as u8 }
}

fn change(r: &mut Random) -> Change {
    Change {
        id: r.bits() as u16,
        position: r.maybe(point),
        health: r.maybe(|r| r.bits() as u8),
        ammo: r.maybe(|r| r.below(300) as u16),
    }
}

pub fn generate() -> Traffic<Message> {
    Traffic::new(12, |r| match r.below(6) {
        0 => Message::Input(Input {
            sequence: r.bits() as u32,
            buttons: r.bits() as u16,
            yaw: r.float(),
            pitch: r.float(),
            crouching: r.below(2) == 0,
        }),
        1 => Message::Ack { sequence: r.bits() as u32, received: r.bits() },
        2 => Message::Shot {
            shooter: r.bits() as u16,
            weapon: [Weapon::Knife, Weapon::Pistol, Weapon::Rifle, Weapon::Rocket][r.below(4)],
            from: point(r),
            to: point(r),
            victim: r.maybe(|r| r.bits() as u16),
        },
        3 => Message::Snapshot { tick: r.bits() as u32, bodies: r.up_to(16, body) },
        4 => Message::Delta { tick: r.bits() as u32, changes: r.up_to(8, change) },
        _ => Message::Despawn { ids: r.up_to(10, |r| r.bits() as u32) },
    })
}
