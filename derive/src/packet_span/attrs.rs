//! The keys of `#[span(...)]`, as they were written.

use proc_macro2::{Group, TokenStream, TokenTree};
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Expr, ExprLit, ExprRange, Ident, Lit, LitInt, Meta, Path, RangeLimits};

use crate::common::attrs::{Setting, ungrouped, value};
use crate::common::byte_order::{ByteOrder, byte_order};
use crate::common::keys::{flag, keys};

keys! {
    struct StructAttrs in "span" on "a struct" {
        order ["big_endian", "little_endian"]: Setting<ByteOrder> = byte_order,
        no_debug: Setting<()> = flag,
        no_display: Setting<()> = flag,
        pack: Setting<()> = flag,
        krate ["crate"]: Setting<Path> = value,
    }
}

keys! {
    struct FieldAttrs in "span" on "a field" {
        order ["big_endian", "little_endian"]: Setting<ByteOrder> = byte_order,
        at: Setting<Expr> = value,
        size: Setting<Expr> = value,
        count: Setting<Expr> = value,
        repr: Setting<Ident> = value,
        union: Setting<usize> = union_size,
        bits ["bits", "bit"]: Setting<BitRange> = bit_range,
        overlay: Setting<()> = flag,
        variable: Setting<()> = flag,
        nested: Setting<()> = flag,
        lenient: Setting<()> = flag,
        equals: Setting<Expr> = unquoted,
    }
}

keys! {
    struct EnumAttrs in "span" on "an enum" {
        krate ["crate"]: Setting<Path> = value,
    }
}

keys! {
    struct VariantAttrs in "span" on "a variant" {
        other: Setting<()> = flag,
    }
}

fn union_size(meta: &ParseNestedMeta) -> syn::Result<usize> {
    let size = value::<LitInt>(meta).and_then(|size| size.base10_parse::<u16>());
    let hint = "give the union's size in bytes, as in `union = 2`";
    Ok(size.map_err(|error| syn::Error::new(error.span(), hint))?.into())
}

fn bit_range(meta: &ParseNestedMeta) -> syn::Result<BitRange> {
    BitRange::from_expr(&value(meta)?)
}

/// Parses a value as it is written, so that quotes make a string and are not removed.
fn unquoted(meta: &ParseNestedMeta) -> syn::Result<Expr> {
    meta.value()?.parse()
}

/// An inclusive range of bits, where bit 0 is the most significant.
#[derive(Clone, Copy)]
pub(crate) struct BitRange {
    pub(super) first: usize,
    pub(super) last: usize,
}

impl BitRange {
    pub(super) fn width(self) -> usize {
        self.last - self.first + 1
    }

    fn from_expr(expr: &Expr) -> syn::Result<Self> {
        let number = |expr: &Expr| match ungrouped(expr) {
            Expr::Lit(ExprLit { lit: Lit::Int(int), .. }) => int.base10_parse::<u32>().ok(),
            _ => None,
        };
        let ends = match ungrouped(expr) {
            Expr::Range(ExprRange {
                start: Some(start),
                limits: RangeLimits::Closed(_),
                end: Some(end),
                ..
            }) => number(start).zip(number(end)),
            single => number(single).map(|bit| (bit, bit)),
        };
        let message = match ends {
            None => "write an inclusive range of numbers, as in `bits = 4..=7`, or one bit",
            Some((first, last)) if first > last => {
                "bit 0 is the most significant; write the smaller number first"
            }
            Some((first, last)) if last - first >= 64 => {
                "a bit field holds at most 64 bits; split this one"
            }
            Some((first, last)) => return Ok(Self { first: first as usize, last: last as usize }),
        };
        Err(syn::Error::new_spanned(expr, message))
    }
}

/// Replaces `Self` with the packet's name in the attributes. The keys' values are also used in the
/// span types, where `Self` would mean the span.
pub(super) fn without_self(attrs: &[Attribute], packet: &Ident) -> Vec<Attribute> {
    let mut attrs = attrs.to_vec();
    for attr in &mut attrs {
        if let Meta::List(list) = &mut attr.meta {
            list.tokens = resolve_self(list.tokens.clone(), packet);
        }
    }
    attrs
}

fn resolve_self(tokens: TokenStream, packet: &Ident) -> TokenStream {
    let resolve = |token| match token {
        TokenTree::Ident(name) if name == "Self" => packet.clone().into(),
        TokenTree::Group(group) => {
            let mut resolved = Group::new(group.delimiter(), resolve_self(group.stream(), packet));
            resolved.set_span(group.span());
            resolved.into()
        }
        token => token,
    };
    tokens.into_iter().map(resolve).collect()
}
