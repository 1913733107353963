//! The tables, in Markdown.

use spanpack_benches::jobs::{POOL_SIZES, POOL_THREADS, Sizes, pool_job};

use crate::rows::{Figures, PEERS, Row, best};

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

/// A ratio that spanpack loses is in italics.
fn ratio(ratio: f64) -> String {
    if ratio < 0.995 { format!("*{ratio:.2}*") } else { format!("{ratio:.2}") }
}

const RATIO_HEADER: [&str; 5] = ["Job", "Data", "Against", "Ratio", "With masks"];

fn ratio_cells(row: &Row) -> Vec<String> {
    let with_masks = row.ratio_with_masks.map(ratio).unwrap_or_default();
    vec![row.job.into(), row.data.into(), row.against.into(), ratio(row.ratio), with_masks]
}

pub fn ratios(rows: &[Row]) -> String {
    table(&RATIO_HEADER, 3, rows.iter().map(ratio_cells))
}

/// The ratios, with the nanoseconds and the instructions of one item.
pub fn counted_ratios(rows: &[Row], times: &Figures, instructions: &Figures) -> String {
    let lines = rows.iter().map(|row| {
        let (race, ours) = &row.entry;
        let figure =
            |figures, name| format!("{:.0}", best(figures, race, name, false).expect("it has run"));
        let figures =
            [figure(times, ours), figure(instructions, ours), figure(instructions, row.against)];
        [ratio_cells(row), figures.into()].concat()
    });
    table(&[&RATIO_HEADER[..], &["ns", "Instructions", "The rival's"]].concat(), 3, lines)
}

pub fn pool(times: &Figures) -> String {
    let pairs = [
        ("shared pool", "Vec"),
        ("shared pool", "BytesMut"),
        ("shared pool", "sized Vec"),
        ("private pool", "Vec"),
    ];
    let lines = pairs.into_iter().flat_map(|(ours, theirs)| {
        POOL_THREADS.map(|threads| {
            let ratios = POOL_SIZES.map(|size| {
                let time =
                    |name| best(times, &pool_job(threads, size), name, false).expect("it has run");
                ratio(time(theirs) / time(ours))
            });
            [vec![ours.into(), theirs.into(), threads.to_string()], ratios.into()].concat()
        })
    });
    let sizes = POOL_SIZES
        .map(|size| if size < 1024 { format!("{size} B") } else { format!("{} KiB", size >> 10) });
    table(
        &[&["Buffer from", "Against", "Threads"][..], &sizes.each_ref().map(String::as_str)]
            .concat(),
        2,
        lines,
    )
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
