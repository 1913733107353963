//! `Debug`, and the one-line `Display`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

use super::super::model::Kind;
use super::Emitter;

impl Emitter<'_> {
    pub(super) fn formatting(&self) -> TokenStream {
        let attrs = &self.packet.attrs;
        let debug = (!attrs.no_debug.is_set()).then(|| self.implement(quote!(Debug), self.debug()));
        let display =
            (!attrs.no_display.is_set()).then(|| self.implement(quote!(Display), self.display()));
        quote!(#debug #display)
    }

    fn implement(&self, name: TokenStream, body: TokenStream) -> TokenStream {
        let Self { span, span_mut, .. } = self;
        let signature =
            quote!(fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result);
        quote! {
            #[automatically_derived]
            impl ::core::fmt::#name for #span<'_> {
                #signature { #body }
            }

            #[automatically_derived]
            impl ::core::fmt::#name for #span_mut<'_> {
                #signature { ::core::fmt::#name::fmt(&self.as_span(), __f) }
            }
        }
    }

    fn debug(&self) -> TokenStream {
        let title = self.packet.input.ident.unraw().to_string();
        let fields = self.packet.fields.iter().map(|field| {
            let (name, label) = (field.name, field.name.unraw().to_string());
            quote!(.field(#label, &Self::#name(self)))
        });
        quote!(__f.debug_struct(#title) #(#fields)* .finish())
    }

    fn display(&self) -> TokenStream {
        let support = &self.support;
        let fields = self.packet.fields.iter().enumerate().map(|(index, field)| {
            let name = field.name;
            let label = format!("{}{}: ", if index == 0 { "" } else { "; " }, name.unraw());
            let shown = match field.kind {
                Kind::Blob => quote!(#support::show_blob(Self::#name(self), __f)),
                Kind::Text => quote!(#support::show_text(Self::#name(self), __f)),
                Kind::Nested => quote!(::core::write!(__f, "{{{}}}", Self::#name(self))),
                _ => quote!((&#support::Shown(Self::#name(self))).show(__f)),
            };
            quote!(__f.write_str(#label)?; #shown?;)
        });
        quote! {
            #[allow(unused_imports)]
            use #support::{ShowDebug as _, ShowDisplay as _};
            #(#fields)*
            ::core::result::Result::Ok(())
        }
    }
}
