//! Builds 100 derived structs with spanpack and with serde, each encoded and decoded once.
//!
//! Only the crate that holds them is timed; its dependencies are built first.

use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");
const ROUNDS: usize = 3;
const TYPES: [&str; 8] =
    ["u32", "String", "f32", "Option<u64>", "Vec<u16>", "bool", "i64", "Vec<String>"];

struct Contestant {
    name: &'static str,
    dependencies: String,
    derives: &'static str,
    /// Turns `bytes` into a `T` and back.
    round_trip: &'static str,
}

impl Contestant {
    fn folder(&self) -> PathBuf {
        Path::new(PACKAGE).join("target/compile-time").join(self.name)
    }

    fn write_crate(&self) -> Result<(), Box<dyn Error>> {
        let mut source = String::new();
        for index in 0..100 {
            let fields = (0..6)
                .map(|field| format!("f{field}: {}", TYPES[(index + field * (1 + index % 3)) % 8]));
            let (fields, round_trip) = (Vec::from_iter(fields).join(", "), self.round_trip);
            writeln!(source, "#[derive({})] pub struct S{index} {{ {fields} }}", self.derives)?;
            writeln!(
                source,
                "#[inline(never)] pub fn f{index}(bytes: &[u8]) -> Option<Vec<u8>> {{"
            )?;
            writeln!(source, "    type T = S{index}; {round_trip} }}")?;
        }
        let manifest =
            "[package]\nname = 'structs'\nedition = '2024'\n[workspace]\n[dependencies]\n";
        fs::create_dir_all(self.folder().join("src"))?;
        fs::write(self.folder().join("Cargo.toml"), format!("{manifest}{}", self.dependencies))?;
        Ok(fs::write(self.folder().join("src/lib.rs"), source)?)
    }

    fn seconds(&self, command: &[&str]) -> Result<f64, Box<dyn Error>> {
        self.write_crate()?;
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(command).arg("--quiet").env("CARGO_INCREMENTAL", "0").current_dir(self.folder());
        let start = Instant::now();
        if cargo.status()?.success() {
            Ok(start.elapsed().as_secs_f64())
        } else {
            Err("the build failed".into())
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let contestants = [
        Contestant {
            name: "spanpack",
            dependencies: format!("spanpack = {{ path = '{PACKAGE}/..' }}"),
            derives: "spanpack::Pack, spanpack::Unpack",
            round_trip: "spanpack::serialize(&spanpack::deserialize::<T>(bytes).ok()?).ok()",
        },
        Contestant {
            name: "serde",
            dependencies: "serde = { version = '1', features = ['derive'] }\n\
                           postcard = { version = '1', features = ['use-std'] }"
                .into(),
            derives: "serde::Serialize, serde::Deserialize",
            round_trip: "postcard::to_stdvec(&postcard::from_bytes::<T>(bytes).ok()?).ok()",
        },
    ];
    for command in [&["check"][..], &["build"], &["build", "--release"]] {
        let mut times = [Vec::new(), Vec::new()];
        for _ in 0..=ROUNDS {
            for (contestant, times) in contestants.iter().zip(&mut times) {
                times.push(contestant.seconds(command)?);
            }
        }
        let [ours, theirs] = times.map(|mut times| {
            times[1..].sort_by(f64::total_cmp);
            times[1 + ROUNDS / 2]
        });
        println!(
            "cargo {}: spanpack {ours:.2} s, serde {theirs:.2} s, {:.2}x",
            command.join(" "),
            ours / theirs
        );
    }
    Ok(())
}
