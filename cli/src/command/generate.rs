//! `spanpack gen`.

use std::fs;
use std::io::Write;
use std::path::Path;

use super::arguments::{GenerateArguments, Language};
use super::{Failure, Outcome, load_roots, output, tell};
use crate::generate::{Generated, csharp, rust, typescript};

pub(super) fn generate(arguments: &GenerateArguments) -> Outcome {
    refuse_flags_of_other_languages(arguments)?;
    let model = load_roots(&arguments.schema)?;
    let generated = match arguments.language {
        Language::Rust => {
            let options = rust::Options {
                crates: &arguments.with,
                derives: &arguments.derive,
                is_borrowed: arguments.borrowed,
            };
            rust::generate(&model, &options)
        }
        Language::Csharp => {
            let options = csharp::Options {
                namespace: arguments.namespace.as_deref(),
                uses_unity: arguments.unity_types,
            };
            csharp::generate(&model, &options)
        }
        Language::Typescript => typescript::generate(&model),
    };
    let Generated { text, warnings } = generated.map_err(Failure::Unusable)?;
    warnings.iter().for_each(|warning| tell("warning", warning));
    let path = arguments.schema.out.as_deref();
    match path.map(|path| (path, difference(path, &text))) {
        // A file that is up to date is not touched, so that nothing is built again.
        Some((_, None)) => Ok(()),
        Some((path, Some(difference))) if arguments.check => Err(Failure::Found(format!(
            "{} is out of date: {difference}; run this command without --check",
            path.display()
        ))),
        _ => {
            let mut out = output(path)?;
            out.write_all(text.as_bytes())?;
            Ok(out.flush()?)
        }
    }
}

fn refuse_flags_of_other_languages(arguments: &GenerateArguments) -> Outcome {
    let flags = [
        ("--with", !arguments.with.is_empty(), Language::Rust, "rust"),
        ("--derive", !arguments.derive.is_empty(), Language::Rust, "rust"),
        ("--borrowed", arguments.borrowed, Language::Rust, "rust"),
        ("--namespace", arguments.namespace.is_some(), Language::Csharp, "csharp"),
        ("--unity-types", arguments.unity_types, Language::Csharp, "csharp"),
    ];
    match flags
        .into_iter()
        .find(|&(_, is_given, language, _)| is_given && language != arguments.language)
    {
        Some((flag, .., language)) => {
            Err(Failure::Unusable(format!("{flag} is only for `gen {language}`")))
        }
        None => Ok(()),
    }
}

/// How the file differs from `text`, if it does. Git and editors may change its line breaks or add a byte-order mark.
fn difference(path: &Path, text: &str) -> Option<String> {
    let bytes = match fs::read(path) {
        Ok(bytes) => bytes,
        Err(cause) => return Some(format!("it cannot be read ({cause})")),
    };
    let old = crate::text::unicode(&bytes).unwrap_or_default();
    let same = old.lines().zip(text.lines()).take_while(|(old, new)| old == new).count();
    match (old.lines().nth(same), text.lines().nth(same)) {
        (None, None) => None,
        (_, Some(line)) => Some(format!("line {} should be `{}`", same + 1, line.trim())),
        (_, None) => Some(format!("it should end after line {same}")),
    }
}
