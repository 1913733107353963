//! The two span types, their constructors and their raw bytes.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, docs};

impl Emitter<'_> {
    pub(super) fn spans(&self) -> TokenStream {
        let Self { packet, span, span_mut, .. } = self;
        let (vis, name, marks) = (&packet.input.vis, &packet.input.ident, self.marks_before(None));
        let describe = |kind| {
            docs(&format!("A {kind} view of the bytes of one `{name}`."), &packet.input.attrs)
        };
        let (span_docs, span_mut_docs) = (describe("read-only"), describe("mutable"));
        let constructors = self.constructors(span, &quote!());
        let constructors_mut = self.constructors(span_mut, &quote!(mut));
        quote! {
            #span_docs
            #[derive(Clone, Copy, PartialEq, Eq, Hash)]
            #vis struct #span<'a> {
                bytes: &'a [u8],
                marks: [usize; #marks],
            }

            #span_mut_docs
            #vis struct #span_mut<'a> {
                bytes: &'a mut [u8],
                marks: [usize; #marks],
            }

            #constructors
            #constructors_mut

            #[allow(dead_code)]
            impl<'a> #span<'a> {
                /// The packet's bytes, up to the end of its furthest field.
                #[inline]
                #vis fn as_bytes(&self) -> &'a [u8] {
                    self.bytes
                }
            }

            #[allow(dead_code)]
            impl<'a> #span_mut<'a> {
                /// The packet's bytes, up to the end of its furthest field.
                #[inline]
                #vis fn as_bytes(&self) -> &[u8] {
                    self.bytes
                }

                /// The packet's bytes, to change in place.
                #[inline]
                #vis fn as_bytes_mut(&mut self) -> &mut [u8] {
                    self.bytes
                }

                /// The packet's bytes, for as long as the buffer is borrowed.
                #[inline]
                #vis fn into_bytes(self) -> &'a mut [u8] {
                    self.bytes
                }

                /// A read-only view of the same packet.
                #[inline]
                #vis fn as_span(&self) -> #span<'_> {
                    #span { bytes: self.bytes, marks: self.marks }
                }

                /// A shorter-lived span, to pass by value and keep this one.
                #[inline]
                #vis fn reborrow(&mut self) -> #span_mut<'_> {
                    #span_mut { bytes: self.bytes, marks: self.marks }
                }
            }

            impl<'a> ::core::convert::From<#span_mut<'a>> for #span<'a> {
                #[inline]
                fn from(__span: #span_mut<'a>) -> Self {
                    Self { bytes: __span.bytes, marks: __span.marks }
                }
            }
        }
    }

    fn constructors(&self, name: &syn::Ident, mutability: &TokenStream) -> TokenStream {
        let Self { packet, span, public, .. } = self;
        let (vis, result) = (&packet.input.vis, self.result(quote!(Self)));
        let made = quote!(Self { bytes: &#mutability bytes[..__end], marks: __marks });
        let lenient = packet.fields.iter().any(|field| field.attrs.lenient.is_set()).then(|| {
            let result = self.result(quote!((Self, ::core::option::Option<#public::Error>)));
            quote! {
                /// Like `new`, but if the last field is cut short or its size is impossible, it
                /// takes the bytes that are there, and the error comes beside the span.
                #[inline(always)]
                #vis fn new_lenient(bytes: &'a #mutability [u8]) -> #result {
                    let (__marks, __end, __flaw) = #span::__measure(bytes, true)?;
                    ::core::result::Result::Ok((#made, __flaw))
                }
            }
        });
        quote! {
            #[allow(dead_code)]
            impl<'a> #name<'a> {
                /// Views the packet at the start of `bytes`. The lengths are checked here, once,
                /// and the fields then stay where they were found.
                #[inline(always)]
                #vis fn new(bytes: &'a #mutability [u8]) -> #result {
                    let (__marks, __end, _) = #span::__measure(bytes, false)?;
                    ::core::result::Result::Ok(#made)
                }

                #lenient
            }

            impl<'a> ::core::convert::TryFrom<&'a #mutability [u8]> for #name<'a> {
                type Error = #public::Error;

                #[inline]
                fn try_from(bytes: &'a #mutability [u8]) -> #result {
                    Self::new(bytes)
                }
            }

            impl ::core::convert::AsRef<[u8]> for #name<'_> {
                #[inline]
                fn as_ref(&self) -> &[u8] {
                    self.bytes
                }
            }
        }
    }
}
