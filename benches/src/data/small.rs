//! One small message: a player's input for a tick.

use super::contested;

contested! {
    pub struct Input {
        pub player: u32,
        pub tick: u64,
        pub buttons: u16,
        pub aim_x: f32,
        pub aim_y: f32,
        pub firing: bool,
        pub emote: String,
    }
}

pub fn generate() -> Input {
    Input {
        player: 70_412,
        tick: 9_000_123,
        buttons: 0x0412,
        aim_x: 0.25,
        aim_y: -1.5,
        firing: true,
        emote: "wave_hand".into(),
    }
}
