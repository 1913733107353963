//! The keys of `#[span(...)]`, as they were written.

use proc_macro2::{Group, TokenStream, TokenTree};
use syn::{Attribute, Expr, ExprLit, ExprRange, Ident, Lit, LitInt, Meta, Path, RangeLimits};

use crate::common::attrs::{Setting, each_key, ungrouped, unknown_key, value};
use crate::common::byte_order::ByteOrder;
use crate::common::errors::Errors;

#[derive(Default)]
pub(super) struct StructAttrs {
    pub(super) order: Setting<ByteOrder>,
    pub(super) krate: Setting<Path>,
    pub(super) no_debug: Setting<()>,
    pub(super) no_display: Setting<()>,
    pub(super) pack: Setting<()>,
}

impl StructAttrs {
    pub(super) fn parse(attrs: &[Attribute], errors: &mut Errors) -> Self {
        const KEYS: &[&str] =
            &["big_endian", "little_endian", "no_debug", "no_display", "pack", "crate"];
        let mut parsed = Self::default();
        each_key(attrs, "span", errors, |key, meta| match (key, ByteOrder::from_key(key)) {
            (_, Some(order)) => parsed.order.set(meta, order),
            ("crate", _) => parsed.krate.parse(meta),
            ("no_debug", _) => parsed.no_debug.set(meta, ()),
            ("no_display", _) => parsed.no_display.set(meta, ()),
            ("pack", _) => parsed.pack.set(meta, ()),
            _ => Err(unknown_key(meta, "a struct", KEYS)),
        });
        parsed
    }
}

/// An inclusive range of bits, where bit 0 is the most significant.
#[derive(Clone, Copy)]
pub(super) struct BitRange {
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

#[derive(Default)]
pub(super) struct FieldAttrs {
    pub(super) order: Setting<ByteOrder>,
    pub(super) at: Setting<Expr>,
    pub(super) size: Setting<Expr>,
    pub(super) repr: Setting<Ident>,
    pub(super) union: Setting<usize>,
    pub(super) bits: Setting<BitRange>,
    pub(super) overlay: Setting<()>,
    pub(super) variable: Setting<()>,
    pub(super) lenient: Setting<()>,
    pub(super) equals: Setting<Expr>,
}

impl FieldAttrs {
    pub(super) fn parse(attrs: &[Attribute], packet: &Ident, errors: &mut Errors) -> Self {
        const KEYS: &[&str] = &[
            "big_endian",
            "little_endian",
            "at",
            "size",
            "repr",
            "union",
            "bits",
            "bit",
            "overlay",
            "variable",
            "lenient",
            "equals",
        ];
        let mut attrs = attrs.to_vec();
        for attr in &mut attrs {
            if let Meta::List(list) = &mut attr.meta {
                list.tokens = resolve_self(list.tokens.clone(), packet);
            }
        }
        let mut parsed = Self::default();
        each_key(&attrs, "span", errors, |key, meta| match (key, ByteOrder::from_key(key)) {
            (_, Some(order)) => parsed.order.set(meta, order),
            ("at", _) => parsed.at.parse(meta),
            ("size", _) => parsed.size.parse(meta),
            ("repr", _) => parsed.repr.parse(meta),
            ("union", _) => {
                let size = value::<LitInt>(meta).and_then(|size| size.base10_parse::<u16>());
                let hint = "give the union's size in bytes, as in `union = 2`";
                parsed.union.set(meta, size.map_err(|e| syn::Error::new(e.span(), hint))?.into())
            }
            ("bits" | "bit", _) => parsed.bits.set(meta, BitRange::from_expr(&value(meta)?)?),
            ("overlay", _) => parsed.overlay.set(meta, ()),
            ("variable", _) => parsed.variable.set(meta, ()),
            ("lenient", _) => parsed.lenient.set(meta, ()),
            ("equals", _) => parsed.equals.set(meta, meta.value()?.parse()?),
            _ => Err(unknown_key(meta, "a field", KEYS)),
        });
        parsed
    }
}

/// Makes `Self` mean the user's struct, though the keys' values end up in its spans too.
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
