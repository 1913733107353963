//! Turns times into the ratios that the docs publish.

use std::collections::BTreeMap;

use spanpack_benches::jobs::TEXTS;
use spanpack_benches::race::WITH_MASKS;

/// Each job's rivals, and their nanoseconds or instructions.
pub type Figures = BTreeMap<String, Vec<(String, f64)>>;

pub const PEERS: [&str; 6] = ["bitcode", "wincode", "speedy", "rkyv", "postcard", "memorypack"];
const BORROWING_PEERS: [&str; 4] =
    ["borrowing bitcode", "borrowing wincode", "borrowing speedy", "borrowing postcard"];
pub const BATCHES: [&str; 10] = [
    "logs",
    "chat",
    "entities",
    "saves",
    "mesh",
    "small",
    "short list",
    "articles",
    "telemetry",
    "maps",
];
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
    fn protocol_rows(&self, rivals: &[&'static str]) -> [Row; 3] {
        PROTOCOLS.map(|data| self.row(data, rivals))
    }

    fn row(&self, data: &'static str, rivals: &[&'static str]) -> Row {
        let race = format!("{} {data}", self.race);
        let time = |name, with_masks| best(self.times, &race, name, with_masks);
        let rivals = rivals.iter().filter_map(|&rival| Some((rival, time(rival, false)?)));
        let (against, theirs) = rivals.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a rival has run");
        let ratio = theirs / time(self.ours, false).expect("spanpack has run");
        // Where the rival is spanpack's own, it gets the masks too.
        let ratio_with_masks =
            time(self.ours, true).map(|ours| time(against, true).unwrap_or(theirs) / ours);
        Row { job: self.name, data, against, ratio, ratio_with_masks, entry: (race, self.ours) }
    }
}

pub fn no_allocation(times: &Figures) -> Vec<Row> {
    let job = |name| Job { times, name, race: "no allocation", ours: "in an arena" };
    let owned = job("against an owned decode");
    let mut rows = Vec::from(owned.protocol_rows(&PEERS));
    rows.push(owned.row("saves", &PEERS));
    rows.extend(job("against borrowed text").protocol_rows(&BORROWING_PEERS));
    rows.extend(job("against a validated view").protocol_rows(&["rkyv access"]));
    rows
}

pub fn messages(times: &Figures) -> Vec<Row> {
    let jobs = [
        ("to a reused `Vec`", "encode", "spanpack (Vec)"),
        ("to a reused `Vec` or slice", "encode", "spanpack"),
        ("to a new `Vec`", "encode anew", "spanpack"),
        ("to a new `LinkedBuffer`", "encode anew", "pooled"),
        ("owned decode", "decode", "spanpack"),
    ];
    let rows = jobs
        .into_iter()
        .flat_map(|(name, race, ours)| Job { times, name, race, ours }.protocol_rows(&PEERS));
    rows.collect()
}

pub fn other_calls(times: &Figures) -> Vec<Row> {
    let calls = [
        ("`deserialize_prefix`", "prefix", "deserialize"),
        ("`deserialize_buf` of one segment", "one segment", "deserialize"),
        ("`deserialize_buf` of a `LinkedBuffer`", "LinkedBuffer", "fill and deserialize"),
        ("`deserialize_in_place`", "in place", "deserialize"),
    ];
    let rows = calls.into_iter().flat_map(|(name, ours, rival)| {
        Job { times, name, race: "other calls", ours }.protocol_rows(&[rival])
    });
    rows.collect()
}

pub fn batches(times: &Figures) -> Vec<Row> {
    let jobs = [("encode", "encode"), ("owned decode", "decode")];
    let rows = jobs.into_iter().flat_map(|(name, race)| {
        BATCHES.map(|data| {
            let rivals: &[_] = if data == "mesh" { &["memcpy"] } else { &PEERS };
            Job { times, name, race, ours: "spanpack" }.row(data, rivals)
        })
    });
    rows.collect()
}

pub fn other_ways(times: &Figures, mimalloc: &Figures) -> Vec<Row> {
    let job = |name, race, ours| Job { times, name, race, ours };
    let mut rows = Vec::new();
    rows.extend(
        WITH_STRINGS.map(|data| job("in-place decode", "decode", "in place").row(data, &PEERS)),
    );
    for rivals in [&["wincode", "rkyv"][..], &["bitcode"]] {
        let borrowed = job("borrowed decode", "borrow", "spanpack");
        rows.extend(["logs", "chat"].map(|data| borrowed.row(data, rivals)));
    }
    rows.push(job("decode to inline strings", "decode", "inline strings").row("logs", &PEERS));
    let under_mimalloc =
        Job { times: mimalloc, ..job("owned decode, mimalloc", "decode", "spanpack") };
    rows.extend(WITH_STRINGS.map(|data| under_mimalloc.row(data, &PEERS)));
    let pooled = job("encode to a reused `LinkedBuffer`", "encode", "pooled");
    rows.extend(
        ["logs", "saves", "mesh", "small"].map(|data| pooled.row(data, &["spanpack (Vec)"])),
    );
    rows
}

pub fn formatters(times: &Figures) -> Vec<Row> {
    let variants = [
        ("encode `NullAsDefault`", "encode variants of", "NullAsDefault"),
        ("in-place `NullAsDefault`", "in-place variants of", "NullAsDefault"),
        ("encode version-tolerant", "encode variants of", "version-tolerant"),
        ("in-place version-tolerant", "in-place variants of", "version-tolerant"),
    ];
    let variants =
        variants.map(|(name, race, ours)| Job { times, name, race, ours }.row("logs", &["plain"]));
    let texts = ["encode UTF-16", "decode UTF-16"].into_iter().flat_map(|name| {
        TEXTS.map(|(data, _)| {
            Job { times, name, race: name, ours: "spanpack" }.row(data, &["encoding_rs"])
        })
    });
    variants.into_iter().chain(texts).collect()
}

pub fn twists(times: &Figures) -> Vec<Row> {
    let decoded = [
        "older objects with text",
        "older objects of numbers",
        "a hook on each element",
        "one late hook",
        "a late long blob",
    ];
    let jobs: [(_, _, &[_]); 4] = [
        ("decode", "twist decode", &decoded),
        ("in-place decode", "twist in-place", &["a late map with one key"]),
        (
            "to a reused `Vec`",
            "twist encode",
            &["one late hook", "a late long blob", "a node of a large tree"],
        ),
        ("to a new `LinkedBuffer`", "twist encode anew", &["a late long blob"]),
    ];
    let rows = jobs.into_iter().flat_map(|(name, race, twists)| {
        twists
            .iter()
            .map(move |data| Job { times, name, race, ours: "twisted" }.row(data, &["plain"]))
    });
    rows.collect()
}
