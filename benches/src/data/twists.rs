//! Ordinary objects, and twins of them that differ in one way that the fast path may not expect.

use super::Random;

/// The length of each list of objects.
const OBJECTS: usize = 400;

macro_rules! packed {
    ($($item:item)*) => {$(
        #[derive(Clone, PartialEq, spanpack::Pack, spanpack::Unpack)]
        $item
    )*};
}

packed! {
    pub struct Player { id: u32, x: f32, y: f32, level: u16, name: String, score: u32, guild: Option<u32> }
    pub struct OlderPlayer { id: u32, x: f32, y: f32, level: u16, name: String }

    pub struct Unit { id: u32, x: f32, y: f32, health: u16, armour: u32, target: Option<u32> }
    pub struct OlderUnit { id: u32, x: f32, y: f32, health: u16 }

    pub struct Stack { item: u32, count: u16, wear: f32 }

    #[pack(after_unpack = Self::check)]
    pub struct CheckedAfterUnpack { item: u32, count: u16, wear: f32 }

    #[pack(before_pack = Self::check)]
    pub struct CheckedBeforePack { item: u32, count: u16, wear: f32 }

    /// A twist in `tail` comes late, when a fresh start would waste the most work.
    pub struct AfterPlayers<T> { players: Vec<Player>, tail: T }

    pub struct Envelope<T> { sequence: u32, content: T }

    #[pack(version_tolerant)]
    pub struct Node { id: u32, weight: f32, children: Vec<Node> }
}

const FULL_STACK: u16 = 999;

fn check_count(count: u16) -> Result<(), &'static str> {
    if count <= FULL_STACK { Ok(()) } else { Err("the stack is too high") }
}

impl CheckedAfterUnpack {
    fn check(&mut self) -> Result<(), &'static str> {
        check_count(self.count)
    }
}

impl CheckedBeforePack {
    fn check(&self) -> Result<(), &'static str> {
        check_count(self.count)
    }
}

impl Player {
    /// What an older client sends, and what that decodes to.
    pub fn older(self) -> (OlderPlayer, Self) {
        let Self { id, x, y, level, .. } = self;
        let older = OlderPlayer { id, x, y, level, name: self.name.clone() };
        (older, Self { score: 0, guild: None, ..self })
    }
}

impl Unit {
    /// What an older client sends, and what that decodes to.
    pub fn older(self) -> (OlderUnit, Self) {
        let Self { id, x, y, health, .. } = self;
        (OlderUnit { id, x, y, health }, Self { armour: 0, target: None, ..self })
    }
}

pub fn players() -> Vec<Player> {
    Random::new(21).exactly(OBJECTS, |r| Player {
        id: r.bits() as u32,
        x: r.float(),
        y: r.float(),
        level: r.below(100) as u16,
        name: r.word(3, 16),
        score: r.below(90_000) as u32,
        guild: r.maybe(|r| r.below(500) as u32),
    })
}

pub fn units() -> Vec<Unit> {
    let unit = |Player { id, x, y, level, score, guild, .. }| Unit {
        id,
        x,
        y,
        health: level,
        armour: score,
        target: guild,
    };
    players().into_iter().map(unit).collect()
}

pub fn stacks() -> Vec<Stack> {
    Random::new(22).exactly(OBJECTS, |r| Stack {
        item: r.bits() as u32,
        count: r.below(FULL_STACK.into()) as u16,
        wear: r.float(),
    })
}

pub fn after_players<T>(tail: T) -> AfterPlayers<T> {
    AfterPlayers { players: players(), tail }
}

pub type EnvelopedBlob = Envelope<Envelope<Envelope<Envelope<AfterPlayers<Vec<u8>>>>>>;

pub fn enveloped_blob(len: usize) -> EnvelopedBlob {
    fn wrap<T>(content: T) -> Envelope<T> {
        Envelope { sequence: 7, content }
    }
    wrap(wrap(wrap(wrap(after_players(Random::new(23).exactly(len, |r| r.bits() as u8))))))
}

/// A balanced tree, with up to four children to a node.
pub fn tree(nodes: u32) -> Node {
    fn subtree(id: u32, nodes: u32) -> Node {
        let children = (4 * id + 1..nodes).take(4).map(|child| subtree(child, nodes));
        Node { id, weight: id as f32, children: children.collect() }
    }
    subtree(0, nodes)
}
