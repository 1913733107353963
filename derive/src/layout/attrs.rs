//! The keys of `#[layout(...)]`.

use quote::format_ident;
use syn::meta::ParseNestedMeta;

use syn::{Attribute, Expr, ExprLit, Ident, Lit, LitInt, Path, Token, Type};

use crate::common::attrs::{Setting, each_key, ungrouped, unknown_key, value};
use crate::common::byte_order::ByteOrder;
use crate::common::errors::Errors;

const NAME: &str = "layout";

const ENCODINGS: &[(&str, &str)] = &[
    ("utf8", "Utf8"),
    ("utf16", "Utf16"),
    ("utf32", "Utf32"),
    ("ascii", "Ascii"),
    ("latin1", "Latin1"),
];
const PREFIXES: &[(&str, &str)] =
    &[("varint", "Varint"), ("u8", "U8"), ("u16", "U16"), ("u32", "U32")];

/// The keys that both types and fields take. The identifiers are variants of the runtime's enums.
#[derive(Default)]
pub(super) struct Style {
    pub(super) order: Setting<ByteOrder>,
    pub(super) encoding: Setting<Ident>,
    pub(super) prefix: Setting<Ident>,
}

impl Style {
    const KEYS: &[&str] = &["big_endian", "little_endian", "encoding", "prefix"];

    /// Takes one of its own keys; any other is a mistake, since the caller has tried its `others`.
    fn parse(
        &mut self,
        key: &str,
        meta: &ParseNestedMeta,
        place: &str,
        others: &[&str],
    ) -> syn::Result<()> {
        match (key, ByteOrder::from_key(key)) {
            (_, Some(order)) => self.order.set(meta, order),
            ("encoding", _) => self.encoding.set(meta, choice(meta, ENCODINGS)?),
            ("prefix", _) => self.prefix.set(meta, choice(meta, PREFIXES)?),
            _ => Err(unknown_key(meta, place, &[Self::KEYS, others].concat())),
        }
    }
}

#[derive(Default)]
pub(super) struct TypeAttrs {
    pub(super) style: Style,
    pub(super) start: Setting<Expr>,
    pub(super) delimiter: Setting<Expr>,
    pub(super) end: Setting<Expr>,
    pub(super) with: Setting<Path>,
    pub(super) krate: Setting<Path>,
}

impl TypeAttrs {
    pub(super) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        const KEYS: &[&str] = &["start", "delimiter", "end", "with", "crate"];
        let mut this = Self::default();
        each_key(attrs, NAME, errors, |key, meta| match key {
            "start" => this.start.set(meta, constant(meta)?),
            "delimiter" => this.delimiter.set(meta, constant(meta)?),
            "end" => this.end.set(meta, constant(meta)?),
            "with" => this.with.parse(meta),
            "crate" => this.krate.parse(meta),
            _ => this.style.parse(key, meta, "a type", KEYS),
        });
        this
    }
}

#[derive(Default)]
pub(super) struct FieldAttrs {
    pub(super) style: Style,
    pub(super) size: Setting<Expr>,
    pub(super) fill: Setting<Expr>,
    pub(super) count: Setting<Expr>,
    pub(super) terminator: Setting<Expr>,
    pub(super) rest: Setting<()>,
    pub(super) varint: Setting<()>,
    pub(super) repr: Setting<Type>,
    pub(super) with: Setting<Path>,
    pub(super) skip: Setting<()>,
    pub(super) before: Setting<Expr>,
    pub(super) after: Setting<Expr>,
    pub(super) pad_before: Setting<Expr>,
    pub(super) pad_after: Setting<Expr>,
    pub(super) checksum: Setting<Expr>,
    pub(super) over: Setting<Expr>,
    /// Every key that was given.
    pub(super) keys: Vec<Path>,
}

impl FieldAttrs {
    pub(super) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        #[rustfmt::skip]
        const KEYS: &[&str] = &[
            "size", "fill", "count", "terminator", "rest", "varint", "repr", "with", "skip",
            "before", "after", "pad_before", "pad_after", "checksum", "over",
        ];
        let mut this = Self::default();
        each_key(attrs, NAME, errors, |key, meta| {
            match key {
                "size" => this.size.parse(meta),
                "fill" => this.fill.set(meta, constant(meta)?),
                "count" => this.count.parse(meta),
                "terminator" => this.terminator.set(meta, constant(meta)?),
                "rest" => this.rest.set(meta, ()),
                "varint" => this.varint.set(meta, ()),
                "repr" => this.repr.parse(meta),
                "with" => this.with.parse(meta),
                "skip" => this.skip.set(meta, ()),
                "before" => this.before.set(meta, constant(meta)?),
                "after" => this.after.set(meta, constant(meta)?),
                "pad_before" => this.pad_before.parse(meta),
                "pad_after" => this.pad_after.parse(meta),
                "checksum" => this.checksum.parse(meta),
                "over" => this.over.parse(meta),
                _ => this.style.parse(key, meta, "a field", KEYS),
            }?;
            this.keys.push(meta.path.clone());
            Ok(())
        });
        this
    }
}

/// Whether a variant is marked `other`.
pub(super) fn is_other(attrs: &[Attribute], errors: &mut Errors) -> bool {
    let mut other = Setting::default();
    each_key(attrs, NAME, errors, |key, meta| match key {
        "other" => other.set(meta, ()),
        _ => Err(unknown_key(meta, "a variant", &["other"])),
    });
    other.is_set()
}

fn choice(meta: &ParseNestedMeta, choices: &[(&str, &str)]) -> syn::Result<Ident> {
    let given: Ident = value(meta)?;
    match choices.iter().find(|(name, _)| given == name) {
        Some((_, variant)) => Ok(format_ident!("{variant}")),
        None => {
            let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
            Err(syn::Error::new(given.span(), format!("use one of `{}`", names.join("`, `"))))
        }
    }
}

/// Parses a value in which a string means its own bytes, and a bare number or a character one byte.
fn constant(meta: &ParseNestedMeta) -> syn::Result<Expr> {
    let given = if meta.input.peek(Token![=]) { meta.value()?.parse()? } else { value(meta)? };
    let mut expr = ungrouped(&given).clone();
    let Expr::Lit(ExprLit { lit, .. }) = &mut expr else { return Ok(given) };
    let byte = match &*lit {
        Lit::Int(int) if int.suffix().is_empty() => int.base10_parse::<u8>().map_err(|_| {
            syn::Error::new(
                int.span(),
                format!("this is more than a byte; give it a type, as in `{int}_u32`"),
            )
        })?,
        Lit::Char(char) if char.value().is_ascii() => char.value() as u8,
        _ => return Ok(expr),
    };
    *lit = Lit::Int(LitInt::new(&format!("{byte}u8"), lit.span()));
    Ok(expr)
}
