//! The folders of `src` import each other only as the picture in docs/architecture.md allows.

use std::fs;
use std::path::{Path, PathBuf};

/// Types that `lib.rs` exports at the root, through which a folder could reach another unnoticed.
const ROOT_NAMES: [(&str, &[&str]); 3] = [
    ("wire", &["Options", "Reader", "Writer"]),
    ("format", &["Pack", "Shape", "Unpack", "UnpackOwned", "with"]),
    ("schema", &["Describe", "Schema"]),
];

fn files_under(path: &Path) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path.to_owned()];
    }
    fs::read_dir(path).unwrap().flat_map(|entry| files_under(&entry.unwrap().path())).collect()
}

/// The first name of each path that starts with `crate::`. A `$crate::` path is left out: it is in a
/// macro, and belongs to the folder that calls it.
fn imported_names(source: &str) -> Vec<String> {
    let code: String = source.lines().filter(|line| !line.trim().starts_with("//")).collect();
    let code = code.replace("$crate::", "");
    let paths = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list[..list.find('}').unwrap()].split(',').collect(),
        None => vec![rest],
    });
    let first_name =
        |path: &str| path.trim().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect();
    paths.map(first_name).collect()
}

#[test]
fn each_folder_imports_only_those_below_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let picture = page.split("```").nth(1).unwrap().strip_prefix("text").unwrap();
    let row_of =
        |folder: &str| picture.lines().position(|row| row.split(' ').any(|name| name == folder));

    let mut imports_checked = 0;
    for folder in fs::read_dir(root.join("src")).unwrap().map(|entry| entry.unwrap().path()) {
        let name = folder.file_name().unwrap().to_str().unwrap();
        if folder.is_file() {
            continue;
        }
        let own_row = row_of(name).unwrap_or_else(|| panic!("the picture lacks `{name}`"));
        for file in files_under(&folder) {
            for import in imported_names(&fs::read_to_string(&file).unwrap()) {
                let exporter = ROOT_NAMES.iter().find(|(_, names)| names.contains(&&*import));
                let import = exporter.map_or(&*import, |(folder, _)| folder);
                if let Some(row) = row_of(import).filter(|_| !import.is_empty() && import != name) {
                    assert!(row > own_row, "{} imports `{import}`", file.display());
                    imports_checked += 1;
                }
            }
        }
    }
    assert!(imports_checked > 200, "only {imports_checked} imports were found");
}
