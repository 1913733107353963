//! The tables, in Markdown.

use spanpack_benches::jobs::Sizes;

use crate::rows::{DATA_SETS, PEERS, Row, Times, best};

fn table(header: &[&str], text_columns: usize, rows: impl Iterator<Item = Vec<String>>) -> String {
    let rule = (0..header.len())
        .map(|column| if column < text_columns { "---" } else { "---:" }.to_owned());
    let header = header.iter().map(|&name| name.to_owned());
    [header.collect(), rule.collect()]
        .into_iter()
        .chain(rows)
        .map(|cells| format!("| {} |\n", cells.join(" | ")))
        .collect()
}

pub fn ratios(rows: &[Row]) -> String {
    let lines = rows.iter().map(|row| {
        let goal = match row.goal {
            Some(goal) if row.ratio < goal - 0.005 => format!("{goal:.2} (missed)"),
            Some(goal) => format!("{goal:.2}"),
            None => String::new(),
        };
        let ratio = if row.ratio < 0.995 {
            format!("*{:.2}*", row.ratio)
        } else {
            format!("{:.2}", row.ratio)
        };
        vec![row.job.into(), row.data.into(), row.against.into(), ratio, goal]
    });
    table(&["Job", "Data", "Against", "Ratio", "Goal"], 3, lines)
}

pub fn times(times: &Times) -> String {
    let contestants = [&["spanpack"][..], &PEERS].concat();
    let races = ["encode", "decode"]
        .into_iter()
        .flat_map(|job| DATA_SETS.map(|data| format!("{job} {data}")));
    let lines = races.map(|race| {
        let cells = contestants.iter().map(|name| match best(times, &race, name) / 1000.0 {
            micros if micros < 1.0 => format!("{micros:.4}"),
            micros => format!("{micros:.0}"),
        });
        [race.clone()].into_iter().chain(cells).collect()
    });
    table(&[&["Time, µs"][..], &contestants].concat(), 1, lines)
}

pub fn sizes(sizes: &[Sizes]) -> String {
    let lines = sizes.iter().map(|(data, sizes)| {
        [(*data).to_owned()]
            .into_iter()
            .chain(sizes.iter().map(|(_, size)| size.to_string()))
            .collect()
    });
    table(&[&["Size, bytes", "spanpack"][..], &PEERS].concat(), 1, lines)
}
