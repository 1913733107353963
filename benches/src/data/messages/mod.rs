//! Three protocols, each a union of the messages that one kind of game server sends all day.

pub mod arena;
pub mod lobby;
pub mod realm;

use super::Random;

/// Few enough to stay in the CPU's cache, as a message that was just built or received does.
const DISTINCT: usize = 2048;

/// The messages in one pass. Their order is far longer than a branch predictor's memory.
pub const PASS: usize = 1 << 16;

/// Some messages, and the order in which one pass handles them.
pub struct Traffic<T> {
    pub messages: Vec<T>,
    pub order: Vec<u16>,
}

impl<T> Traffic<T> {
    pub fn new(seed: u64, message: impl FnMut(&mut Random) -> T) -> Self {
        let mut random = Random::new(seed);
        let messages = random.exactly(DISTINCT, message);
        Self { messages, order: random.exactly(PASS, |r| r.below(DISTINCT) as u16) }
    }

    /// One value, over and over.
    pub fn of_one(value: T, times: usize) -> Self {
        Self { messages: vec![value], order: vec![0; times] }
    }
}
