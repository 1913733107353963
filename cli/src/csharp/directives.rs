//! The lines that start with `#`: which code is compiled, and where references may be null.

use std::collections::BTreeSet;

use super::conditions::{self, Symbols};

/// An `#if` condition whose result depends on symbols that were never set or unset, so the real
/// build might compile different code.
#[derive(Clone, Debug)]
pub(super) struct Doubt {
    pub(super) offset: usize,
    /// The sets of symbols to try defining, each of which might select different code.
    pub(super) trials: Vec<BTreeSet<String>>,
}

/// One `#if` that has not met its `#endif`.
struct Branching {
    offset: usize,
    is_active: bool,
    /// Whether no later branch can be active: an earlier one was, or the whole lies in skipped code.
    is_settled: bool,
    has_else: bool,
    /// The symbols, never set or unset, that this branch and the branches around it ask for.
    wanted: BTreeSet<String>,
}

/// Follows the directives of one file.
pub(super) struct Directives<'a> {
    is_set_outside: &'a dyn Fn(&str) -> Option<bool>,
    /// The symbols that this file sets with `#define` or unsets with `#undef`.
    own_symbols: Symbols,
    open: Vec<Branching>,
    pub(super) doubts: Vec<Doubt>,
    /// The offsets at which `#nullable` turns annotations on or off. `None` restores the project's
    /// setting.
    pub(super) annotations: Vec<(usize, Option<bool>)>,
}

impl<'a> Directives<'a> {
    pub(super) fn new(is_set: &'a dyn Fn(&str) -> Option<bool>) -> Self {
        let (open, doubts, annotations) = Default::default();
        Self { is_set_outside: is_set, own_symbols: Symbols::new(), open, doubts, annotations }
    }

    pub(super) fn is_active(&self) -> bool {
        self.open.last().is_none_or(|branching| branching.is_active)
    }

    /// The offset of an `#if` that has no `#endif`.
    pub(super) fn unclosed(&self) -> Option<usize> {
        self.open.last().map(|branching| branching.offset)
    }

    /// Follows the directive at `offset`. `line` is what comes after its `#`.
    pub(super) fn follow(&mut self, line: &str, offset: usize) -> Result<(), &'static str> {
        let line = line.trim_start();
        let (word, rest) = line.split_at(
            line.find(|symbol: char| !symbol.is_ascii_alphabetic()).unwrap_or(line.len()),
        );
        let mut words = rest.split("//").next().unwrap_or_default().split_whitespace();
        match word {
            "if" => {
                let is_settled = !self.is_active();
                self.open.push(Branching {
                    offset,
                    is_active: false,
                    is_settled,
                    has_else: false,
                    wanted: BTreeSet::new(),
                });
                self.branch(rest, offset)?;
            }
            "elif" => self.branch(rest, offset)?,
            "else" => {
                self.branch("true", offset)?;
                self.open.last_mut().into_iter().for_each(|branching| branching.has_else = true);
            }
            "endif" => drop(self.open.pop().ok_or("this #endif has no #if")?),
            _ if !self.is_active() => {}
            "define" | "undef" => self
                .own_symbols
                .extend(words.next().map(|symbol| (symbol.into(), word == "define"))),
            "nullable" => match (words.next(), words.next()) {
                (_, Some("warnings")) => {}
                (Some("restore"), _) => self.annotations.push((offset, None)),
                (setting, _) => self.annotations.push((offset, Some(setting == Some("enable")))),
            },
            _ => {}
        }
        Ok(())
    }

    fn branch(&mut self, condition: &str, offset: usize) -> Result<(), &'static str> {
        let is_set = |symbol: &str| {
            self.own_symbols.get(symbol).copied().or_else(|| (self.is_set_outside)(symbol))
        };
        let verdict =
            conditions::evaluate(condition, &is_set).ok_or("this condition is malformed")?;
        let outer = self.open.iter().rev().nth(1);
        let mut wanted = outer.map(|outer| outer.wanted.clone()).unwrap_or_default();
        wanted.extend(
            verdict
                .unmentioned
                .iter()
                .filter(|(_, is_negated)| !is_negated)
                .map(|(symbol, _)| symbol.clone()),
        );
        if !verdict.unmentioned.is_empty() {
            let alone = verdict.unmentioned.into_iter().map(|(symbol, _)| BTreeSet::from([symbol]));
            let trials = alone.chain([wanted.clone()]).filter(|trial| !trial.is_empty());
            self.doubts.push(Doubt { offset, trials: trials.collect() });
        }
        let branching = self
            .open
            .last_mut()
            .filter(|branching| !branching.has_else)
            .ok_or("this branch has no #if")?;
        (branching.is_active, branching.wanted) = (verdict.holds && !branching.is_settled, wanted);
        branching.is_settled |= verdict.holds;
        Ok(())
    }
}
