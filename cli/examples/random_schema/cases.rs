//! Payloads of a random schema's root.

use fastrand::Rng;
use spanpack::ErrorKind;
use spanpack_cli::model::Model;
use spanpack_cli::payload::{self, Settings, Style};
use spanpack_cli::plan::Plan;

use super::values::Values;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// As a writer of this schema gives it.
    Written,
    /// Some members are absent.
    Older,
    /// A byte was changed, or the end was cut off.
    Damaged,
}

pub struct Case {
    pub origin: Origin,
    pub bytes: Vec<u8>,
    /// What `spanpack decode` prints, or why it does not.
    pub decoded: Result<String, ErrorKind>,
}

pub fn decode(model: &Model, bytes: &[u8]) -> Result<String, ErrorKind> {
    let (mut plan, settings, mut json) =
        (Plan::new(model).unwrap(), Settings::default(), Vec::new());
    let root = plan.add(&model.roots[0]).unwrap();
    let decoded = payload::decode(&plan, root, bytes, &settings).map_err(|fault| fault.kind)?;
    decoded.print(&mut json, Style::Compact).unwrap();
    Ok(String::from_utf8(json).unwrap())
}

/// Several cases for each member of the root, which has a list of each of the schema's types.
pub fn all(model: &Model, seed: u64) -> Vec<Case> {
    let (mut random, mut cases) = (Rng::with_seed(seed), Vec::new());
    let mut add =
        |origin, bytes: Vec<u8>| cases.push(Case { origin, decoded: decode(model, &bytes), bytes });
    for member in model.types[super::types::ROOT].members() {
        for origin in [Origin::Written, Origin::Written, Origin::Older] {
            let mut values = Values::new(model, random.fork(), origin == Origin::Older);
            let json = values.root_with(member);
            let bytes = values.encode(&model.roots[0], &json);
            // The other members are empty lists, which are all zeros.
            let marked: Vec<usize> = (0..bytes.len())
                .filter(|&at| bytes[at.saturating_sub(2)..=at].iter().any(|&byte| byte != 0))
                .collect();
            for _ in 0..2 {
                let (mut damaged, at) = (bytes.clone(), marked[random.usize(..marked.len())]);
                match random.u8(..8) {
                    0 => damaged.truncate(at),
                    1 => damaged[at] = 0xFF,
                    2 | 3 => damaged[at] = random.u8(..4),
                    _ => damaged[at] ^= 1 << random.u8(..8),
                }
                add(Origin::Damaged, damaged);
            }
            add(origin, bytes);
        }
    }
    cases
}
