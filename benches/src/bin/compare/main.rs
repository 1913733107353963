//! Races the serializers, and rewrites the tables and the chart in `docs/`.
//!
//! With `RACE_ONLY` or `RACE_COUNT` set it only prints.

mod chart;
mod rows;
mod tables;

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use rows::Times;
use spanpack_benches::jobs::Jobs;

const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");
const BEGIN: &str = "<!-- The comparison rewrites from here. -->\n";
const END: &str = "<!-- The comparison rewrites up to here. -->";

fn main() -> Result<(), Box<dyn Error>> {
    let Jobs { races, sizes } = Jobs::all();
    let timed: Vec<_> =
        races.into_iter().map(|race| Some((race.job().to_owned(), race.run()?.0))).collect();
    let Some(times) = timed.into_iter().collect::<Option<Times>>() else { return Ok(()) };
    let rows = rows::all(&times, &under_mimalloc()?);

    let docs = Path::new(PACKAGE).join("../docs");
    let page = fs::read_to_string(docs.join("benchmarks.md"))?;
    let (before, rest) = page.split_once(BEGIN).ok_or("the page has lost its first marker")?;
    let (_, after) = rest.split_once(END).ok_or("the page has lost its second marker")?;
    let tables = format!(
        "\n{}\n{}\n{}\n",
        tables::ratios(&rows),
        tables::times(&times),
        tables::sizes(&sizes)
    );
    fs::write(docs.join("benchmarks.md"), [before, BEGIN, &tables, END, after].concat())?;
    fs::write(docs.join("benchmarks.svg"), chart::draw(&rows, &sizes))?;
    print!("{tables}");
    Ok(())
}

/// A program has one allocator, so another program runs these.
fn under_mimalloc() -> Result<Times, Box<dyn Error>> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--release", "--bin", "mimalloc"]).current_dir(PACKAGE);
    let output = cargo.stderr(Stdio::inherit()).output()?;
    if !output.status.success() {
        return Err("the races under mimalloc failed".into());
    }
    let mut times = Times::new();
    for line in String::from_utf8(output.stdout)?.lines() {
        if let [job, rival, nanos] = line.split('\t').collect::<Vec<_>>()[..] {
            times.entry(job.to_owned()).or_default().push((rival.to_owned(), nanos.parse()?));
        }
    }
    Ok(times)
}
