//! Names as people type and read them.

/// A type's name with no namespaces, also in its arguments: `Page<Item>` for `game.Page<game.Item>`.
pub(crate) fn short(name: &str) -> String {
    let pieces = name.split_inclusive(['<', '>', ',', ' ', '?']);
    pieces.map(|piece| piece.rsplit('.').next().unwrap_or(piece)).collect()
}

/// A type's path, and then its arguments with their brackets.
#[cfg(feature = "command")]
pub(crate) fn split(name: &str) -> (&str, &str) {
    name.split_at(name.find('<').unwrap_or(name.len()))
}

/// The same name in any casing gives the same text: `max_health`, `MaxHealth` and `MAX_HEALTH`.
pub(crate) fn folded(name: &str) -> String {
    name.chars().filter(|&symbol| symbol != '_').flat_map(char::to_lowercase).collect()
}

/// Some of these names, with commas between them.
pub(crate) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const MOST: usize = 10;
    let names: Vec<&str> = names.into_iter().collect();
    match names.len() {
        ..=MOST => names.join(", "),
        count => format!("{}, and {} more", names[..MOST].join(", "), count - MOST),
    }
}

/// Keeps only the preferred candidates, if there are any.
#[cfg(feature = "command")]
pub(crate) fn prefer<T>(candidates: &mut Vec<T>, is_preferred: impl Fn(&T) -> bool) {
    if candidates.iter().any(&is_preferred) {
        candidates.retain(is_preferred);
    }
}

/// Returns the error for a partial name that matches several full names.
#[cfg(feature = "command")]
pub(crate) fn ambiguous<'a>(
    typed: impl std::fmt::Display,
    names: impl IntoIterator<Item = &'a str>,
) -> String {
    format!("`{typed}` could be any of {}; give more of its name", listed(names))
}

/// Returns the ending of an error about an unknown name: the closest of the `known` names, or a
/// list of them if none is close.
pub(crate) fn suggestion<'a>(typed: &str, known: impl Iterator<Item = &'a str> + Clone) -> String {
    let typed = folded(&format!("{typed:.200}"));
    let scored =
        known.clone().map(|name| (strsim::osa_distance(&typed, &folded(&short(name))), name));
    match scored.min() {
        Some((distance, name)) if distance <= typed.len().div_ceil(4) => {
            format!("; did you mean {name}?")
        }
        Some(_) => format!("; there is {}", listed(known)),
        None => String::new(),
    }
}

/// The words of a name in any casing, in lower case: `max`, `hp` and `id` for `maxHPId` or `MAX_HP_ID`.
#[cfg(feature = "command")]
pub(crate) fn words(name: &str) -> Vec<String> {
    heck::ToSnakeCase::to_snake_case(name).split('_').map(String::from).collect()
}
