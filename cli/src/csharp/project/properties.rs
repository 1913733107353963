//! MSBuild's properties, and the conditions on them, as far as they can be told without a build.

use std::collections::BTreeMap;
use std::path::Path;

use super::joined;

/// Limits the length of a value, because a property that contains itself twice doubles with each
/// line.
const LONGEST_VALUE: usize = 1 << 20;
const MOST_LEVELS: usize = 50;

/// MSBuild properties, keyed by lower-case name. Those that only a build sets, such as
/// `Configuration`, are absent.
#[derive(Default)]
pub(super) struct Properties(BTreeMap<String, String>);

impl Properties {
    pub(super) fn set(&mut self, name: &str, value: String) {
        self.0.insert(name.to_lowercase(), value);
    }

    pub(super) fn get(&self, name: &str) -> &str {
        self.0.get(&name.to_lowercase()).map_or("", |value| value.trim())
    }

    /// Replaces each `$(…)` with its value, and returns whether all the values were known. An
    /// unknown value expands to nothing.
    pub(super) fn expand(&self, mut text: &str) -> (String, bool) {
        let (mut expanded, mut is_known) = (String::new(), true);
        while let Some((before, after)) = text.split_once("$(") {
            let (inside, rest) = up_to_closer(after);
            let value = self.value(inside).filter(|_| expanded.len() < LONGEST_VALUE);
            is_known &= value.is_some();
            expanded.extend([before, &value.unwrap_or_default()]);
            text = rest;
        }
        (expanded + text, is_known)
    }

    /// Evaluates the inside of a `$(…)`: a property name, or a test such as
    /// `Name.EndsWith('.Tests')`.
    fn value(&self, expression: &str) -> Option<String> {
        let (name, call) = expression.split_once('.').unwrap_or((expression, ""));
        let value = self.0.get(&name.trim().to_lowercase())?.trim();
        let Some((method, argument)) = call.split_once('(') else {
            return call.is_empty().then(|| value.into());
        };
        let argument = argument.strip_suffix(')')?.trim_matches(['\'', '"', '`']);
        match method {
            "Contains" => Some(value.contains(argument).to_string()),
            "StartsWith" => Some(value.starts_with(argument).to_string()),
            "EndsWith" => Some(value.ends_with(argument).to_string()),
            _ => None,
        }
    }

    /// Whether a condition in a project in `folder` holds, or `None` if only a build can tell.
    pub(super) fn holds(&self, condition: &str, folder: &Path) -> Option<bool> {
        let mut parser = Condition { rest: condition, properties: self, folder };
        let verdict = parser.any(MOST_LEVELS);
        verdict.filter(|_| parser.rest.trim().is_empty())
    }
}

/// The text before the `)` that closes an earlier `(`, and the text after it.
fn up_to_closer(text: &str) -> (&str, &str) {
    let mut open = 1usize;
    let end = text.find(|symbol| {
        open = open + usize::from(symbol == '(') - usize::from(symbol == ')');
        open == 0
    });
    end.map_or((text, ""), |end| (&text[..end], &text[end + 1..]))
}

struct Condition<'a> {
    rest: &'a str,
    properties: &'a Properties,
    folder: &'a Path,
}

impl Condition<'_> {
    fn take(&mut self, word: &str) -> bool {
        let split = self.rest.trim_start().split_at_checked(word.len());
        split
            .filter(|(own, _)| own.eq_ignore_ascii_case(word))
            .map(|(_, after)| self.rest = after)
            .is_some()
    }

    /// Evaluates terms separated by the operator `word`. A term equal to `decisive` decides the
    /// result, even if other terms are unknown.
    fn joined_by(
        &mut self,
        word: &str,
        decisive: bool,
        mut term: impl FnMut(&mut Self) -> Option<bool>,
    ) -> Option<bool> {
        let mut verdicts = vec![term(self)];
        while self.take(word) {
            verdicts.push(term(self));
        }
        if verdicts.contains(&Some(decisive)) {
            Some(decisive)
        } else {
            (!verdicts.contains(&None)).then_some(!decisive)
        }
    }

    fn any(&mut self, levels: usize) -> Option<bool> {
        self.joined_by("or", true, |this| this.joined_by("and", false, |this| this.term(levels)))
    }

    fn term(&mut self, levels: usize) -> Option<bool> {
        let levels = levels.checked_sub(1)?;
        if self.take("!") {
            return self.term(levels).map(|holds| !holds);
        }
        if self.take("(") {
            let inside = self.any(levels);
            return self.take(")").then_some(inside)?;
        }
        if self.take("exists(") {
            let (path, is_known) = self.operand();
            return (self.take(")") && is_known).then(|| joined(self.folder, &path).exists());
        }
        let (left, is_left_known) = self.operand();
        let Some(wants_equal) =
            self.take("==").then_some(true).or_else(|| self.take("!=").then_some(false))
        else {
            return left.to_lowercase().parse().ok();
        };
        let (right, is_right_known) = self.operand();
        // A comparison with the empty string is always decided, because project files use it to
        // give a default to a property that the build has not set.
        let is_decidable = (is_left_known && is_right_known) || right.is_empty();
        is_decidable.then(|| left.eq_ignore_ascii_case(&right) == wants_equal)
    }

    fn operand(&mut self) -> (String, bool) {
        let text = self.rest.trim_start();
        let (quote, mut rest) =
            text.strip_prefix('\'').map_or((None, text), |rest| (Some('\''), rest));
        let start = text.len() - rest.len();
        let is_end = |symbol: char| {
            quote.map_or(!symbol.is_alphanumeric() && symbol != '.', |quote| symbol == quote)
        };
        while let Some(next) =
            rest.chars().next().filter(|&next| rest.starts_with("$(") || !is_end(next))
        {
            rest = rest
                .strip_prefix("$(")
                .map_or(&rest[next.len_utf8()..], |inside| up_to_closer(inside).1);
        }
        self.rest = quote.and_then(|quote| rest.strip_prefix(quote)).unwrap_or(rest);
        self.properties.expand(&text[start..text.len() - rest.len()])
    }
}
