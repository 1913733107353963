//! Reads the files of `vectors/`, whose README defines their columns.

/// One row of a file.
pub struct Case {
    pub name: String,
    pub check: String,
    /// `None` stands for padding.
    bytes: Vec<Option<u8>>,
}

impl Case {
    /// The row's bytes, with this value in the padding.
    pub fn bytes(&self, padding: u8) -> Vec<u8> {
        self.bytes.iter().map(|byte| byte.unwrap_or(padding)).collect()
    }
}

/// The rows of `vectors/<file>`.
pub fn load(file: &str) -> Vec<Case> {
    load_path(&format!("vectors/{file}"))
}

/// The rows of a file in the project.
pub fn load_path(path: &str) -> Vec<Case> {
    let path = format!("{}/{path}", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let bytes_column = text.lines().next().unwrap().split('\t').position(|name| name == "bytes");
    text.lines().skip(1).map(|row| parse_row(row, bytes_column.unwrap())).collect()
}

fn parse_row(row: &str, bytes_column: usize) -> Case {
    let columns: Vec<&str> = row.split('\t').collect();
    Case {
        name: columns[0].to_owned(),
        check: columns[1].to_owned(),
        bytes: parse_hex(columns[bytes_column]),
    }
}

/// `..` is padding, and `78*100` is 100 of that byte.
pub fn parse_hex(text: &str) -> Vec<Option<u8>> {
    let runs = text.split_whitespace().flat_map(|run| {
        let (byte, times) = run.split_once('*').unwrap_or((run, "1"));
        let byte = (byte != "..").then(|| u8::from_str_radix(byte, 16).unwrap());
        std::iter::repeat_n(byte, times.parse().unwrap())
    });
    runs.collect()
}
