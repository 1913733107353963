//! The command line, and what each command does.

mod arguments;
mod check;
mod generate;
mod payloads;
mod wrapping;

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use crate::model::Model;
use crate::source::{self, Loaded};
use arguments::{Arguments, Command, SchemaArguments, SourceArguments};

/// Why a command did not succeed.
enum Failure {
    /// A bad payload, a breaking change or a file that is out of date. The message is empty if the output has said it.
    Found(String),
    /// The command was used wrongly, or a source cannot be read.
    Unusable(String),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

type Outcome<T = ()> = Result<T, Failure>;

/// The bytes of stack reserved for everything other than walking nested values.
const BASE_STACK: usize = 128 << 20;
/// The bytes of stack added for each level of `--max-depth`. It is generous because one level of
/// objects may hold many levels of lists and tuples.
const STACK_PER_LEVEL: usize = 128 << 10;

/// Runs the command line in `words`. The first word is the name of the program.
pub fn run(words: impl IntoIterator<Item = OsString>) -> ExitCode {
    let command = Arguments::parse_from(words).command;
    let levels = match &command {
        Command::Decode(arguments) | Command::Encode(arguments) | Command::Explain(arguments) => {
            arguments.max_depth.unwrap_or(0)
        }
        _ => 0,
    };
    let stack = BASE_STACK + STACK_PER_LEVEL * usize::from(levels);
    let thread = std::thread::Builder::new().stack_size(stack).spawn(move || match &command {
        Command::Schema(arguments) => schema(arguments),
        Command::Decode(arguments) => payloads::decode(arguments, stack),
        Command::Encode(arguments) => payloads::encode(arguments, stack),
        Command::Explain(arguments) => payloads::explain(arguments, stack),
        Command::Check(arguments) => check::check(arguments),
        Command::Gen(arguments) => generate::generate(arguments),
    });
    let outcome = match thread {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(cause) => Err(Failure::Unusable(format!("cannot get {stack} bytes of stack: {cause}"))),
    };
    let (code, message) = match outcome {
        Ok(()) => (0, String::new()),
        // The program reading the output, such as `head`, has closed it. That is not an error.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            (0, String::new())
        }
        Err(Failure::Output(error)) => (2, format!("cannot write the output: {error}")),
        Err(Failure::Found(message)) => (1, message),
        Err(Failure::Unusable(message)) => (2, message),
    };
    if !message.is_empty() {
        tell("error", &message);
    }
    ExitCode::from(code)
}

fn tell(severity: &str, message: &str) {
    // There is nowhere left to report that this has failed.
    _ = writeln!(io::stderr(), "{severity}: {message}");
}

/// Reads a source and prints its warnings. Every type that is `wanted` must be there.
fn load(path: &Path, arguments: &SourceArguments, wanted: &[String]) -> Outcome<Loaded> {
    let loaded = source::load(path, &arguments.settings(), wanted).map_err(Failure::Unusable)?;
    loaded.warnings.iter().for_each(|warning| tell("warning", warning));
    match loaded.left_out.first().filter(|_| !wanted.is_empty()) {
        Some((_, cause)) => Err(Failure::Unusable(cause.clone())),
        None => Ok(loaded),
    }
}

fn warn_of_unused_flags(sources: &[&Path], arguments: &SourceArguments) {
    if arguments.are_given() && !sources.iter().any(|path| crate::csharp::is_csharp(path)) {
        tell(
            "warning",
            "the flags for reading C# do nothing to a schema file; give them when it is made",
        );
    }
}

/// Prints each cause once, with all the types that it keeps out.
fn tell_left_out(severity: &str, left_out: &[(String, String)]) {
    let mut by_cause: BTreeMap<&str, BTreeSet<&str>> = Default::default();
    left_out.iter().for_each(|(name, cause)| _ = by_cause.entry(cause).or_default().insert(name));
    for (cause, names) in by_cause {
        tell(severity, &format!("{cause}\n  left out: {}", crate::names::listed(names)));
    }
}

/// The file that `--out` names, or standard output.
fn output(path: Option<&Path>) -> Outcome<Box<dyn Write>> {
    let Some(path) = path else { return Ok(Box::new(BufWriter::new(io::stdout().lock()))) };
    let file = File::create(path)
        .map_err(|cause| Failure::Unusable(format!("cannot write {}: {cause}", path.display())))?;
    Ok(Box::new(BufWriter::new(file)))
}

/// The types that were asked for, as the roots of a model, or else all the types that can be read.
fn load_roots(arguments: &SchemaArguments) -> Outcome<Model> {
    warn_of_unused_flags(&[&arguments.source], &arguments.csharp);
    let Loaded { mut model, wanted, left_out, guessed_comments, .. } =
        load(&arguments.source, &arguments.csharp, &arguments.types)?;
    if model.types.is_empty() && model.roots.is_empty() && wanted.is_empty() {
        tell_left_out("error", &left_out);
        return Err(Failure::Unusable(format!(
            "{} has no [MemoryPackable] type that can be read",
            arguments.source.display()
        )));
    }
    tell_left_out("warning", &left_out);
    if !guessed_comments.is_empty() {
        let files = crate::names::listed(guessed_comments.iter().map(String::as_str));
        tell(
            "warning",
            &format!(
                "comments that are not Unicode were read by a guess, {files}; if they are garbled, give the right code page with --encoding"
            ),
        );
    }
    if !wanted.is_empty() {
        model.roots = wanted.into_iter().collect::<BTreeSet<_>>().into_iter().collect();
    }
    Ok(model)
}

fn schema(arguments: &SchemaArguments) -> Outcome {
    let model = load_roots(arguments)?;
    let mut out = output(arguments.out.as_deref())?;
    out.write_all(model.to_json().as_bytes())?;
    Ok(out.flush()?)
}
