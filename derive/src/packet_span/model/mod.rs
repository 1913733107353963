//! A packet's fields, and where each one lies.

mod kind;
mod placer;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{DeriveInput, Fields, GenericParam, Ident, Path};

use super::attrs::{FieldAttrs, StructAttrs};
use super::extent::Extent;
use crate::common::attrs::crate_path;
use crate::common::errors::Errors;
pub(super) use kind::Kind;
use placer::Placer;

/// The methods that every span has.
const METHODS: [&str; 7] =
    ["new", "new_lenient", "as_bytes", "as_bytes_mut", "into_bytes", "as_span", "reborrow"];

pub(super) struct Packet<'a> {
    pub(super) input: &'a DeriveInput,
    pub(super) attrs: StructAttrs,
    pub(super) krate: Path,
    pub(super) fields: Vec<Field<'a>>,
    /// The number of *marks*: positions that depend on the bytes, which a span works out when it is
    /// made and then keeps. The marks of nested packets are not counted here.
    pub(super) marks: usize,
}

pub(super) struct Field<'a> {
    pub(super) source: &'a syn::Field,
    pub(super) name: &'a Ident,
    pub(super) attrs: FieldAttrs,
    pub(super) kind: Kind<'a>,
    pub(super) little_endian: bool,
    pub(super) start: Position,
    /// For an `at` that depends on the bytes: its value, and the position at which the field would
    /// have started without it.
    pub(super) placed_by: Option<(Extent, Position)>,
    pub(super) size: Size,
    /// The size in bytes of the union that the field is in, if it is in one.
    pub(super) union: Option<usize>,
}

/// A constant distance from a mark, or from the start of the packet.
#[derive(Clone)]
pub(super) struct Position {
    pub(super) mark: Option<usize>,
    offset: TokenStream,
}

pub(super) enum Size {
    Constant(TokenStream),
    /// A size that is known only from the bytes. The field ends at `mark`.
    Measured {
        by: Measure,
        mark: usize,
    },
}

/// How the size of a field is found from the bytes.
pub(super) enum Measure {
    /// The `size` key gives the number of bytes.
    Extent(Extent),
    /// The `count` key gives the number of a list's elements.
    Count(Extent),
    /// The field's type measures itself.
    Type,
    /// The field takes all the bytes that are left.
    Rest,
}

impl<'a> Packet<'a> {
    pub(super) fn new(input: &'a DeriveInput, fields: &'a Fields) -> syn::Result<Self> {
        let mut errors = Errors::default();
        let attrs = StructAttrs::parse(&input.attrs, &mut errors);
        for (index, param) in input.generics.params.iter().enumerate() {
            if index > 0 || !matches!(param, GenericParam::Lifetime(_)) {
                errors.at(param, "a packet takes one lifetime at most; remove this parameter");
            }
        }
        let names: Vec<_> = fields.iter().filter_map(|field| field.ident.as_ref()).collect();
        for name in names.iter().filter(|name| METHODS.iter().any(|m| name.unraw() == m)) {
            errors.at(name, format!("every span has a method `{name}`; rename this field"));
        }
        let krate = crate_path(&attrs.krate);
        let mut placer = Placer::new(&krate, &names, attrs.order.get().copied(), &mut errors);
        let fields = fields
            .iter()
            .enumerate()
            .map(|(i, field)| placer.place(i, field, &input.ident))
            .collect();
        let marks = placer.marks;
        errors.finish()?;
        Ok(Self { input, attrs, krate, fields, marks })
    }

    /// Whether `at` may have moved fields out of order, or over each other.
    pub(super) fn jumps(&self) -> bool {
        self.fields.iter().any(|field| field.attrs.at.is_set())
    }
}

impl Field<'_> {
    pub(super) fn end(&self) -> Position {
        match &self.size {
            Size::Constant(size) => self.start.plus(size),
            Size::Measured { mark, .. } => Position::at_mark(*mark),
        }
    }

    /// How many bytes must exist from the field's start before anything is measured: the size of
    /// its union, or its own constant size, or else 0.
    pub(super) fn required_bytes(&self) -> TokenStream {
        match (&self.size, self.union) {
            (_, Some(union)) => quote!(#union),
            (Size::Constant(size), None) => size.clone(),
            (Size::Measured { .. }, None) => quote!(0usize),
        }
    }
}

impl Position {
    fn constant(offset: TokenStream) -> Self {
        Self { mark: None, offset }
    }

    fn at_mark(mark: usize) -> Self {
        Self { mark: Some(mark), offset: quote!(0usize) }
    }

    pub(super) fn plus(&self, size: &TokenStream) -> Self {
        let offset = &self.offset;
        Self { mark: self.mark, offset: quote!(#offset + #size) }
    }
}

/// A position is emitted as a `usize` expression, which needs `__marks` in scope.
impl ToTokens for Position {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (mark, offset) = (self.mark.iter(), &self.offset);
        tokens.extend(quote!(#(__marks[#mark] +)* #offset));
    }
}
