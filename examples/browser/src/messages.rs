//! What the page and the server say to each other. `web/messages.ts` is generated from these.

use spanpack::dotnet::Vector2;
use spanpack::{Describe, Pack, Unpack};

/// From the page.
#[derive(Debug, Pack, Unpack, Describe)]
pub enum Request {
    /// The first message.
    Join { name: String },
    /// Walk to this point.
    Walk { target: Vector2 },
}

/// From the server.
#[derive(Debug, Pack, Unpack, Describe)]
pub enum Event {
    /// The answer to `Join`.
    Welcome { id: u64 },
    /// Where everyone is.
    Snapshot { tick: u32, players: Vec<Player> },
}

#[derive(Clone, Debug, Pack, Unpack, Describe)]
pub struct Player {
    pub id: u64,
    pub name: String,
    pub team: Team,
    /// In pixels from the top left.
    pub position: Vector2,
}

#[derive(Clone, Copy, Debug, Pack, Unpack, Describe)]
#[repr(u8)]
pub enum Team {
    Bots,
    People,
}
