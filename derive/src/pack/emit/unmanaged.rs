//! An unmanaged struct, which holds no references. Its fields are written at the offsets that C#
//! gives them. With `pod`, its memory is copied whole.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::parts::{Emitter, Path, each_member};
use super::{Emit, PackBodies, UnpackBodies};
use crate::pack::Side;
use crate::pack::attrs::Form;
use crate::pack::model::Record;

/// The record's members must be [in the order of memory](Record::in_memory_order).
pub(super) struct Unmanaged<'a>(pub(super) &'a Record<'a>);

/// Emits an assertion for the compiler to evaluate, whose failure points at `place`.
fn assertion(place: &impl Spanned, condition: TokenStream, message: &str) -> TokenStream {
    quote_spanned!(place.span()=> ::core::assert!(#condition, #message);)
}

fn is_pod(e: &Emitter) -> bool {
    e.model.form() == Some(Form::Pod)
}

/// The name of the trait's constant that proves that a type's memory is its bytes on the wire, and
/// the name of the type of that proof.
fn witness(e: &Emitter) -> (&'static str, &'static str) {
    match e.side {
        Side::Pack => ("AS_BYTES", "BytesWitness"),
        Side::Unpack => ("POD", "PodWitness"),
    }
}

impl Unmanaged<'_> {
    /// Declares `__layout`, which has the offsets of the members.
    pub(super) fn declare_layout(&self, e: &Emitter) -> TokenStream {
        let shapes = e.items(self.0, "SHAPE");
        let placed = self.0.members.iter().map(|field| match field.attrs.offset.get() {
            Some(offset) => quote!(__p::Some(#offset)),
            None => quote!(__p::None),
        });
        let packing = e.model.attrs.packing.get().copied().or(e.model.repr_packed).unwrap_or(128);
        let size = e.model.attrs.size.get().copied().unwrap_or(0);
        quote!(let __layout = const { __p::Layout::declared([#(#shapes),*], [#(#placed),*], #packing, #size) };)
    }

    fn checks(&self, e: &Emitter) -> TokenStream {
        let members = &self.0.members;
        let fields = each_member(self.0, |_, field| {
            let shape = e.item(field, "SHAPE");
            let message = "this field holds references, so C# does not lay its struct out in memory; \
                           use `struct` for a struct, or no attribute for a class";
            assertion(&field.syntax.ty, quote!(__p::is_unmanaged(#shape)), message)
        });
        // `#[pack(struct)]` allows fields that hold references: the struct is then an object.
        let fields = (e.model.form() != Some(Form::Struct)).then_some(fields);
        let placed =
            members.windows(2).enumerate().filter(|(_, pair)| pair[0].attrs.offset.is_set());
        let apart = placed.map(|(index, pair)| {
            let (shape, message) = (
                e.item(&pair[0], "SHAPE"),
                "this field overlaps another; declare only one of them",
            );
            assertion(
                &pair[1].member,
                quote!(__layout.ends_before(#index, #shape, #index + 1)),
                message,
            )
        });
        let pod = is_pod(e).then(|| self.pod_checks(e));
        quote!(#fields #(#apart)* #pod)
    }

    fn pod_checks(&self, e: &Emitter) -> TokenStream {
        let fields = each_member(self.0, |position, field| {
            let (image, member) = (e.item(field, witness(e).0), &field.member);
            let message = "this field's memory is not its bytes on the wire; mark its type `pod`, or this struct `unmanaged`";
            let is_image = assertion(&field.syntax.ty, quote!(#image.is_some()), message);
            let in_place =
                quote!(::core::mem::offset_of!(Self, #member) == __layout.offsets[#position]);
            let message = "C# puts this field elsewhere; add `#[repr(C)]`, or use `unmanaged`";
            let in_place = assertion(&field.syntax.ty, in_place, message);
            quote!(#is_image #in_place)
        });
        let same_size = quote!(::core::mem::size_of::<Self>() == __layout.size());
        let size = assertion(
            &e.model.input.ident,
            same_size,
            "C# gives this struct another size; use `unmanaged`",
        );
        quote!(#fields #size)
    }
}

impl Emit for Unmanaged<'_> {
    fn shape(&self, e: &Emitter) -> TokenStream {
        let (layout, checks) = (self.declare_layout(e), self.checks(e));
        quote!({ #layout #checks __layout.shape })
    }

    fn fast(&self, e: &Emitter) -> Option<TokenStream> {
        let (fasts, the_trait) = (e.items(self.0, "FAST"), e.the_trait());
        Some(quote!(__p::FastPath::all(&[#(#fasts),*]).laid_out_as(<Self as #the_trait>::SHAPE)))
    }

    fn items(&self, e: &Emitter) -> TokenStream {
        let (name, the_trait) = (&e.model.input.ident, e.the_trait());
        let [constant, witness] = <[_; 2]>::from(witness(e)).map(|name| format_ident!("{name}"));
        let checked = quote_spanned!(name.span()=> __p::checked_witness(__p::#witness::<Self>::NEW, <Self as #the_trait>::SHAPE));
        if is_pod(e) {
            quote!(const #constant: __p::Option<__p::#witness<Self>> = #checked;)
        } else {
            quote!()
        }
    }

    /// A constant that nothing uses is not evaluated, so this makes `cargo check` run the checks.
    fn outer_items(&self, e: &Emitter) -> TokenStream {
        let name = &e.model.input.ident;
        let the_trait = Emitter { de: syn::parse_quote!('static), ..*e }.the_trait();
        let is_concrete = e.model.input.generics.params.is_empty();
        if is_concrete {
            quote!(const _: __spanpack::Shape = <#name as #the_trait>::SHAPE;)
        } else {
            quote!()
        }
    }

    fn pack(&self, e: &Emitter) -> PackBodies {
        if is_pod(e) {
            let bytes = quote!(__p::bytes_of(self));
            return PackBodies {
                general: quote!(__writer.write_bytes(#bytes)?;),
                fast: quote!(__out.put(#bytes)?;),
                size: None,
            };
        }
        let (record, layout) = (self.0, self.declare_layout(e));
        let general = each_member(record, |position, field| {
            let write = e.write(record, position, field);
            quote!(__p::pad(__writer, __start, __layout.offsets[#position])?; #write)
        });
        let fast = each_member(record, |position, field| {
            let value = e.reference(position, field);
            let ty = e.wire_type(field);
            quote!(__p::put_at::<#ty>(__image, __layout.offsets[#position], #value)?;)
        });
        let bodies = PackBodies {
            general: quote! {
                #layout
                let __start = __writer.position();
                #general
                __p::pad(__writer, __start, __layout.size())?;
            },
            fast: quote!(#layout let __image = __out.zeros(__layout.size())?; #fast),
            size: None,
        };
        bodies.of_struct(e, record)
    }

    fn unpack(&self, e: &Emitter) -> UnpackBodies {
        let (record, layout, name) = (self.0, self.declare_layout(e), e.type_name());
        if is_pod(e) {
            return UnpackBodies {
                general: quote!(__p::named(__p::read_pod::<Self>(__reader), #name)?),
                fast: quote!(__p::pod_read_unaligned::<Self>(
                    __input.take(::core::mem::size_of::<Self>())?
                )),
                in_place: None,
                missing: Some(quote!(<Self as __p::Zeroable>::zeroed())),
            };
        }
        let general = e.construct(record, |position, field| {
            let read = e.read(&Path::General, record, field, quote!(true));
            quote!({ __p::skip_padding(__reader, __start, __layout.offsets[#position])?; #read })
        });
        let fast = e.construct(record, |position, field| {
            let ty = e.wire_type(field);
            e.unwrap_formatter(
                field,
                quote!(__p::get_at::<#ty>(__input, __layout.offsets[#position])?),
            )
        });
        let bodies = UnpackBodies {
            general: quote!({
                #layout
                let __start = __p::begin_unmanaged(__reader, __layout.size(), #name)?;
                let __struct = #general;
                __p::skip_padding(__reader, __start, __layout.size())?;
                __struct
            }),
            fast: quote!({
                #layout
                __input.expect(__layout.size())?;
                let __struct = #fast;
                __input.take(__layout.size())?;
                __struct
            }),
            in_place: None,
            missing: Some(e.all_missing(record)),
        };
        bodies.of_struct(e, record)
    }
}
