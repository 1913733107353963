//! The pieces of code that reading and writing both use.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Expr;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::super::checksums::{Mark, Side};
use super::super::lengths::{self, Unit};
use super::super::model::Model;
use super::super::plan::Piece;
use super::super::record::{Field, Record};
use crate::common::expression::{Checker, Fields, Width};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    /// Each field's local holds its value.
    Read,
    /// Each field's local holds a reference to its value.
    Write,
}

/// The record whose code is being emitted.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) record: &'a Record<'a>,
    pub(super) direction: Direction,
}

/// How the end of a field is known, if its keys tell.
pub(super) enum Extent {
    /// An expression of a `Length`, which the field's type applies.
    Length(TokenStream),
    /// An expression of a pair: the size in bytes, and whether that size is a constant.
    Size(TokenStream),
    /// An expression of a `Prefix` that counts bytes.
    BytePrefix(TokenStream),
}

impl Fields for Context<'_> {
    fn value(&self, name: &Ident) -> Option<TokenStream> {
        let local = &self.record.field(name)?.local;
        Some(if self.direction == Direction::Read { quote!(#local) } else { quote!((*#local)) })
    }
}

impl Mark {
    /// The variable that holds the cursor's position at this mark.
    pub(super) fn local(self) -> Ident {
        match self {
            Self::Start => format_ident!("__start"),
            Self::Field(index, Side::Before) => format_ident!("__before{index}"),
            Self::Field(index, Side::After) => format_ident!("__after{index}"),
        }
    }
}

impl Field<'_> {
    /// The variable that tells whether its `when` holds.
    pub(super) fn presence(&self) -> Ident {
        format_ident!("__present{}", self.index)
    }

    /// The variable that holds the position of its first byte.
    pub(super) fn start(&self) -> Ident {
        Mark::Field(self.index, Side::Before).local()
    }

    /// An expression of how many elements it has, which is 0 if it is absent.
    pub(super) fn element_count(&self) -> TokenStream {
        let local = &self.local;
        if self.attrs.when.is_set() {
            quote!(#local.as_ref().map_or(0, |__list| __list.len()))
        } else {
            quote!(#local.len())
        }
    }
}

impl Context<'_> {
    fn checker(&self) -> Checker<'_> {
        Checker::new(Width::I128, quote!(__spanpack::__private), self)
    }

    /// Emits `expr` as an `Option<i128>`, which is `None` if its arithmetic fails.
    pub(super) fn number(&self, expr: &Expr) -> TokenStream {
        self.checker().checked_number(expr)
    }

    /// Emits `expr` as a length, of type `Result<usize>`.
    pub(super) fn length(&self, expr: &Expr) -> TokenStream {
        let number = self.number(expr);
        quote!(__support::length(#number, __cursor.position()))
    }

    /// Emits `expr` as a number of bytes of padding, of type `Result<u64>`.
    pub(super) fn padding(&self, expr: &Expr) -> TokenStream {
        if self.record.is_constant(expr) {
            return quote!(__spanpack::Result::<_>::Ok((#expr) as ::core::primitive::u64));
        }
        let length = self.length(expr);
        quote!(#length.map(|__len| __len as ::core::primitive::u64))
    }

    /// Emits a `Result<u64>` of the padding up to the next multiple of `alignment`, which is
    /// counted from the type's first byte.
    pub(super) fn gap(&self, alignment: &Expr) -> TokenStream {
        let (alignment, start) = (self.length(alignment), Mark::Start.local());
        quote!(#alignment.and_then(|__alignment| {
            __support::alignment_gap(__cursor.position() - #start, __alignment, __cursor.position())
        }))
    }

    /// Emits `expr` as a condition, of type `Result<bool>`.
    pub(super) fn condition(&self, expr: &Expr) -> TokenStream {
        let (holds, source) = (self.checker().checked_condition(expr), source(expr));
        quote!(__support::outcome(#holds, #source, __cursor.position()))
    }

    /// Emits the check of an `assert`, of type `Result<()>`. Its error has the position of the
    /// field that has the assertion, or else that of the type.
    pub(super) fn assertion(&self, expr: &Expr, owner: Option<&Field>) -> TokenStream {
        let (holds, source) = (self.checker().checked_condition(expr), source(expr));
        let position = owner.map_or(Mark::Start.local(), Field::start);
        quote!(__support::assert(#holds, #source, #position))
    }

    /// The `Tag` that a field's keys give it, if they give one.
    pub(super) fn tag(&self, field: &Field) -> Option<TokenStream> {
        let Some(expr) = field.attrs.tag.get() else {
            return field.attrs.varint.get().map(|()| quote!(__support::Tag::Varint));
        };
        let (number, source) = (self.number(expr), source(expr));
        Some(
            quote!(__support::Tag::Given(__support::outcome(#number, #source, __cursor.position())?)),
        )
    }

    /// How the end of this field is known, if its keys tell. A `rest` field is treated as the last
    /// one here; reading allows for any bytes that follow it.
    pub(super) fn extent(&self, field: &Field) -> Option<Extent> {
        let Field { attrs, ty, .. } = field;
        let length_as =
            |marker: TokenStream| quote_spanned!(ty.span()=> <#ty as __support::#marker>::length);
        let (text, list) = (length_as(quote!(Text)), length_as(quote!(List)));
        let byte_prefix =
            attrs.byte_prefix.get().or(attrs.prefix.get().filter(|_| attrs.tag.is_set()));
        Some(if let Some(expr) = lengths::length(self.record, field, Unit::Bytes) {
            let (size, is_constant) = (self.length(&expr), self.record.is_constant(&expr));
            match attrs.fill.get() {
                Some(fill) => {
                    Extent::Length(quote!(#text(__binary::Length::Padded(#size?, #fill))))
                }
                None => Extent::Size(quote!((#size?, #is_constant))),
            }
        } else if let Some(expr) = lengths::length(self.record, field, Unit::Elements) {
            let count = self.length(&expr);
            Extent::Length(quote!(#list(#count?)))
        } else if let Some(terminator) = attrs.terminator.get() {
            Extent::Length(quote!(#text(__binary::Length::Terminated(#terminator))))
        } else if let Some(prefix) = byte_prefix {
            Extent::BytePrefix(quote!(__binary::Prefix::#prefix))
        } else if let Some(prefix) = attrs.prefix.get() {
            Extent::Length(quote!(__binary::Length::Prefixed(__binary::Prefix::#prefix)))
        } else {
            Extent::Length(attrs.rest.get().map(|()| quote!(__binary::Length::Rest))?)
        })
    }

    pub(super) fn type_name(&self) -> String {
        self.model.input.ident.unraw().to_string()
    }

    /// Emits code that applies `?` to `result`, after adding the field to the error's path.
    pub(super) fn in_field(&self, field: Option<&Field>, result: TokenStream) -> TokenStream {
        let (owner, label) = (self.type_name(), field.map_or("", |field| &field.label));
        quote!(#result.map_err(|__error| __error.in_field(#owner, #label))?)
    }

    /// Emits `Self { name: local }` or `Self::Variant { name: local }` with every field. It serves
    /// as an expression and as a pattern.
    pub(super) fn with_locals(&self) -> TokenStream {
        let variant = self.record.variant.map(|variant| quote!(::#variant));
        let fields =
            self.record.fields.iter().map(|Field { member, local, .. }| quote!(#member: #local));
        quote!(Self #variant { #(#fields),* })
    }

    /// Emits `call` after a statement that requires `Layout` of the field's type. A type that lacks
    /// the trait then causes the same error in reading and in writing, which the compiler prints
    /// once.
    pub(super) fn requiring_layout(&self, field: &Field, call: TokenStream) -> TokenStream {
        let ty = field.ty;
        if self.model.is_borrowed(field) {
            call
        } else {
            quote!({ let _ = <#ty as __binary::Layout>::ALLOCATES; #call })
        }
    }

    /// Each field of a run, with the range of its bytes, their offset, and the `BitPlace` of a bit
    /// field.
    pub(super) fn places<'r>(&self, run: &[Piece<'r>]) -> Vec<Place<'r>> {
        let (mut places, mut start, is_lsb_first) =
            (Vec::new(), 0, self.model.attrs.lsb_first.is_set());
        for piece in run {
            let (end, mut offset) = (start + piece.size, 0usize);
            for &field in &piece.fields {
                let bits = field.attrs.bits.get().map(|width| {
                    let (ty, message) = (field.ty, format!("this type cannot hold {width} bits; use a wider one"));
                    let fits = quote!(<#ty as __support::Integer>::MOST_BITS as ::core::primitive::usize >= #width);
                    let check = self.at_compile_time(quote!(()), quote_spanned!(ty.span()=> ::core::assert!(#fits, #message)));
                    quote!({ #check; __support::BitPlace { offset: #offset, width: #width, is_lsb_first: #is_lsb_first } })
                });
                places.push(Place {
                    field,
                    bytes: quote!(#start..#end),
                    start: start as u64,
                    bits,
                });
                offset += field.attrs.bits.get().unwrap_or(&0);
            }
            start = end;
        }
        places
    }

    /// Emits `value` as a constant of the type `ty`. Unless the type being derived is generic, this
    /// is a `const` item, because `cargo check` evaluates those but not `const` blocks.
    pub(super) fn at_compile_time(&self, ty: TokenStream, value: TokenStream) -> TokenStream {
        if self.model.input.generics.params.is_empty() {
            quote!({ const VALUE: #ty = #value; VALUE })
        } else {
            quote!((const { #value }))
        }
    }
}

/// Where a field lies in its run.
pub(super) struct Place<'r> {
    pub(super) field: &'r Field<'r>,
    pub(super) bytes: TokenStream,
    pub(super) start: u64,
    pub(super) bits: Option<TokenStream>,
}

/// Runs a statement only if its field is present.
pub(super) fn if_present(owner: Option<&Field>, statement: TokenStream) -> TokenStream {
    match owner.filter(|field| field.attrs.when.is_set()).map(Field::presence) {
        Some(is_present) => quote!(if #is_present { #statement; }),
        None => quote!(#statement;),
    }
}

/// Gives the error of a user's codec the position at which the codec began.
pub(super) fn at_position(result: TokenStream) -> TokenStream {
    quote!({
        let __at = __cursor.position();
        #result.map_err(|__error| __spanpack::Error::at(__error, __at))
    })
}

/// The text of an expression, for an error message. Tokens print with spaces where nobody writes
/// them, so the commonest of those are removed.
pub(super) fn source(expr: &Expr) -> String {
    let spaced = expr.to_token_stream().to_string().replace('\n', " ");
    [(" :: ", "::"), (" . ", "."), ("! ", "!"), ("* b\"", "*b\"")]
        .iter()
        .fold(spaced, |text, (from, to)| text.replace(from, to))
}
