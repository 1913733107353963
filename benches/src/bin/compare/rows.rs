//! Turns times into the ratios that the docs publish.

use std::collections::BTreeMap;

use spanpack_benches::jobs::TEXTS;
use spanpack_benches::race::WITH_MASKS;

/// Each job's rivals, and their nanoseconds or instructions.
pub type Figures = BTreeMap<String, Vec<(String, f64)>>;

pub const PEERS: [&str; 6] = ["bitcode", "wincode", "speedy", "rkyv", "postcard", "memorypack"];
pub const BATCHES: [&str; 9] =
    ["logs", "chat", "entities", "saves", "mesh", "small", "articles", "telemetry", "maps"];
const PROTOCOLS: [&str; 3] = ["lobby", "arena", "realm"];
const WITH_STRINGS: [&str; 3] = ["logs", "chat", "saves"];

/// Above 1, spanpack is the faster.
pub struct Row {
    pub job: &'static str,
    pub data: &'static str,
    pub against: &'static str,
    pub ratio: f64,
    /// `None` if the CPU has no masks.
    pub ratio_with_masks: Option<f64>,
    pub goal: Option<f64>,
    /// The race, and spanpack's name in it.
    pub entry: (String, &'static str),
}

/// A contestant's better figure, if it entered as `name` and as `name (way)`.
pub fn best(figures: &Figures, race: &str, contestant: &str, with_masks: bool) -> Option<f64> {
    let entries = figures.get(race)?.iter().filter(|(name, _)| {
        let unmasked = name.strip_suffix(WITH_MASKS);
        let name = unmasked.unwrap_or(name);
        unmasked.is_some() == with_masks
            && (name == contestant || name.split(" (").next() == Some(contestant))
    });
    entries.map(|&(_, figure)| figure).min_by(f64::total_cmp)
}

/// The rows of one job, which differ in their data.
struct Job<'a> {
    times: &'a Figures,
    name: &'static str,
    /// The race's name, up to that of the data.
    race: &'static str,
    ours: &'static str,
}

impl Job<'_> {
    fn row(&self, data: &'static str, rivals: &[&'static str], goal: Option<f64>) -> Row {
        let race = format!("{} {data}", self.race);
        let time = |name, with_masks| best(self.times, &race, name, with_masks);
        let rivals = rivals.iter().filter_map(|&rival| Some((rival, time(rival, false)?)));
        let (against, theirs) = rivals.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a rival has run");
        let ratio = theirs / time(self.ours, false).expect("spanpack has run");
        // Where the rival is spanpack's own, it gets the masks too.
        let ratio_with_masks =
            time(self.ours, true).map(|ours| time(against, true).unwrap_or(theirs) / ours);
        Row {
            job: self.name,
            data,
            against,
            ratio,
            ratio_with_masks,
            goal,
            entry: (race, self.ours),
        }
    }
}

pub fn messages(times: &Figures) -> Vec<Row> {
    let jobs = [
        ("to a reused `Vec`", "encode", "spanpack (Vec)", 1.15),
        ("to a new `Vec`", "encode anew", "spanpack", 1.05),
        ("to a new `LinkedBuffer`", "encode anew", "pooled", 1.25),
        ("owned decode", "decode", "spanpack", 1.0),
    ];
    let rows = jobs.into_iter().flat_map(|(name, race, ours, goal)| {
        PROTOCOLS.map(|data| Job { times, name, race, ours }.row(data, &PEERS, Some(goal)))
    });
    rows.collect()
}

pub fn batches(times: &Figures) -> Vec<Row> {
    let encoded = BATCHES.map(|data| {
        let (rivals, goal): (&[_], _) = match data {
            "mesh" => (&["memcpy"], 0.95),
            "chat" => (&PEERS, 0.8),
            "logs" | "entities" | "saves" => (&PEERS, 1.25),
            _ => (&PEERS, 1.0),
        };
        Job { times, name: "encode", race: "encode", ours: "spanpack" }.row(
            data,
            rivals,
            Some(goal),
        )
    });
    let decoded = BATCHES.map(|data| {
        let (rivals, goal): (&[_], _) =
            if data == "mesh" { (&["memcpy"], 0.95) } else { (&PEERS, 1.0) };
        Job { times, name: "owned decode", race: "decode", ours: "spanpack" }.row(
            data,
            rivals,
            Some(goal),
        )
    });
    encoded.into_iter().chain(decoded).collect()
}

pub fn other_ways(times: &Figures, mimalloc: &Figures) -> Vec<Row> {
    let job = |name, race, ours| Job { times, name, race, ours };
    let mut rows = Vec::new();
    rows.extend(
        WITH_STRINGS
            .map(|data| job("in-place decode", "decode", "in place").row(data, &PEERS, None)),
    );
    for (rivals, goal) in [(&["wincode", "rkyv"][..], 1.0), (&["bitcode"], 0.75)] {
        let borrowed = job("borrowed decode", "borrow", "spanpack");
        rows.extend(["logs", "chat"].map(|data| borrowed.row(data, rivals, Some(goal))));
    }
    rows.push(
        job("decode to inline strings", "decode", "inline strings").row("logs", &PEERS, None),
    );
    let under_mimalloc =
        Job { times: mimalloc, ..job("owned decode, mimalloc", "decode", "spanpack") };
    rows.extend(WITH_STRINGS.map(|data| under_mimalloc.row(data, &PEERS, None)));
    let pooled = job("encode to a reused `LinkedBuffer`", "encode", "pooled");
    rows.extend(
        ["logs", "saves", "mesh", "small"]
            .map(|data| pooled.row(data, &["spanpack (Vec)"], Some(0.95))),
    );
    rows
}

pub fn formatters(times: &Figures) -> Vec<Row> {
    let variants = [
        ("encode `NullAsDefault`", "encode variants of", "NullAsDefault", Some(0.9)),
        ("in-place `NullAsDefault`", "in-place variants of", "NullAsDefault", Some(0.9)),
        ("encode version-tolerant", "encode variants of", "version-tolerant", Some(0.6)),
        ("in-place version-tolerant", "in-place variants of", "version-tolerant", None),
    ];
    let variants = variants.map(|(name, race, ours, goal)| {
        Job { times, name, race, ours }.row("logs", &["plain"], goal)
    });
    let texts = ["encode UTF-16", "decode UTF-16"].into_iter().flat_map(|name| {
        TEXTS.map(|(data, _)| {
            Job { times, name, race: name, ours: "spanpack" }.row(data, &["encoding_rs"], Some(1.0))
        })
    });
    variants.into_iter().chain(texts).collect()
}
