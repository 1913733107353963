//! Text from a source, made safe to stand in a comment or between quotes in any of the languages.

/// The characters that end a line in C# or in JavaScript.
const LINE_BREAKS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// Whether a character changes the direction of the text after it, which can make code look like a
/// comment.
fn turns_text(symbol: char) -> bool {
    matches!(symbol, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The lines of a doc comment, with nothing in them that is invisible or could end a line.
pub(super) fn lines(doc: &str) -> Vec<String> {
    let is_odd = |symbol: char| symbol.is_control() || symbol.is_whitespace() || turns_text(symbol);
    let plain = |line: &str| line.replace(is_odd, " ").trim_end().to_owned();
    let all: Vec<String> = doc.replace("\r\n", "\n").split(LINE_BREAKS).map(plain).collect();
    all.join("\n").trim().lines().map(String::from).collect()
}

/// A doc comment with one more paragraph.
pub(super) fn with_note(doc: &str, note: &str) -> String {
    format!("{doc}\n\n{note}").trim().into()
}

/// A string literal. `escape` spells a character that cannot stand for itself.
pub(super) fn quoted(text: &str, escape: fn(char) -> String) -> String {
    let spell = |symbol: char| match symbol {
        '"' | '\\' => format!("\\{symbol}"),
        '\n' => "\\n".into(),
        ' '..='~' => symbol.into(),
        _ if symbol.is_alphanumeric() => symbol.into(),
        _ => escape(symbol),
    };
    format!("\"{}\"", text.chars().map(spell).collect::<String>())
}

/// The escape that Rust and JavaScript share.
pub(super) fn braced_escape(symbol: char) -> String {
    symbol.escape_unicode().to_string()
}
