//! The commands and their flags. The doc comments here are the text of `--help`.

#![allow(rustdoc::invalid_html_tags, reason = "the comments are the help, for a terminal")]

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};
use encoding_rs::Encoding;
use glob::Pattern;

use crate::csharp;
use crate::generate::csharp::parse_namespace;
use crate::generate::rust::Crate;
use crate::type_syntax::{Name, TypeSyntax};

const OVERVIEW: &str = "\
A SOURCE is a schema file, a .cs file, or a folder of C#.

Examples:
  spanpack gen rust Assets/Protocol --out src/messages.rs
  spanpack schema Assets/Protocol --out game.schema.json
  spanpack decode Assets/Protocol Save slot1.bin > save.json
  spanpack encode Assets/Protocol Save save.json > slot1.bin
  echo '02 28 00 00 00 FF FF FF FF' | spanpack explain Person.cs Person --hex
  spanpack check released.schema.json Assets/Protocol

It exits with 0 on success, 1 on a bad payload, a breaking change or a file that is out of date, and 2 on a wrong use or source.";

const SCHEMA: &str = "\
A type that cannot be read is left out with a warning, and so are the types that hold it.

Examples:
  spanpack schema Assets/Protocol --out game.schema.json
  spanpack schema . --exclude Client --define SERVER --type Save --type 'Page<int>'
  spanpack schema . --stand-in FromDlls.cs --as 'Fixed64=long'";

const DECODE: &str = "\
Examples:
  spanpack decode game.schema.json Save slot1.bin
  echo AigAAAD///// | spanpack decode Person.cs Person --base64
  spanpack decode Protocol Request stream.bin --frames --length-bytes 2 --tag-after 2";

const ENCODE: &str = "\
It takes the JSON that `decode` prints.

Examples:
  spanpack encode game.schema.json Save save.json --out slot1.bin
  echo '{\"Age\": 40, \"Name\": null}' | spanpack encode Person.cs Person --hex";

const EXPLAIN: &str = "\
Example:
  echo '02 28 00 00 00 FF FF FF FF' | spanpack explain Person.cs Person --hex";

const CHECK: &str = "\
It fails if new code cannot read old bytes, or reads them as something else.

Examples:
  spanpack check released.schema.json Assets/Protocol
  spanpack check Assets/Protocol server.schema.json --both-ways
  spanpack check old.schema.json new.schema.json --type Save=SaveGame";

const GEN: &str = "\
Examples:
  spanpack gen rust Assets/Protocol --out src/messages.rs --with glam,uuid
  spanpack gen csharp game.schema.json --out Assets/Messages.cs --namespace Game.Protocol
  spanpack gen typescript game.schema.json --out web/messages.ts --type Request --check";

/// Generate the twins of MemoryPack types, see inside their payloads, and know before shipping whether a change of types breaks them.
#[derive(Parser)]
#[command(name = "spanpack", version, after_help = OVERVIEW)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Print the schema file of a source
    #[command(after_help = SCHEMA)]
    Schema(SchemaArguments),
    /// Print a payload as JSON
    #[command(after_help = DECODE)]
    Decode(PayloadArguments),
    /// Write the payload that JSON stands for
    #[command(after_help = ENCODE)]
    Encode(PayloadArguments),
    /// Print the offset, bytes and value of each member, as far as a payload can be read
    #[command(after_help = EXPLAIN)]
    Explain(PayloadArguments),
    /// Say which changes between two sources break which direction
    #[command(after_help = CHECK)]
    Check(CheckArguments),
    /// Write the types of a source as one file of Rust, C# or TypeScript
    #[command(after_help = GEN)]
    Gen(GenerateArguments),
}

