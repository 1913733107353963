//! Doc comments, from XML to plain text.

use roxmltree::Document;
use tree_sitter::Node;

use super::{Snippet, children};

/// The XML of a doc comment.
#[derive(Clone, Default)]
pub(super) struct DocComment(String);

impl Snippet<'_> {
    /// Each child of `parent` that is not a comment, with the doc comment before it.
    pub(super) fn documented<'tree>(&self, parent: Node<'tree>) -> Vec<(Node<'tree>, DocComment)> {
        let (mut found, mut xml) = (Vec::new(), String::new());
        for node in children(parent) {
            let text = self.text(node);
            if node.kind() != "comment" {
                found.push((node, DocComment(std::mem::take(&mut xml))));
            } else if let Some(line) =
                text.strip_prefix("///").filter(|line| !line.starts_with('/'))
            {
                xml.extend([line, "\n"]);
            } else if let Some(block) =
                text.strip_prefix("/**").and_then(|rest| rest.strip_suffix("*/"))
            {
                xml.extend(
                    block
                        .lines()
                        .flat_map(|line| [line.trim_start().trim_start_matches('*'), "\n"]),
                );
            }
        }
        found
    }
}

impl DocComment {
    /// Its summary and its remarks, or all its text if it has no such parts.
    pub(super) fn summary(&self) -> String {
        let is_wanted = |node: roxmltree::Node<'_, '_>| {
            node.is_text() || ["summary", "remarks", "c", "see"].contains(&node.tag_name().name())
        };
        let malformed = || tidied(&self.0.replace("<summary>", "").replace("</summary>", ""));
        self.text_of(is_wanted).unwrap_or_else(malformed)
    }

    /// What it says of one of a record's parameters.
    pub(super) fn parameter(&self, name: &str) -> String {
        self.text_of(|node| node.has_tag_name("param") && node.attribute("name") == Some(name))
            .unwrap_or_default()
    }

    fn text_of(&self, is_wanted: impl Fn(roxmltree::Node<'_, '_>) -> bool) -> Option<String> {
        /// Limits the XML parser's recursion. No real doc comment has this many tags.
        const MOST_TAGS: usize = 2000;
        let xml = format!("<doc>{}</doc>", self.0);
        let document = (!self.0.is_empty() && xml.matches('<').count() < MOST_TAGS)
            .then(|| Document::parse(&xml).ok())??;
        Some(tidied(
            &document
                .root_element()
                .children()
                .filter(|&node| is_wanted(node))
                .map(plain)
                .collect::<String>(),
        ))
    }
}

fn plain(node: roxmltree::Node<'_, '_>) -> String {
    let inside: String = node.children().map(plain).collect();
    let target =
        ["cref", "name", "langword", "href"].into_iter().find_map(|key| node.attribute(key));
    match (node.tag_name().name(), target) {
        _ if node.is_text() => node.text().unwrap_or_default().into(),
        (_, Some(target)) if inside.is_empty() => format!("`{target}`"),
        ("c", _) => format!("`{inside}`"),
        ("para" | "remarks", _) => format!("\n\n{inside}\n\n"),
        _ => inside,
    }
}

/// Without the space around each line, and with at most one empty line in a row.
fn tidied(text: &str) -> String {
    let mut lines: Vec<&str> = text.trim().lines().map(str::trim).collect();
    lines.dedup_by(|line, before| line.is_empty() && before.is_empty());
    lines.join("\n")
}
