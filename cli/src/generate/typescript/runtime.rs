//! The hand-written TypeScript in `runtime/`, which is pasted into each generated file.
//!
//! Those files are modules, so that the compiler and the linter can check them. A declaration
//! marked `export` is for users. Names in a final `export { ... }` line are only for the other
//! runtime files and for generated code.

use std::collections::BTreeSet;

macro_rules! sources {
    ($($name:literal)*) => {
        [$(($name, include_str!(concat!("runtime/", $name, ".ts")))),*]
    };
}

/// The runtime files that every generated file includes.
const CORE: [(&str, &str); 6] = sources!("options" "errors" "frames" "reader" "writer" "text");
const OPTIONAL: [(&str, &str); 12] = sources!("slots" "circular" "bits" "brotli" "decimal" "grid" "guid" "half" "integers" "keys" "times" "version");

/// The JavaScript globals that generated code uses, in addition to those that the runtime uses.
const GLOBALS: &str = "Array Map Set Record Int8Array Uint8Array Int16Array Uint16Array Int32Array Uint32Array \
    BigInt64Array BigUint64Array Float32Array Float64Array";

fn lines() -> impl Iterator<Item = &'static str> {
    CORE.iter().chain(&OPTIONAL).flat_map(|(_, source)| source.lines())
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|symbol: char| !symbol.is_alphanumeric() && symbol != '_')
}

/// Whether the runtime exports a type of this name.
pub(super) fn is_exported(name: &str) -> bool {
    lines()
        .filter(|line| line.starts_with("export ") && !is_between_modules(line))
        .any(|line| words(line).nth(2) == Some(name))
}

/// Every word in the code that a user's type could hide.
pub(super) fn capitalized_words() -> BTreeSet<&'static str> {
    let code = lines().filter(|line| !line.trim_start().starts_with(['/', '*']));
    code.chain([GLOBALS])
        .flat_map(words)
        .filter(|word| word.starts_with(char::is_uppercase))
        .collect()
}

fn is_between_modules(line: &str) -> bool {
    line.starts_with("import ") || line.starts_with("export {")
}

/// The code of the core, and of the files that are `needed`.
pub(super) fn sources(needed: &BTreeSet<&str>) -> impl Iterator<Item = String> {
    CORE.iter().chain(OPTIONAL.iter().filter(|(name, _)| needed.contains(name))).map(
        |(_, source)| {
            let own: Vec<&str> = source.lines().filter(|line| !is_between_modules(line)).collect();
            own.join("\n").trim().to_owned() + "\n"
        },
    )
}
