//! Writes a random schema, and payloads with what `spanpack decode` makes of them, to test generated code on.
//!
//! `random_schema SEED FOLDER [csharp]` writes `schema.json` and `cases.tsv` there. With `csharp`, the schema has
//! only what C# can declare.

mod cases;
mod types;
mod values;

use std::fs;
use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [seed, folder, language @ ..] = &arguments[..] else {
        return Err("usage: random_schema SEED FOLDER [csharp]".into());
    };
    let (seed, folder) = (seed.parse()?, Path::new(folder));
    let model = types::model(seed, !language.is_empty());
    let row = |case: cases::Case| {
        let json = case.decoded.unwrap_or_else(|kind| format!("!{kind:?}"));
        format!("{:?}\t{}\t{json}\n", case.origin, spanpack::binary::hex::encode(&case.bytes))
    };
    fs::create_dir_all(folder)?;
    fs::write(folder.join("schema.json"), model.to_json())?;
    Ok(fs::write(
        folder.join("cases.tsv"),
        cases::all(&model, seed).into_iter().map(row).collect::<String>(),
    )?)
}
