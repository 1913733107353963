//! The players, and how they move.

use std::collections::BTreeMap;

use spanpack::dotnet::Vector2;

use crate::messages::{Event, Player, Team};

const WIDTH: f32 = 640.0;
const HEIGHT: f32 = 400.0;
/// In pixels a tick.
const SPEED: f32 = 6.0;
const LONGEST_NAME: usize = 16;

#[derive(Default)]
pub struct World {
    tick: u32,
    next_id: u64,
    /// Each player, and the point that it walks to.
    players: BTreeMap<u64, (Player, Vector2)>,
}

impl World {
    pub fn with_bots() -> Self {
        let mut world = Self::default();
        for name in ["Ash", "Birch", "Cedar", "Dōgwood"] {
            world.join(name, Team::Bots);
        }
        world
    }

    /// Adds a player in the middle, and gives its id.
    pub fn join(&mut self, name: &str, team: Team) -> u64 {
        self.next_id += 1;
        let (id, position) = (self.next_id, Vector2 { x: WIDTH / 2.0, y: HEIGHT / 2.0 });
        let name = name.chars().take(LONGEST_NAME).collect();
        self.players.insert(id, (Player { id, name, team, position }, position));
        id
    }

    pub fn leave(&mut self, id: u64) {
        self.players.remove(&id);
    }

    /// A float that decodes may still be NaN, or far outside the field.
    pub fn walk(&mut self, id: u64, Vector2 { x, y }: Vector2) {
        if let Some((_, target)) = self.players.get_mut(&id).filter(|_| !x.is_nan() && !y.is_nan())
        {
            *target = Vector2 { x: x.clamp(0.0, WIDTH), y: y.clamp(0.0, HEIGHT) };
        }
    }

    /// Moves everyone, and says where they are.
    pub fn step(&mut self) -> Event {
        self.tick = self.tick.wrapping_add(1);
        for (player, target) in self.players.values_mut() {
            if let Team::Bots = player.team {
                let angle = self.tick as f32 / 50.0 + 1.6 * player.id as f32;
                *target = Vector2 {
                    x: WIDTH * (0.5 + 0.4 * angle.cos()),
                    y: HEIGHT * (0.5 + 0.35 * angle.sin()),
                };
            }
            let (right, down) = (target.x - player.position.x, target.y - player.position.y);
            let share = (SPEED / right.hypot(down)).min(1.0);
            player.position.x += share * right;
            player.position.y += share * down;
        }
        Event::Snapshot {
            tick: self.tick,
            players: self.players.values().map(|(player, _)| player.clone()).collect(),
        }
    }
}
