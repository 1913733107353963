//! Expressions that read and write one field, and the compile-time checks of its type.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::super::attrs::BitRange;
use super::super::model::{Field, Kind, Size};
use super::Emitter;

impl Emitter<'_> {
    /// Emits `__bytes[start..end]` for the field, which the caller can borrow either way.
    pub(super) fn place(&self, field: &Field) -> TokenStream {
        let (start, end) = (&field.start, field.end());
        quote!(__bytes[#start..#end])
    }

    /// Emits the `BitRange` that locates the field's bits, if the field is stored as a `BitField`.
    pub(super) fn bits(&self, field: &Field) -> Option<TokenStream> {
        let (Self { public, support, .. }, ty) = (self, &field.source.ty);
        let Size::Constant(size) = &field.size else { return None };
        let repr = field.attrs.repr.get();
        let (first, last) = match field.kind {
            Kind::Bits(BitRange { first, last }) => (first, quote!(#last)),
            _ => repr.map(|_| (0, quote!(#size * 8 - 1)))?,
        };
        let signed_by = repr.map_or(quote!(#ty), |repr| quote!(#repr));
        let little_endian = field.little_endian;
        Some(quote! {
            (const { #support::BitRange::new(
                #size, #first, #last, #little_endian, <#signed_by as #public::BitField>::SIGNED,
            ) })
        })
    }

    /// Emits the expression that the field's getter returns.
    pub(super) fn read(&self, field: &Field) -> TokenStream {
        let (Self { public, support, .. }, ty) = (self, self.field_type(field, "_"));
        let place = self.place(field);
        match (self.bits(field), field.kind) {
            (Some(bits), _) => quote!(<#ty as #public::BitField>::from_raw(#bits.get(&#place))),
            (_, Kind::Blob) => quote!(&#place),
            (_, Kind::Text) => {
                let (site, start) = (self.site(Some(field)), &field.start);
                let padded = matches!(field.size, Size::Constant(_));
                quote!(#support::read_text(&#place, #padded, #site, #start))
            }
            (_, Kind::List(element)) => {
                let little_endian = field.little_endian;
                quote!(#support::list::<#element>(&#place, #little_endian))
            }
            (_, Kind::Nested) => {
                let (inner, marks) = (self.as_nestable(field), self.inner_marks(field));
                quote!(#inner::view(&#place, &#marks))
            }
            (_, Kind::Variable) => quote!(<#ty as #public::VariableField>::read(&#place)),
            _ if field.little_endian => quote!(<#ty as #public::Field>::read_le(&#place)),
            _ => quote!(<#ty as #public::Field>::read(&#place)),
        }
    }

    /// Stores `value`, a reference to a value of constant size, in `target`.
    pub(super) fn store(
        &self,
        field: &Field,
        value: &TokenStream,
        target: &TokenStream,
    ) -> TokenStream {
        let (public, ty) = (&self.public, &field.source.ty);
        match self.bits(field) {
            Some(bits) => quote!(#bits.set(#target, <#ty as #public::BitField>::to_raw(#value))),
            None if field.little_endian => {
                quote!(<#ty as #public::Field>::write_le(#value, #target))
            }
            None => quote!(<#ty as #public::Field>::write(#value, #target)),
        }
    }

    /// Emits compile-time assertions for the rules that depend on a type's constants, which a macro
    /// cannot see.
    pub(super) fn assertions(&self) -> TokenStream {
        let public = &self.public;
        let mut all = TokenStream::new();
        for field in &self.packet.fields {
            let (Size::Constant(size), ty) = (&field.size, &field.source.ty) else { continue };
            let mut assert = |holds: TokenStream, message: &str| {
                let assertion = quote_spanned!(ty.span()=> ::core::assert!(#holds, #message));
                all.extend(quote!(const _: () = #assertion;));
            };
            let capacity = quote!((<#ty as #public::BitField>::BITS as usize));
            if let Kind::Bits(bits) = field.kind {
                let width = bits.width();
                let message =
                    format!("this type cannot hold {width} bits; use a wider one, or fewer bits");
                assert(quote!(#capacity >= #width), &message);
                continue;
            }
            if field.attrs.repr.is_set() {
                let message = "this type is narrower than the field's `repr` and would lose unknown \
                               values; give it a wider `#[repr]`";
                assert(quote!(#capacity >= #size * 8), message);
            }
            if let Some(union) = field.union {
                assert(
                    quote!(#union >= #size),
                    "this field is larger than its union; widen the union",
                );
            }
        }
        all
    }
}
