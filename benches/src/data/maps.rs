//! Small hash maps, of numbers and of names.

use std::collections::HashMap;

use super::{Random, contested};

contested! {
    pub struct Ledger { pub stock: HashMap<u32, u32>, pub prices: HashMap<String, u64> }
}

pub fn generate() -> Vec<Ledger> {
    Random::new(8).exactly(3000, |r| Ledger {
        stock: r.up_to(8, |r| (r.bits() as u32, r.below(99) as u32)).into_iter().collect(),
        prices: r.up_to(4, |r| (r.word(3, 12), r.bits())).into_iter().collect(),
    })
}
