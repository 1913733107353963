//! A packet inside another. The outer span keeps the inner one's marks after its own, so that a
//! getter can make the inner span without checking anything again.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::super::model::{Field, Kind};
use super::Emitter;

impl Emitter<'_> {
    /// Emits `<T as Nestable>` for the type of a nested field.
    pub(super) fn as_nestable(&self, field: &Field) -> TokenStream {
        let (support, ty) = (&self.support, self.field_type(field, "static"));
        quote_spanned!(field.source.ty.span()=> <#ty as #support::Nestable>)
    }

    /// Emits the number of marks that come before those of this nested field. With `None`, it is
    /// the number of all the marks, including those of nested packets.
    pub(super) fn marks_before(&self, nested: Option<&Field>) -> TokenStream {
        let earlier = self
            .packet
            .fields
            .iter()
            .take_while(|field| nested.is_none_or(|nested| field.name != nested.name));
        let inner = earlier
            .filter(|field| matches!(field.kind, Kind::Nested))
            .map(|field| self.as_nestable(field));
        let own = self.packet.marks;
        quote!({ #own #(+ #inner::MARKS)* })
    }

    /// Emits the part of `__marks` that belongs to a nested field.
    pub(super) fn inner_marks(&self, field: &Field) -> TokenStream {
        let (first, inner) = (self.marks_before(Some(field)), self.as_nestable(field));
        quote!(__marks[#first..][..#inner::MARKS])
    }

    /// Implements `Nestable`, which lets this packet be a field of another.
    pub(super) fn nestable(&self) -> TokenStream {
        let Self { packet, span, span_mut, support, .. } = self;
        let (name, marks) = (&packet.input.ident, self.marks_before(None));
        let (parameters, arguments, bounds) = packet.input.generics.split_for_impl();
        let (size, nothing) = (self.result(quote!(usize)), self.result(quote!(())));
        quote! {
            #[automatically_derived]
            impl #parameters #support::Nestable for #name #arguments #bounds {
                type Span<'__bytes> = #span<'__bytes>;
                type SpanMut<'__bytes> = #span_mut<'__bytes>;

                const MARKS: usize = #marks;
                const MIN_SIZE: usize = #span::MIN_SIZE;

                #[inline(always)]
                fn measure(bytes: &[u8], marks: &mut [usize]) -> #size {
                    let (found, end, _) = #span::__measure(bytes, false)?;
                    marks.copy_from_slice(&found);
                    ::core::result::Result::Ok(end)
                }

                #[inline(always)]
                fn view<'__bytes>(bytes: &'__bytes [u8], marks: &[usize]) -> #span<'__bytes> {
                    #span { bytes, marks: ::core::array::from_fn(|index| marks[index]) }
                }

                #[inline(always)]
                fn view_mut<'__bytes>(bytes: &'__bytes mut [u8], marks: &[usize]) -> #span_mut<'__bytes> {
                    #span_mut { bytes, marks: ::core::array::from_fn(|index| marks[index]) }
                }

                #[inline]
                fn write(&self, out: &mut #support::Output<'_, impl #support::Storage>, marks: &mut [usize]) -> #nothing {
                    self.__write(out).map(|found| marks.copy_from_slice(&found))
                }
            }
        }
    }
}
