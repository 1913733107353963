//! Turns the names of a source into identifiers, in a language's casing, of which no two are the same.

use std::collections::{BTreeMap, HashMap, HashSet};

use heck::{ToLowerCamelCase, ToSnakeCase, ToUpperCamelCase};

use super::rewriting::ADDED;
use crate::model::{Model, Type};
use crate::names;

/// A longer name is cut, since a deep generic type can have thousands of characters.
const LONGEST: usize = 120;

/// Keeps the letters and digits that every language allows, and makes the rest breaks between words.
fn letters(name: &str) -> String {
    // C# takes no character that needs two units of UTF-16.
    let is_allowed = |symbol: char| {
        symbol.is_alphanumeric()
            && unicode_ident::is_xid_continue(symbol)
            && symbol.len_utf16() == 1
    };
    let kept = name.replace(|symbol| !is_allowed(symbol), "_");
    match kept.trim_matches('_') {
        "" => "unnamed".into(),
        kept if kept.starts_with(unicode_ident::is_xid_start) => kept.into(),
        // Such as the field `0` of a tuple struct.
        kept => format!("item{kept}"),
    }
}

/// Converts a name to the form `max_health`.
pub(super) fn snake(name: &str) -> String {
    letters(name).to_snake_case()
}

/// Converts a name to the form `MAX_HEALTH`.
pub(super) fn screaming(name: &str) -> String {
    snake(name).to_uppercase()
}

/// Converts a name to the form `maxHealth`.
pub(super) fn camel(name: &str) -> String {
    letters(name).to_lower_camel_case()
}

/// Converts a name to the form `MaxHealth`. A name with no lower-case letters is recased word by
/// word, and any other name keeps its capitals.
pub(super) fn pascal(name: &str) -> String {
    match name.contains(char::is_lowercase) {
        true => capitalized(name),
        false => letters(name).to_upper_camel_case(),
    }
}

/// The name without its underscores, and with a capital at the start and after each: `C2GLogin`, `NPC`.
pub(super) fn capitalized(name: &str) -> String {
    let word = |word: &str| {
        let mut symbols = word.chars();
        symbols.next().into_iter().flat_map(char::to_uppercase).chain(symbols).collect::<String>()
    };
    letters(name).split('_').map(word).collect()
}

/// The identifiers that are taken in one place, such as a file or a struct.
#[derive(Default)]
pub(super) struct Scope {
    taken: HashSet<String>,
    /// Whether names that differ only in case count as the same.
    ignores_case: bool,
    /// Goes between a name and the number that makes it unique.
    separator: &'static str,
}

impl Scope {
    pub(super) fn with_separator(separator: &'static str) -> Self {
        Self { separator, ..Self::default() }
    }

    pub(super) fn ignoring_case() -> Self {
        Self { ignores_case: true, ..Self::default() }
    }

    fn key(&self, name: &str) -> String {
        if self.ignores_case { name.to_lowercase() } else { name.into() }
    }

    /// Takes exactly this name, and tells whether it was free.
    pub(super) fn take(&mut self, name: &str) -> bool {
        self.taken.insert(self.key(name))
    }

    /// Takes this name, or else the same with the lowest number that is free.
    pub(super) fn claim(&mut self, wanted: &str) -> String {
        let wanted = format!("{wanted:.LONGEST$}");
        let (mut name, mut number) = (wanted.clone(), 1);
        while !self.take(&name) {
            number += 1;
            name = format!("{}{}{number}", wanted.trim_end_matches('_'), self.separator);
        }
        name
    }

    /// Claims a unique identifier for each name, spelt by `convert`. When several collide, a name
    /// that `convert` left unchanged has priority, and the others get a number.
    pub(super) fn claim_all<'a>(
        &mut self,
        names: impl IntoIterator<Item = &'a String>,
        convert: impl Fn(&str) -> String,
    ) -> Vec<String> {
        let names: Vec<&String> = names.into_iter().collect();
        let is_newtype = matches!(names[..], [only] if only == "0");
        let mut wanted: Vec<String> =
            names.iter().map(|name| convert(if is_newtype { "value" } else { name })).collect();
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by_key(|&index| (wanted[index] != *names[index], names[index].starts_with('_')));
        order.retain(|&index| !self.take(&wanted[index]));
        for index in order {
            wanted[index] = self.claim(&wanted[index]);
        }
        wanted
    }
}

