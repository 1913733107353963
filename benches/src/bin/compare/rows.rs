//! Turns times into the ratios that the docs publish.

use std::collections::BTreeMap;

/// Each job's rivals, and their nanoseconds.
pub type Times = BTreeMap<String, Vec<(String, f64)>>;

pub const PEERS: [&str; 6] = ["bitcode", "wincode", "speedy", "rkyv", "postcard", "memorypack"];
pub const DATA_SETS: [&str; 8] =
    ["logs", "chat", "entities", "saves", "mesh", "small", "articles", "telemetry"];
const WITH_STRINGS: [&str; 3] = ["logs", "chat", "saves"];

pub struct Row {
    pub job: &'static str,
    pub data: &'static str,
    pub against: &'static str,
    /// Above 1, spanpack is the faster.
    pub ratio: f64,
    pub goal: Option<f64>,
}

/// A contestant's better time, if it entered in more ways than one.
pub fn best(times: &Times, race: &str, contestant: &str) -> f64 {
    let entries =
        times[race].iter().filter(|(name, _)| name.split(" (").next() == Some(contestant));
    entries
        .map(|&(_, nanos)| nanos)
        .min_by(f64::total_cmp)
        .expect("the contestant entered this race")
}

pub fn all(system: &Times, mimalloc: &Times) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut row = |job, times: &Times, race: &str, data, ours, rivals: &[&'static str], goal| {
        let race = format!("{race} {data}");
        let rivals = rivals.iter().map(|&rival| (rival, best(times, &race, rival)));
        let (against, theirs) =
            rivals.min_by(|a, b| a.1.total_cmp(&b.1)).expect("there are rivals");
        rows.push(Row { job, data, against, ratio: theirs / best(times, &race, ours), goal });
    };
    for (job, race) in [("encode", "encode"), ("owned decode", "decode")] {
        for data in DATA_SETS {
            let (rivals, goal): (&[_], _) = match (race, data) {
                (_, "mesh") => (&["memcpy"], Some(0.95)),
                (_, "small") => (&PEERS, Some(1.0)),
                ("decode", _) => (&PEERS, Some(1.05)),
                (_, "chat") => (&PEERS, Some(0.8)),
                (_, "logs" | "entities" | "saves") => (&PEERS, Some(1.25)),
                _ => (&PEERS, None),
            };
            row(job, system, race, data, "spanpack", rivals, goal);
        }
    }
    for data in WITH_STRINGS {
        row(
            "in-place decode",
            system,
            "decode",
            data,
            "in place",
            &PEERS,
            (data != "saves").then_some(5.0),
        );
    }
    for (rivals, goal) in [(&["wincode", "rkyv"][..], Some(2.0)), (&["bitcode"], None)] {
        for data in ["logs", "chat"] {
            row("borrowed decode", system, "borrow", data, "spanpack", rivals, goal);
        }
    }
    row("decode to inline strings", system, "decode", "logs", "inline strings", &PEERS, None);
    for data in WITH_STRINGS {
        row("owned decode, mimalloc", mimalloc, "decode", data, "spanpack", &PEERS, None);
    }
    row(
        "encode version-tolerant",
        system,
        "version-tolerant",
        "logs",
        "spanpack",
        &["plain"],
        Some(0.6),
    );
    for data in DATA_SETS {
        let race = format!("encode {data}");
        let reused_vec = system[&race][0].1;
        let ratio = reused_vec / best(system, &race, "pooled");
        rows.push(Row {
            job: "encode to the pool",
            data,
            against: "a reused Vec",
            ratio,
            goal: Some(0.95),
        });
    }
    rows
}
