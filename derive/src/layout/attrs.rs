//! The keys of `#[layout(...)]`.

use quote::format_ident;
use syn::meta::ParseNestedMeta;
use syn::{Expr, ExprLit, Ident, Lit, LitInt, Path, Token, Type};

use super::casts::length;
use crate::common::attrs::{Setting, ungrouped, value};
use crate::common::byte_order::{ByteOrder, byte_order};
use crate::common::keys::{flag, keys};

const ENCODINGS: &str = "utf8 utf16 utf32 ascii latin1";
const PREFIXES: &str =
    "varint u8 u16 u24 u32 u40 u48 u56 u64 u128 i8 i16 i24 i32 i40 i48 i56 i64 i128";

/// The `big_endian` or `little_endian` key. If it has a condition, the opposite order applies when
/// the condition is false.
pub(crate) struct Order {
    pub(super) named: ByteOrder,
    pub(super) condition: Option<Expr>,
}

keys! {
    struct TypeAttrs in "layout" on "a type" {
        order ["big_endian", "little_endian"]: Setting<Order> = order,
        encoding: Setting<Ident> = encoding,
        prefix: Setting<Ident> = prefix,
        lsb_first: Setting<()> = flag,
        varint: Setting<()> = flag,
        size: Setting<Expr> = value,
        start: Setting<Expr> = constant,
        delimiter: Setting<Expr> = constant,
        end: Setting<Expr> = constant,
        assert: Vec<Expr> = value,
        with: Setting<Path> = value,
        krate ["crate"]: Setting<Path> = value,
    }
}

keys! {
    struct VariantAttrs in "layout" on "a variant" {
        other: Setting<()> = flag,
    }
}

keys! {
    struct FieldAttrs in "layout" on "a field" {
        order ["big_endian", "little_endian"]: Setting<Order> = order,
        encoding: Setting<Ident> = encoding,
        prefix: Setting<Ident> = prefix,
        byte_prefix: Setting<Ident> = prefix,
        size: Setting<Expr> = length,
        fill: Setting<Expr> = constant,
        count: Setting<Expr> = length,
        terminator: Setting<Expr> = constant,
        rest: Setting<()> = flag,
        size_of: Setting<Expr> = value,
        count_of: Setting<Expr> = value,
        varint: Setting<()> = flag,
        repr: Setting<Type> = value,
        bits: Setting<usize> = bits,
        when: Setting<Expr> = value,
        tag: Setting<Expr> = value,
        assert: Vec<Expr> = value,
        with: Setting<Path> = value,
        skip: Setting<()> = flag,
        borrow: Setting<()> = flag,
        before: Setting<Expr> = constant,
        after: Setting<Expr> = constant,
        pad_before: Setting<Expr> = value,
        pad_after: Setting<Expr> = value,
        align_before: Setting<Expr> = value,
        align_after: Setting<Expr> = value,
        checksum: Setting<Expr> = value,
        over: Setting<Expr> = value,
    }
}

impl FieldAttrs {
    /// The keys that the field was given, out of those in `names`, which are separated by spaces.
    pub(super) fn among<'a>(&'a self, names: &'a str) -> impl Iterator<Item = &'a Path> {
        self.given.iter().filter(move |key| names.split(' ').any(|name| key.is_ident(name)))
    }

    /// The field's keys that say how it is stored. A field may have only one of them.
    pub(super) fn forms(&self) -> impl Iterator<Item = &Path> {
        self.among("prefix byte_prefix size count terminator rest varint repr bits with checksum")
    }
}

fn order(meta: &ParseNestedMeta) -> syn::Result<Order> {
    let condition = meta.input.peek(Token![=]).then(|| value(meta)).transpose()?;
    Ok(Order { named: byte_order(meta)?, condition })
}

fn encoding(meta: &ParseNestedMeta) -> syn::Result<Ident> {
    choice(meta, ENCODINGS)
}

fn prefix(meta: &ParseNestedMeta) -> syn::Result<Ident> {
    choice(meta, PREFIXES)
}

/// Parses one of these words, and gives the variant of the library's enum that it names.
fn choice(meta: &ParseNestedMeta, words: &str) -> syn::Result<Ident> {
    let given: Ident = value(meta)?;
    // A prefix may be spelt as its type is, such as `U24`.
    match words.split(' ').find(|word| given.to_string().eq_ignore_ascii_case(word)) {
        Some(word) => Ok(format_ident!("{}{}", word[..1].to_uppercase(), &word[1..])),
        None => Err(syn::Error::new(
            given.span(),
            format!("use one of `{}`", words.replace(' ', "`, `")),
        )),
    }
}

fn bits(meta: &ParseNestedMeta) -> syn::Result<usize> {
    let given: Expr = value(meta)?;
    let width = match ungrouped(&given) {
        Expr::Lit(ExprLit { lit: Lit::Int(width), .. }) => width.base10_parse().ok(),
        _ => None,
    };
    let refusal = || syn::Error::new_spanned(&given, "write how many bits it has, from 1 to 64");
    width.filter(|width| (1..=64).contains(width)).ok_or_else(refusal)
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
