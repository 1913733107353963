//! Prints a row of tab-separated fields for each frame of a pcap or pcapng file, which may be gzipped.
//!
//! ```text
//! cargo run --example pcap_dump -- FILE.pcap
//! ```

mod capture;
mod row;

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: pcap_dump FILE.pcap");
        return ExitCode::from(2);
    };
    let path = Path::new(&path);
    match dump(path) {
        Err(error) if !is_closed_pipe(&*error) => {
            eprintln!("pcap_dump: {}: {error}", path.display());
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn dump(path: &Path) -> Result<(), Box<dyn Error>> {
    let file = std::fs::File::open(path)?;
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{}", row::COLUMNS.join("\t"))?;
    let mut number = 0;
    let outcome = capture::each_frame(file, |frame| {
        number += 1;
        writeln!(out, "{}", row::Row::new(number, &frame))
    });
    // The rows that were whole come before any error.
    out.flush()?;
    outcome
}

/// Whoever reads the output, such as `head`, has seen enough.
fn is_closed_pipe(error: &(dyn Error + 'static)) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