#[derive(Args)]
pub(super) struct GenerateArguments {
    /// The language to write
    pub(super) language: Language,
    /// Write nothing, and fail if the file of --out is out of date
    #[arg(long, requires = "out")]
    pub(super) check: bool,
    /// Use the types of these crates
    #[arg(long, value_name = "CRATES", value_delimiter = ',', help_heading = "Writing Rust")]
    pub(super) with: Vec<Crate>,
    /// Also derive these traits, such as spanpack::Describe or serde::Serialize
    #[arg(long, value_name = "TRAITS", value_delimiter = ',', value_parser = trait_path, help_heading = "Writing Rust")]
    pub(super) derive: Vec<String>,
    /// Hold text, lists and boxes as references, which a spanpack::Arena decodes with no allocation
    #[arg(long, help_heading = "Writing Rust")]
    pub(super) borrowed: bool,
    /// The namespace of the types [default: the one that they share, or Messages]
    #[arg(long, value_name = "NAME", value_parser = parse_namespace, help_heading = "Writing C#")]
    pub(super) namespace: Option<String>,
    /// Use Unity's own vectors, colours and so on; the file then needs Unity, or MemoryPack's shims
    #[arg(long, help_heading = "Writing C#")]
    pub(super) unity_types: bool,
    #[command(flatten)]
    pub(super) schema: SchemaArguments,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Language {
    Rust,
    #[value(alias = "cs")]
    Csharp,
    #[value(alias = "ts")]
    Typescript,
}

#[derive(Args)]
pub(super) struct SchemaArguments {
    /// A schema file, a .cs file, or a folder of C#
    pub(super) source: PathBuf,
    /// Only this type and those that it holds; may be repeated
    #[arg(long = "type", value_name = "TYPE")]
    pub(super) types: Vec<String>,
    /// Write to this file, not to standard output
    #[arg(long, short, value_name = "FILE")]
    pub(super) out: Option<PathBuf>,
    #[command(flatten)]
    pub(super) csharp: SourceArguments,
}

#[derive(Args)]
pub(super) struct CheckArguments {
    /// The source of the types as they were released
    pub(super) old: PathBuf,
    /// The source of the types as they are now
    pub(super) new: PathBuf,
    /// Also fail if old code cannot read new bytes
    #[arg(long, alias = "both")]
    pub(super) both_ways: bool,
    /// Let the changes at this place pass, as in Team.Count; may be repeated
    #[arg(long, value_name = "PLACE")]
    pub(super) allow: Vec<String>,
    /// Only this type and those that it holds; OLD=NEW for one that was renamed; may be repeated
    #[arg(long = "type", value_name = "TYPE")]
    pub(super) types: Vec<String>,
    #[command(flatten)]
    pub(super) csharp: SourceArguments,
}

#[derive(Args)]
pub(super) struct PayloadArguments {
    /// A schema file, a .cs file, or a folder of C#
    pub(super) source: PathBuf,
    /// A full name or any unique end of one, such as Save, Game.Save, 'Page<int>' or 'Item[]'
    #[arg(value_name = "TYPE")]
    pub(super) type_name: String,
    /// The input; standard input if it is left out, or is -
    pub(super) file: Option<PathBuf>,
    /// Write to this file, not to standard output
    #[arg(long, short, value_name = "FILE")]
    pub(super) out: Option<PathBuf>,
    /// The bytes are spelt in hex
    #[arg(long, conflicts_with = "base64")]
    pub(super) hex: bool,
    /// The bytes are spelt in Base64
    #[arg(long)]
    pub(super) base64: bool,
    /// Each payload is compressed whole, as by C#'s BrotliCompressor
    #[arg(long)]
    pub(super) brotli: bool,
    /// Strings are UTF-16 unless the JSON says otherwise, as with MemoryPackSerializerOptions.Utf16
    #[arg(long)]
    pub(super) utf16: bool,
    /// The JSON is on one line, as it always is for each of a run of frames
    #[arg(long)]
    pub(super) compact: bool,
    /// How many objects may lie inside one another [default: the library's 256]
    #[arg(long, value_name = "LEVELS", value_parser = value_parser!(u16).range(..=10_000))]
    pub(super) max_depth: Option<u16>,
    /// The limit on a payload's values, on a frame, and on decompressed bytes [default: the library's]
    #[arg(long, value_name = "BYTES")]
    pub(super) max_memory: Option<usize>,
    #[command(flatten)]
    pub(super) framing: FrameArguments,
    #[command(flatten)]
    pub(super) csharp: SourceArguments,
}

#[derive(Args)]
#[command(next_help_heading = "Frames")]
pub(super) struct FrameArguments {
    /// The bytes are a run of frames, each a length and a payload; the JSON is one value for each
    #[arg(long)]
    pub(super) frames: bool,
    /// The width of the length
    #[arg(long, requires = "frames", value_name = "N", default_value_t = 4, value_parser = value_parser!(u8).range(1..=8))]
    pub(super) length_bytes: u8,
    /// The length has its highest byte first
    #[arg(long, requires = "frames")]
    pub(super) big_endian: bool,
    /// What the length counts
    #[arg(long, requires = "frames", value_name = "WHAT", value_enum, default_value_t = Counts::Payload)]
    pub(super) length_counts: Counts,
    /// So many bytes, such as an opcode, come before the length
    #[arg(long, requires = "frames", value_name = "N", default_value_t = 0)]
    pub(super) tag_before: u8,
    /// So many come between the length and the payload
    #[arg(long, requires = "frames", value_name = "N", default_value_t = 0)]
    pub(super) tag_after: u8,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Counts {
    Payload,
    AfterLength,
    FromLength,
    WholeFrame,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Reading C#")]
pub(super) struct SourceArguments {
    /// Set a symbol for #if; may be repeated
    #[arg(long, short = 'D', value_name = "SYMBOL", value_delimiter = ',')]
    define: Vec<String>,
    /// Unset a symbol, or say that it is meant to be unset; may be repeated
    #[arg(long, value_name = "SYMBOL", value_delimiter = ',')]
    undefine: Vec<String>,
    /// Leave out a file or a folder, by its path, its name or a pattern such as '*.Client.cs'; may be repeated
    #[arg(long, value_name = "PATH", value_parser = pattern)]
    exclude: Vec<Pattern>,
    /// Also read this file or folder, whose declarations replace those of the same names; may be repeated
    #[arg(long, value_name = "PATH")]
    stand_in: Vec<PathBuf>,
    /// Say whose bytes a type or a formatter attribute writes, as in 'Fixed64=long' or 'Bag<T>=T[]'; may be repeated
    #[arg(long = "as", value_name = "NAME=TYPE", value_parser = same_as)]
    same_as: Vec<(Name, TypeSyntax)>,
    /// The bytes are Unity's, which lays out tuples and DateTimeOffset differently from .NET
    #[arg(long)]
    unity: bool,
    /// Any reference may be null, whatever #nullable and the project say
    #[arg(long)]
    all_nullable: bool,
    /// The code page of files that are not Unicode, such as gbk or shift_jis [default: guessed]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
}

fn trait_path(text: &str) -> Result<String, &'static str> {
    let is_identifier = |part: &str| {
        part.starts_with(unicode_ident::is_xid_start)
            && part.chars().all(unicode_ident::is_xid_continue)
    };
    text.trim()
        .split("::")
        .all(is_identifier)
        .then(|| text.trim().into())
        .ok_or("it is no path, as serde::Serialize is")
}

fn pattern(text: &str) -> Result<Pattern, String> {
    let text = text.replace('\\', "/");
    Pattern::new(text.trim_start_matches("./").trim_end_matches('/'))
        .map_err(|cause| cause.to_string())
}

fn same_as(text: &str) -> Result<(Name, TypeSyntax), String> {
    let (name, target) = text.split_once('=').ok_or("it needs an `=`, as in Fixed64=long")?;
    match TypeSyntax::parse(name)? {
        TypeSyntax::Name(name) => Ok((name, TypeSyntax::parse(target)?)),
        other => Err(format!("`{other}` is no name")),
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    // Windows knows its code pages by number.
    let label = match label.to_lowercase().trim_start_matches("cp") {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        number if number.parse::<u16>().is_ok() => format!("cp{number}"),
        _ => label.to_owned(),
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("it is not the name of a code page, as gbk, shift_jis and windows-1252 are")
}

impl SourceArguments {
    /// Whether any of these flags was given.
    pub(super) fn are_given(&self) -> bool {
        *self != Self::default()
    }

    pub(super) fn settings(&self) -> csharp::Settings {
        let listed = |symbols: &[String], is_set: bool| {
            symbols
                .iter()
                .flat_map(|list| list.split(';'))
                .map(|symbol| (symbol.trim().into(), is_set))
                .collect::<Vec<_>>()
        };
        csharp::Settings {
            symbols: [listed(&self.define, true), listed(&self.undefine, false)]
                .into_iter()
                .flatten()
                .collect(),
            excluded: self.exclude.clone(),
            stand_ins: self.stand_in.clone(),
            same_as: self.same_as.clone(),
            is_unity: self.unity,
            is_all_nullable: self.all_nullable,
            encoding: self.encoding,
        }
    }
}
