//! Sensor reports: optional numbers, runs of samples and flags, and a small map.

use std::collections::HashMap;

use super::{Random, contested};

contested! {
    pub struct Report {
        pub device: u32,
        pub battery: Option<f32>,
        pub latitude: Option<f64>,
        pub longitude: Option<f64>,
        pub samples: Vec<f32>,
        pub switches: Vec<bool>,
        pub counters: HashMap<u32, u64>,
    }
}

pub fn generate() -> Vec<Report> {
    Random::new(7).exactly(3000, |r| Report {
        device: r.bits() as u32,
        battery: r.maybe(Random::float),
        latitude: r.maybe(|r| r.float().into()),
        longitude: r.maybe(|r| r.float().into()),
        samples: r.up_to(64, Random::float),
        switches: r.up_to(32, |r| r.below(2) == 0),
        counters: r.up_to(5, |r| (r.below(1000) as u32, r.bits())).into_iter().collect(),
    })
}
