//! Emits `__measure`, the one function that checks a packet's lengths and finds its marks, which
//! are the positions that depend on the bytes.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::super::extent::Extent;
use super::super::model::{Field, Kind, Measure, Position, Size};
use super::Emitter;
use crate::common::expression::{Checker, Fields, Width};

impl Fields for Emitter<'_> {
    fn value(&self, name: &Ident) -> Option<TokenStream> {
        let value = self.read(self.packet.fields.iter().find(|field| field.name == name)?);
        Some(quote!((#value)))
    }

    fn is_span(&self, name: &Ident) -> bool {
        self.packet
            .fields
            .iter()
            .any(|field| field.name == name && matches!(field.kind, Kind::Nested))
    }
}

impl Emitter<'_> {
    pub(super) fn measure(&self) -> TokenStream {
        let Self { packet, span, support, .. } = self;
        let (vis, marks, site) = (&packet.input.vis, self.marks_before(None), self.site(None));
        let end = |field: &Field| match field.kind {
            Kind::Nested => {
                let inner = self.as_nestable(field);
                field.start.plus(&quote!(#inner::MIN_SIZE))
            }
            _ => field.start.plus(&field.required_bytes()),
        };
        let fixed_ends = packet.fields.iter().filter(|field| field.start.mark.is_none()).map(end);
        let steps = packet.fields.iter().map(|field| self.measure_field(field));
        let skipped = if packet.jumps() { 0 } else { packet.fields.len().saturating_sub(1) };
        let ends = packet.fields.iter().skip(skipped);
        let ends = ends.map(|field| if field.union.is_some() { end(field) } else { field.end() });
        let result = self.result(quote!(#support::Measured<#marks>));
        quote! {
            #[allow(dead_code, unused_mut)]
            impl #span<'_> {
                /// The bytes that the fields at constant positions take. No packet is shorter.
                #vis const MIN_SIZE: usize = #support::largest(&[#(#fixed_ends),*]);

                #[inline(always)]
                fn __measure(__bytes: &[u8], __lenient: bool) -> #result {
                    #support::end_of(__bytes, 0, ::core::option::Option::Some(Self::MIN_SIZE), #site)?;
                    let mut __marks = [0usize; #marks];
                    let mut __flaw = ::core::option::Option::None;
                    #(#steps)*
                    let __end = Self::MIN_SIZE;
                    #(let __end = ::core::cmp::max(__end, #ends);)*
                    ::core::result::Result::Ok((__marks, __end, __flaw))
                }
            }
        }
    }

    fn measure_field(&self, field: &Field) -> TokenStream {
        let support = &self.support;
        let (start, site) = (&field.start, self.site(Some(field)));
        let mut steps = self.find_start(field);
        if start.mark.is_some() {
            let claim = field.required_bytes();
            steps.extend(quote! {
                #support::end_of(__bytes, #start, ::core::option::Option::Some(#claim), #site)?;
            });
        }
        if let Size::Measured { by, mark } = &field.size {
            let size = self.measured_size(field, by);
            let end = match (by, field.kind) {
                (_, Kind::Nested) => self.measure_nested(field, by),
                (Measure::Rest, Kind::Blob | Kind::Text) => {
                    quote!(::core::result::Result::Ok(__bytes.len()))
                }
                _ => quote!(#support::end_of(__bytes, #start, #size, #site)),
            };
            let lenient = field.attrs.lenient.is_set();
            steps.extend(quote! {
                __marks[#mark] = #support::forgive(#end, #lenient & __lenient, __bytes, &mut __flaw)?;
            });
        }
        if let Some(expected) = field.attrs.equals.get() {
            let value = self.read(field);
            steps.extend(quote!(#support::expect(#value, #expected, #site, #start)?;));
        }
        steps
    }

    /// Emits the statement that sets the mark of the field's start, if that depends on the bytes.
    pub(super) fn find_start(&self, field: &Field) -> TokenStream {
        let (Some((extent, default_start)), Some(mark)) = (&field.placed_by, field.start.mark)
        else {
            return TokenStream::new();
        };
        let (support, site) = (&self.support, self.site(Some(field)));
        let position = self.evaluate(extent, default_start);
        quote!(__marks[#mark] = #support::start_at(#position, #site, #default_start)?;)
    }

    /// Emits code that measures a nested packet, sets its marks, and gives a `Result` of its end.
    pub(super) fn measure_nested(&self, field: &Field, by: &Measure) -> TokenStream {
        let (support, start, site) = (&self.support, &field.start, self.site(Some(field)));
        let (ty, marks) = (self.field_type(field, "static"), self.inner_marks(field));
        let end = match by {
            Measure::Extent(extent) => {
                let size = self.evaluate(extent, start);
                quote!(Some(#support::end_of(__bytes, #start, #size, #site)?))
            }
            _ => quote!(None),
        };
        quote!(#support::measure_nested::<#ty>(__bytes, #start, ::core::option::Option::#end, &mut #marks, #site))
    }

    /// Emits an `Option<usize>` of the field's size in bytes, as found from the packet's bytes.
    pub(super) fn measured_size(&self, field: &Field, by: &Measure) -> TokenStream {
        let (Self { public, support, .. }, start, ty) =
            (self, &field.start, self.field_type(field, "_"));
        let size = match by {
            Measure::Rest => quote!(__bytes.len().checked_sub(#start)),
            Measure::Extent(extent) | Measure::Count(extent) => self.evaluate(extent, start),
            Measure::Type => quote!(<#ty as #public::VariableField>::measure(&__bytes[#start..])),
        };
        match (field.kind, by) {
            (Kind::List(element), Measure::Count(_)) => {
                quote!(#support::size_of_elements::<#element>(#size))
            }
            (Kind::List(element), _) => quote!(#support::whole_elements::<#element>(#size)),
            _ => size,
        }
    }

    /// Emits the value of a `size`, a `count` or an `at`, as an `Option<usize>`. If the value is a
    /// function, it is called with `position`.
    pub(super) fn evaluate(&self, extent: &Extent, position: &Position) -> TokenStream {
        let (support, krate) = (&self.support, &self.packet.krate);
        match extent {
            Extent::Constant(value) => quote!(::core::option::Option::Some(#value)),
            Extent::Function(function) => quote!(#support::call(#function, __bytes, #position)),
            Extent::Formula(formula) => {
                let checked = Checker::new(Width::Usize, quote!(#krate::__private), self)
                    .checked_number(formula);
                quote!((#checked))
            }
        }
    }
}
