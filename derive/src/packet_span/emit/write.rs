//! Writes the struct out as a new packet.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::super::model::{Field, Kind, Measure, Size};
use super::Emitter;

impl Emitter<'_> {
    pub(super) fn write(&self) -> TokenStream {
        let Self { packet, span, span_mut, support, .. } = self;
        let syn::DeriveInput { vis, ident, generics, .. } = packet.input;
        let (impl_generics, type_generics, where_clause) = generics.split_for_impl();
        let (marks, site) = (self.marks_before(None), self.site(None));
        let (steps, checks): (Vec<_>, Vec<_>) =
            packet.fields.iter().enumerate().map(|(i, field)| self.write_field(i, field)).unzip();
        let read_back_checks = packet.fields.iter().map(|field| self.read_back_checks(field));
        let span_result = self.result(quote!(#span_mut<'__buffer>));
        let vec_result = self.result(quote!(#support::Vec<u8>));
        let marks_result = self.result(quote!([usize; #marks]));
        quote! {
            #[allow(dead_code, unused_mut)]
            impl #impl_generics #ident #type_generics #where_clause {
                /// Writes the packet at the start of `buffer`, and gives a span over it.
                ///
                /// It fails if the buffer is too short, or if the packet would not read back as it
                /// was given, such as when a length field disagrees with what it measures.
                #[inline]
                #vis fn write_to<'__buffer>(&self, buffer: &'__buffer mut [u8]) -> #span_result {
                    let mut __out = #support::Output::new(&mut *buffer);
                    let __marks = self.__write(&mut __out)?;
                    let __end = __out.written().len();
                    ::core::result::Result::Ok(#span_mut { bytes: &mut buffer[..__end], marks: __marks })
                }

                /// Writes the packet to a new vector, with the checks of `write_to`.
                #[inline]
                #vis fn to_bytes(&self) -> #vec_result {
                    let mut __bytes = #support::Vec::new();
                    self.__write(&mut #support::Output::new(&mut __bytes))?;
                    ::core::result::Result::Ok(__bytes)
                }

                #[inline]
                fn __write(
                    &self,
                    __out: &mut #support::Output<'_, impl #support::Storage + ?::core::marker::Sized>,
                ) -> #marks_result {
                    let mut __marks = [0usize; #marks];
                    __out.claim(0, #span::MIN_SIZE, #site)?;
                    #(#steps)*
                    #(#checks)*
                    let __bytes = __out.written();
                    #(#read_back_checks)*
                    #span::__measure(__bytes, false)?;
                    ::core::result::Result::Ok(__marks)
                }
            }
        }
    }

    /// The statements that write a field, and those that check it once all are written.
    fn write_field(&self, index: usize, field: &Field) -> (TokenStream, TokenStream) {
        let Self { public, support, .. } = self;
        let (name, start, site) = (field.name, &field.start, self.site(Some(field)));
        let (image, claim) = (format_ident!("__image_{index}"), field.required_bytes());
        let mut steps = self.find_start(field);
        if !steps.is_empty() {
            steps = quote!(let __bytes = __out.written(); #steps);
        }
        steps.extend(quote!(__out.claim(#start, #claim, #site)?;));
        let bits = self.bits(field);
        let size = match (field.kind, &field.size) {
            (Kind::Variable, _) => quote!(#public::VariableField::size(&self.#name)),
            (Kind::List(element), _) => {
                quote!(self.#name.len().saturating_mul(<#element as #public::Field>::SIZE))
            }
            (_, Size::Constant(size)) => size.clone(),
            (_, Size::Measured { .. }) => quote!(#image.len()),
        };
        steps.extend(match field.kind {
            Kind::Variable => quote! {
                let #image = __out.claim(#start, #size, #site)?;
                #public::VariableField::write(&self.#name, #image);
            },
            Kind::List(_) => {
                let little_endian = field.little_endian;
                quote! {
                    let #image = __out.claim(#start, #size, #site)?;
                    #support::write_list(#image, &self.#name, #little_endian, #site, #start)?;
                }
            }
            Kind::Nested => {
                let marks = self.inner_marks(field);
                quote!(let #image = __out.nest(#start, &self.#name, &mut #marks)?;)
            }
            Kind::Blob => quote! {
                let #image: &[u8] = &self.#name;
                #support::same_size(#size, #image.len(), #site, #start)?;
            },
            Kind::Text => quote! {
                let #image = str::as_bytes(&self.#name);
                #support::same_size(#size, ::core::cmp::max(#image.len(), #size), #site, #start)?;
            },
            Kind::Value | Kind::Bits(_) => {
                let store = self.store(field, &quote!(&self.#name), &quote!(#image));
                let bits = bits.iter();
                quote! {
                    #(#support::check_fits(#bits, &self.#name, #site, #start)?;)*
                    let #image = &mut [0u8; #size];
                    #store;
                }
            }
        });
        if let Size::Measured { mark, .. } = field.size {
            steps.extend(quote!(__marks[#mark] = #start + #image.len();));
        }
        if matches!(field.kind, Kind::Variable | Kind::List(_) | Kind::Nested) {
            return (steps, TokenStream::new());
        }
        if field.union.is_none() && !self.packet.jumps() {
            steps
                .extend(quote!(__out.claim(#start, #image.len(), #site)?.copy_from_slice(#image);));
            return (steps, TokenStream::new());
        }
        steps.extend(quote!(__out.merge(#start, #image, #site)?;));
        let bits = bits.map_or(quote!(None), |bits| quote!(Some(#bits)));
        (steps, quote!(__out.confirm(#start, #image, ::core::option::Option::#bits, #site)?;))
    }

    /// Checks that a reader finds the field where it was written.
    fn read_back_checks(&self, field: &Field) -> TokenStream {
        let (support, site, start) = (&self.support, self.site(Some(field)), &field.start);
        let mut checks = TokenStream::new();
        if let Some((extent, default_start)) = &field.placed_by {
            let found = self.evaluate(extent, default_start);
            checks.extend(quote!(#support::same_start(#found, #site, #start)?;));
        }
        if let Size::Measured { by, mark } = &field.size {
            let found = match (field.kind, by) {
                (Kind::Nested, Measure::Type) => {
                    let end = self.measure_nested(field, by);
                    quote!(#end?.checked_sub(#start))
                }
                _ => self.measured_size(field, by),
            };
            checks.extend(quote!(#support::same_extent(#found, #site, #start..__marks[#mark])?;));
        }
        checks
    }
}