/// Turns a type's spelling into one word, such as `PageOfItem` for `game.Page<game.Item>`. `name`
/// converts each name in it, and `null` is the text that replaces a `?`.
pub(super) fn spelt_out(spelling: &str, null: &str, name: impl Fn(&str) -> String) -> String {
    let mut word = String::new();
    for piece in spelling.split_inclusive(['<', '>', ',', '?']) {
        match piece.trim_end_matches(['<', '>', ',', '?']).trim() {
            "" => {}
            number if !word.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()) => {
                word += number
            }
            other => word += &name(other),
        }
        word += match piece.chars().last() {
            Some('<') => "Of",
            Some(',') => "And",
            Some('?') => null,
            _ => "",
        };
    }
    word
}

/// The last part of a path. A struct that is written as an object has `AsObject` after its own name.
fn own_name(path: &str) -> String {
    let path = path.replace(".AsObject", "AsObject");
    capitalized(path.rsplit('.').next().unwrap_or_default())
}

/// The names that a type could have, from the shortest to the fullest.
fn candidates(full_name: &str) -> Vec<String> {
    let mut all = vec![spelt_out(full_name, "", own_name)];
    let mut name = spelt_out(full_name, "OrNull", own_name);
    all.push(name.clone());
    for outer in names::split(full_name).0.replace(".AsObject", "").rsplit('.').skip(1) {
        name = capitalized(outer) + &name;
        all.push(name.clone());
    }
    all
}

/// The identifier of each definition, by its full name. It is the type's own name if no other type has that,
/// and else it starts with as many of its namespaces as tell them apart. A root keeps its name if it can.
pub(super) fn type_names(
    model: &Model,
    scope: &mut Scope,
    is_reserved: impl Fn(&str) -> bool,
) -> BTreeMap<String, String> {
    let rank = |full_name: &str| {
        let is_root =
            model.roots.iter().any(|root| matches!(root, Type::Named(name) if name == full_name));
        (full_name.starts_with(ADDED), !is_root)
    };
    let mut waiting: Vec<_> =
        model.types.keys().map(|name| (name, rank(name), candidates(name))).collect();
    let mut named = BTreeMap::new();
    let most = waiting.iter().map(|(.., all)| all.len()).max().unwrap_or(0);
    for length in 0..most {
        let wish = |all: &[String]| format!("{:.LONGEST$}", all[length.min(all.len() - 1)]);
        let mut rivals: HashMap<String, Vec<_>> = HashMap::new();
        for (_, rank, all) in &waiting {
            // A type with no longer name to fall back on has priority.
            let can_grow = all[length.min(all.len() - 1)] != all[all.len() - 1];
            rivals.entry(scope.key(&wish(all))).or_default().push((*rank, can_grow));
        }
        rivals.values_mut().for_each(|ranks| ranks.sort_unstable());
        waiting.retain(|(full_name, rank, all)| {
            let name = wish(all);
            let ranks = &rivals[&scope.key(&name)];
            let own = (*rank, all[length.min(all.len() - 1)] != all[all.len() - 1]);
            let wins = ranks[0] == own
                && ranks.get(1) != Some(&own)
                && !is_reserved(&name)
                && scope.take(&name);
            if wins {
                named.insert((*full_name).clone(), name);
            }
            !wins
        });
    }
    for (full_name, _, all) in waiting {
        let name = if is_reserved(&all[1]) { format!("The{}", all[1]) } else { all[1].clone() };
        named.insert(full_name.clone(), scope.claim(&name));
    }
    named
}

/// The word for a type that has no name, such as `ListOfItem`. `names` has the identifiers of definitions.
pub(super) fn of_unnamed(ty: &Type, names: &BTreeMap<String, String>) -> String {
    let parts: Vec<String> = ty.parts().iter().map(|part| of_unnamed(part, names)).collect();
    let parts = parts.join("And");
    match ty {
        Type::Named(name) => {
            names.get(name).cloned().unwrap_or_else(|| spelt_out(name, "", own_name))
        }
        Type::Scalar(scalar) => capitalized(scalar.name()),
        Type::Nullable(_) => parts + "OrNull",
        Type::Array(_, len) => format!("ArrayOf{len}{parts}"),
        _ => format!("{}Of{parts}", capitalized(names::split(&ty.to_string()).0)),
    }
}
