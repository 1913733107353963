//! `spanpack check`.

use std::collections::BTreeSet;
use std::io::{self, Write};

use super::arguments::CheckArguments;
use super::{Failure, Outcome, load, output, tell, tell_left_out, warn_of_unused_flags};
use crate::check::compare;
use crate::names::{folded, short};
use crate::source::Loaded;

pub(super) fn check(arguments: &CheckArguments) -> Outcome {
    let sides = arguments.types.iter().map(|names| names.split_once('=').unwrap_or((names, names)));
    let (old_names, new_names): (Vec<String>, Vec<String>) =
        sides.map(|(old, new)| (old.into(), new.into())).unzip();
    warn_of_unused_flags(&[&arguments.old, &arguments.new], &arguments.csharp);
    let mut old = load(&arguments.old, &arguments.csharp, &old_names)?;
    let mut new = load(&arguments.new, &arguments.csharp, &new_names)?;
    let (old_keys, new_keys) = (keys(&old), keys(&new));
    let unchecked = [take_needed(&mut old, &new_keys), take_needed(&mut new, &old_keys)].concat();

    let pairs: Vec<_> = old.wanted.iter().cloned().zip(new.wanted.iter().cloned()).collect();
    let mut report = compare(&old.model, &new.model, &pairs)
        .map_err(|cause| Failure::Unusable(cause.to_string()))?;
    // A type that could not be read from the source must not be reported as removed.
    report.changes.retain(|change| unchecked.iter().all(|(name, _)| *name != change.place));
    tell_left_out("warning", &[old.left_out, new.left_out].concat());
    tell_left_out("error", &unchecked);
    if report.compared == 0
        && report.changes.is_empty()
        && unchecked.is_empty()
        && (old.model.roots.is_empty() || old.model.roots != new.model.roots)
    {
        return Err(Failure::Unusable(
            "no type of one source matches one of the other; name a pair with --type OLD=NEW"
                .into(),
        ));
    }
    for place in &arguments.allow {
        if !report.allow(place) {
            tell("warning", &format!("--allow {place} matches no change"));
        }
    }
    let mut out = output(None)?;
    // The verdict stands even if nobody reads all of it.
    let printed = match report.compared + report.changes.len() {
        0 if !unchecked.is_empty() => Ok(()),
        _ => report.print(arguments.both_ways, &mut out).and_then(|()| out.flush()),
    };
    match printed {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ if report.fails(arguments.both_ways) => Err(Failure::Found(String::new())),
        _ if !unchecked.is_empty() => Err(Failure::Unusable("the types that were left out are not checked; to check only some types, name them with --type".into())),
        _ => Ok(()),
    }
}

/// The names of all the types of one side, read or not, with no namespaces and in any casing.
fn keys(side: &Loaded) -> BTreeSet<String> {
    side.model
        .types
        .keys()
        .chain(side.left_out.iter().map(|(name, _)| name))
        .map(|name| folded(&short(name)))
        .collect()
}

/// Removes and returns the types that `own` could not read and that the other side also declares.
/// These are the types that the check needed but cannot cover.
fn take_needed(own: &mut Loaded, other_keys: &BTreeSet<String>) -> Vec<(String, String)> {
    let (needed, others) = std::mem::take(&mut own.left_out)
        .into_iter()
        .partition(|(name, _)| other_keys.contains(&folded(&short(name))));
    own.left_out = others;
    needed
}
