//! Frames on loopback TCP beside tokio-util's `LengthDelimitedCodec`.
//!
//! `cargo run --release --bin sockets [throughput] [latency] [broadcast]` runs those parts,
//! or all of them. `--smoke` only checks that they work, with a tiny workload.

mod broadcast;
mod latency;
mod links;
mod throughput;

use std::io;
use std::process::ExitCode;

use spanpack_benches::race::{Medians, Race};

/// How much work to do.
#[derive(Clone, Copy, PartialEq)]
enum Workload {
    Full,
    Smoke,
}

impl Workload {
    fn pick(self, full: usize, smoke: usize) -> usize {
        if self == Self::Full { full } else { smoke }
    }

    /// Times a race, or for a smoke test runs each rival once.
    fn run(self, race: Race<'_>) -> Option<Medians> {
        if self == Self::Full {
            return race.run();
        }
        println!("{}", race.job());
        race.into_rivals().into_iter().for_each(|(_, mut repeat)| repeat(1));
        None
    }
}

type Part = fn(Workload) -> io::Result<()>;

const PARTS: [(&str, Part); 3] =
    [("throughput", throughput::run), ("latency", latency::run), ("broadcast", broadcast::run)];

fn main() -> ExitCode {
    let (smoke, chosen): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|it| it == "--smoke");
    if let Some(unknown) = chosen.iter().find(|name| PARTS.iter().all(|part| part.0 != *name)) {
        eprintln!("{unknown} is none of {:?} or --smoke", PARTS.map(|part| part.0));
        return ExitCode::FAILURE;
    }
    let workload = if smoke.is_empty() { Workload::Full } else { Workload::Smoke };
    for (name, part) in PARTS {
        if !chosen.is_empty() && chosen.iter().all(|it| it != name) {
            continue;
        }
        if let Err(error) = part(workload) {
            eprintln!("{name}: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
