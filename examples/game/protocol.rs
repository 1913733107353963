//! The messages. Their text and their lists are borrowed: from the sender's own data to be written,
//! and from the reader's buffer and arena when they are read.

use spanpack::{Pack, Unpack};

#[derive(Pack, Unpack)]
pub struct Login {
    pub name: String,
}

#[derive(Pack, Unpack)]
pub struct Welcome {
    pub player: u32,
    pub motto: String,
}

#[derive(Pack, Unpack)]
pub enum FromPlayer<'a> {
    Input { sequence: u32, step: [i8; 2] },
    Chat { text: &'a str },
}

#[derive(Debug, PartialEq, Pack, Unpack)]
pub enum FromServer<'a> {
    Snapshot { tick: u32, avatars: &'a [Avatar] },
    Chat { player: u32, name: &'a str, text: &'a str },
}

/// In C#, a struct without references.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pack, Unpack)]
#[pack(unmanaged)]
pub struct Avatar {
    pub inputs_applied: u32,
    pub x: f32,
    pub y: f32,
}

impl Avatar {
    /// The rule of movement, which the server runs and the players predict with.
    pub fn walk(&mut self, [east, north]: [i8; 2]) {
        self.inputs_applied += 1;
        self.x += f32::from(east) * 0.25;
        self.y += f32::from(north) * 0.25;
    }
}
