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

use rows::{Figures, Row};
use spanpack_benches::jobs::Jobs;

const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");

fn main() -> Result<(), Box<dyn Error>> {
    let Jobs { races, sizes } = Jobs::all();
    let timed: Vec<_> =
        races.into_iter().map(|race| Some((race.job().to_owned(), race.run()?.0))).collect();
    let Some(times) = timed.into_iter().collect::<Option<Figures>>() else { return Ok(()) };
    // A program has one allocator, and callgrind runs a whole program, so others measure these.
    let (mimalloc, instructions) = (figures_of("mimalloc")?, figures_of("instructions")?);
    let no_allocation = rows::no_allocation(&times);
    let counted = |rows: &[Row]| tables::counted_ratios(rows, &times, &instructions);
    let (messages, batches) = (rows::messages(&times), rows::batches(&times));

    let docs = Path::new(PACKAGE).join("../docs");
    let mut page = fs::read_to_string(docs.join("benchmarks.md"))?;
    for (name, text) in [
        ("cpu", format!("CPU: {}.\n", cpu_name())),
        ("no allocation", counted(&no_allocation)),
        ("messages", counted(&messages)),
        ("other calls", counted(&rows::other_calls(&times))),
        ("twists", counted(&rows::twists(&times))),
        ("pool", tables::pool(&times)),
        ("batches", tables::ratios(&batches)),
        ("other ways", tables::ratios(&rows::other_ways(&times, &mimalloc))),
        ("formatters", tables::ratios(&rows::formatters(&times))),
        ("sizes", tables::sizes(&sizes)),
    ] {
        println!("{text}");
        page = rewrite_part(&page, name, &text)?;
    }
    fs::write(docs.join("benchmarks.md"), page)?;
    let chart = chart::draw(&no_allocation, &messages, &batches, &sizes);
    Ok(fs::write(docs.join("benchmarks.svg"), chart)?)
}

/// Replaces what stands between the marker of this name and the next end marker.
fn rewrite_part(page: &str, name: &str, text: &str) -> Result<String, String> {
    let (begin, end) = (format!("<!-- generated: {name} -->"), "<!-- end -->");
    let lost = || format!("the page has lost a marker of its part on {name}");
    let (before, rest) = page.split_once(&begin).ok_or_else(lost)?;
    let (_, after) = rest.split_once(end).ok_or_else(lost)?;
    Ok(format!("{before}{begin}\n\n{text}\n{end}{after}"))
}

/// Runs another of this package's programs, which prints lines of job, rival and figure.
fn figures_of(program: &str) -> Result<Figures, Box<dyn Error>> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--release", "--bin", program]).current_dir(PACKAGE);
    let output = cargo.stderr(Stdio::inherit()).output()?;
    if !output.status.success() {
        return Err(format!("`{program}` failed").into());
    }
    let mut figures = Figures::new();
    for line in String::from_utf8(output.stdout)?.lines() {
        if let [job, rival, figure] = line.split('\t').collect::<Vec<_>>()[..] {
            figures.entry(job.to_owned()).or_default().push((rival.to_owned(), figure.parse()?));
        }
    }
    Ok(figures)
}

/// A virtual machine may hide the model's name, but not its numbers.
fn cpu_name() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
    };
    match ["model name", "cpu family", "model"].map(field) {
        [Some(name), Some(family), Some(model)] => {
            format!("{name}, family {family}, model {model}")
        }
        _ => std::env::consts::ARCH.into(),
    }
}
