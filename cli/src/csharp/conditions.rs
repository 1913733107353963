//! The conditions of `#if`, over symbols that may be set, unset, or never mentioned.

use std::collections::BTreeMap;

/// Whether each symbol that someone has mentioned is set.
pub(super) type Symbols = BTreeMap<String, bool>;

/// The result of evaluating the condition of an `#if`.
pub(super) struct Verdict {
    pub(super) holds: bool,
    /// The symbols in it that nobody has set or unset, and whether a `!` stands before each.
    pub(super) unmentioned: Vec<(String, bool)>,
}

/// `None` if the condition is malformed. As in C#, a symbol that is not set is false.
pub(super) fn evaluate(condition: &str, is_set: &dyn Fn(&str) -> Option<bool>) -> Option<Verdict> {
    let rest = condition.split("//").next().unwrap_or_default();
    let mut parser = Parser { rest, is_set, unmentioned: Vec::new(), levels_left: 100 };
    let holds = parser.any()?;
    parser.rest.trim().is_empty().then_some(Verdict { holds, unmentioned: parser.unmentioned })
}

struct Parser<'a> {
    rest: &'a str,
    is_set: &'a dyn Fn(&str) -> Option<bool>,
    unmentioned: Vec<(String, bool)>,
    levels_left: usize,
}

impl Parser<'_> {
    fn take(&mut self, symbol: &str) -> bool {
        self.rest.trim_start().strip_prefix(symbol).map(|after| self.rest = after).is_some()
    }

    fn any(&mut self) -> Option<bool> {
        let mut holds = self.all()?;
        while self.take("||") {
            holds |= self.all()?;
        }
        Some(holds)
    }

    fn all(&mut self) -> Option<bool> {
        let mut holds = self.comparison()?;
        while self.take("&&") {
            holds &= self.comparison()?;
        }
        Some(holds)
    }

    fn comparison(&mut self) -> Option<bool> {
        let mut holds = self.operand()?;
        while let Some(wants_equal) =
            self.take("==").then_some(true).or_else(|| self.take("!=").then_some(false))
        {
            holds = (holds == self.operand()?) == wants_equal;
        }
        Some(holds)
    }

    fn operand(&mut self) -> Option<bool> {
        let is_negated = std::iter::from_fn(|| self.take("!").then_some(())).count() % 2 == 1;
        if self.take("(") {
            self.levels_left = self.levels_left.checked_sub(1)?;
            let holds = self.any()?;
            self.levels_left += 1;
            return self.take(")").then_some(holds != is_negated);
        }
        let text = self.rest.trim_start();
        let word = text.split(|symbol: char| !symbol.is_alphanumeric() && symbol != '_').next();
        let word = word.filter(|word| !word.is_empty())?;
        self.rest = &text[word.len()..];
        let known = word.parse().ok().or_else(|| (self.is_set)(word));
        if known.is_none() {
            self.unmentioned.push((word.into(), is_negated));
        }
        Some(known.unwrap_or(false) != is_negated)
    }
}
