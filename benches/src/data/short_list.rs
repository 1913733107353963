//! One small message with a short list and no text: an order to a few units.

use super::contested;

contested! {
    pub struct Order { pub player: u32, pub tick: u64, pub x: f32, pub y: f32, pub units: Vec<u32> }
}

pub fn generate() -> Order {
    let units = vec![1_204, 88_017, 530, 4_000_321, 69_950];
    Order { player: 70_412, tick: 9_000_123, x: 310.5, y: -42.25, units }
}
