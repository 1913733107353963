//! Counts the instructions of each rival at one item of a job, by running itself under callgrind.
//!
//! It prints lines of job, rival and instructions. Callgrind has no AVX-512, so there are no masks.

use std::error::Error;
use std::process::{self, Command};
use std::{env, fs};

use spanpack_benches::jobs::counted_races;
use spanpack_benches::race::Repeat;

/// Callgrind counts only inside this, and writes a file after each call.
#[unsafe(no_mangle)]
#[inline(never)]
fn counted_pass(repeat: &mut Repeat<'_>) {
    repeat(1);
    // It keeps the call above from becoming a jump, which callgrind would not see return.
    std::hint::black_box(());
}

fn main() -> Result<(), Box<dyn Error>> {
    if env::args().any(|argument| argument == "--counted") {
        for race in counted_races() {
            let (job, items) = (race.job().to_owned(), race.items());
            for (rival, mut repeat) in race.into_rivals() {
                repeat(1);
                counted_pass(&mut repeat);
                println!("{job}\t{rival}\t{items}");
            }
        }
        return Ok(());
    }
    let folder = env::temp_dir().join(format!("spanpack-instructions-{}", process::id()));
    fs::create_dir_all(&folder)?;
    let mut valgrind = Command::new("valgrind");
    valgrind.args([
        "--tool=callgrind",
        "--toggle-collect=counted_pass",
        "--dump-after=counted_pass",
    ]);
    valgrind.arg("--callgrind-out-file=counts").arg(env::current_exe()?).arg("--counted");
    let output = valgrind
        .current_dir(&folder)
        .output()
        .map_err(|cause| format!("valgrind does not start: {cause}"))?;
    if !output.status.success() {
        return Err(format!("callgrind failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    for (line, dump) in String::from_utf8(output.stdout)?.lines().zip(1..) {
        let (job_and_rival, items) =
            line.rsplit_once('\t').ok_or("a line has no count of items")?;
        let counts = fs::read_to_string(folder.join(format!("counts.{dump}")))?;
        let total = counts.lines().find_map(|line| line.strip_prefix("totals: "));
        let total: f64 = total.ok_or("callgrind wrote no total")?.parse()?;
        println!("{job_and_rival}\t{:.0}", total / items.parse::<f64>()?);
    }
    Ok(fs::remove_dir_all(folder)?)
}
