//! Doc comments. Rust reads them as Markdown, runs their code as tests, and lints their layout.

use crate::generate::comments;

/// The `///` lines of a doc comment.
pub(super) fn comment(doc: &str) -> String {
    let (mut lines, mut is_fenced, mut indent) = (Vec::new(), false, 0);
    for line in comments::lines(doc) {
        let text = line.trim_start();
        if text.starts_with("```") {
            is_fenced = !is_fenced;
            lines.push(if is_fenced { "```text" } else { "```" }.into());
            indent = 0;
        } else if is_fenced {
            lines.push(line);
        } else if let Some((marker, rest)) = list_item(text) {
            lines.push(format!("{marker} {}", prose(rest)));
            indent = marker.len() + 1;
        } else {
            // A line that goes on from a list's item stands under its text. Any other indent could make it code.
            indent = if text.is_empty() { 0 } else { indent };
            lines.push(format!("{:indent$}{}", "", prose(text)));
        }
    }
    lines.extend(is_fenced.then(|| "```".into()));
    lines.iter().map(|line| format!("/// {line}").trim_end().to_owned() + "\n").collect()
}

/// The marker and the text of a line such as `- text` or `2. text`.
fn list_item(line: &str) -> Option<(&str, &str)> {
    let (marker, rest) = line.split_once(' ').unwrap_or((line, ""));
    let is_number =
        marker.strip_suffix(['.', ')']).is_some_and(|digits| digits.parse::<u32>().is_ok());
    (is_number || matches!(marker, "-" | "*" | "+")).then_some((marker, rest.trim_start()))
}

/// Text in which nothing starts a block, a link or a tag. What is between backticks stays as it is.
fn prose(text: &str) -> String {
    let has_spans = text.matches('`').count() % 2 == 0 && !text.contains("``");
    // The last character of a list's marker is its punctuation.
    let marker_end = list_item(text).map(|(marker, _)| marker.len() - 1);
    let (mut escaped, mut is_code) = (String::new(), false);
    for (at, symbol) in text.char_indices() {
        is_code ^= has_spans && symbol == '`';
        let is_markup = match symbol {
            '`' => !has_spans,
            '>' | '~' => at == 0,
            _ => Some(at) == marker_end || !is_code && matches!(symbol, '[' | ']' | '<' | '\\'),
        };
        escaped.extend(is_markup.then_some('\\').into_iter().chain([symbol]));
    }
    escaped
}
