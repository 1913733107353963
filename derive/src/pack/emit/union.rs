//! A union: a tag, and then the case's object.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

use super::object::Object;
use super::parts::{Emitter, construct};
use super::{Emit, PackBodies, UnpackBodies};
use crate::pack::attrs::Tag;
use crate::pack::model::{Case, Field};

pub(super) struct Union<'a>(pub(super) &'a [Case<'a>]);

fn tag_constant(index: usize) -> Ident {
    format_ident!("__TAG_{index}")
}

/// `direct` if the variant's one field is itself an object, and `wrapped` if not.
fn either(e: &Emitter, field: &Field, direct: TokenStream, wrapped: TokenStream) -> TokenStream {
    let shape = e.item(field, "SHAPE");
    quote!(if const { __p::is_case(#shape) } { #direct } else { #wrapped })
}

fn pack_case(e: &Emitter, case: &Case) -> PackBodies {
    let wrapped = Object(&case.record).pack_bound(e);
    let Some(field) = case.record.newtype_field() else { return wrapped };
    let size = e.size(0, field);
    PackBodies {
        careful: either(e, field, e.write(&case.record, 0, field), wrapped.careful),
        flat: either(e, field, e.write_flat(0, field), wrapped.flat),
        size: wrapped.size.map(|wrapped| either(e, field, quote!(__p::Some(#size)), wrapped)),
    }
}

fn unpack_case(e: &Emitter, case: &Case) -> UnpackBodies {
    let record = &case.record;
    let wrapped = Object(record).unpack_bound(e);
    let Some(field) = record.newtype_field() else { return wrapped };
    UnpackBodies {
        careful: either(
            e,
            field,
            construct(record, |_, field| e.read(record, field)),
            wrapped.careful,
        ),
        flat: either(e, field, construct(record, |_, field| e.read_flat(field)), wrapped.flat),
        in_place: wrapped.in_place.map(|(careful, flat)| {
            let careful = either(e, field, e.read_in_place(record, 0, field), careful);
            (careful, either(e, field, e.read_flat_in_place(0, field), flat))
        }),
        missing: None,
    }
}

impl Emit for Union<'_> {
    fn shape(&self, _e: &Emitter) -> TokenStream {
        quote!(__spanpack::Shape::UNION)
    }

    fn beside(&self, _e: &Emitter) -> TokenStream {
        let all: Vec<Ident> = (0..self.0.len()).map(tag_constant).collect();
        let constants = self.0.iter().zip(&all).map(|(case, name)| match &case.tag {
            Tag::Number(number) => quote!(const #name: u16 = #number;),
            Tag::Constant(expr) => {
                let is_unique = quote!(__p::occurs_once(#name, &[#(#all),*]));
                let message = "another variant has this tag too; give each its own";
                let check = quote_spanned!(expr.span()=> ::core::assert!(#is_unique, #message));
                quote!(const #name: u16 = #expr; const _: () = #check;)
            }
        });
        constants.collect()
    }

    fn flat(&self, e: &Emitter) -> Option<TokenStream> {
        let cases = self.0.iter().map(|case| match case.record.newtype_field() {
            Some(field) => {
                let (shape, flat) = (e.item(field, "SHAPE"), e.item(field, "FLAT"));
                quote!(__p::case_flat(#shape, #flat))
            }
            None => Object(&case.record).flat_constant(e),
        });
        Some(quote!(__p::Flat::all(&[#(#cases),*]).varying()))
    }

    fn pack(&self, e: &Emitter) -> PackBodies {
        let (mut carefuls, mut flats, mut sizes) = (Vec::new(), Vec::new(), Vec::new());
        for (index, case) in self.0.iter().enumerate() {
            let (PackBodies { careful, flat, size }, pattern, tag) =
                (pack_case(e, case), e.pattern(&case.record), tag_constant(index));
            carefuls.push(quote!(#pattern => { __writer.write_union_header(#tag)?; #careful }));
            flats.push(quote!(#pattern => { __p::put_tag(__span, #tag)?; #flat }));
            sizes
                .push(quote!(#pattern => __p::Some(__p::tag_size(#tag).wrapping_add({ #size }?)),));
        }
        // A reference to an enum with no variants still counts as inhabited.
        let this = if self.0.is_empty() { quote!(*self) } else { quote!(self) };
        let rare = e.declare_rare();
        PackBodies {
            careful: quote!(#rare match #this { #(#carefuls)* };),
            flat: quote!(match #this { #(#flats)* };),
            size: Some(quote!(match #this { #(#sizes)* })),
        }
    }

    fn unpack(&self, e: &Emitter) -> UnpackBodies {
        let (mut carefuls, mut flats, mut over_carefully, mut over_flat) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, case) in self.0.iter().enumerate() {
            let (UnpackBodies { careful, flat, in_place, .. }, tag) =
                (unpack_case(e, case), tag_constant(index));
            carefuls.push(quote!(#tag => #careful,));
            flats.push(quote!(#tag => #flat,));
            if let Some((careful, flat)) = in_place.filter(|_| !case.record.members.is_empty()) {
                let pattern = e.pattern(&case.record);
                over_carefully.push(quote!((#tag, #pattern) => { #careful }));
                over_flat.push(quote!((#tag, #pattern) => { #flat }));
            }
        }
        let (rare, name) = (e.declare_rare(), e.type_name());
        let begin = quote! {
            #rare
            let __start = __reader.position();
            let __tag = __p::named(__reader.read_union_header(), #name)?;
        };
        let careful = quote!(match __tag { #(#carefuls)* _ => return __p::Err(__p::unknown_tag(__tag, __start, #name)) });
        let flat = quote!(match __tag { #(#flats)* _ => return __p::None });
        let begin_flat = quote!(let __tag = __p::take_tag(__input)?;);
        UnpackBodies {
            in_place: Some((
                quote!(#begin match (__tag, &mut *self) { #(#over_carefully)* _ => *self = #careful };),
                quote!(#begin_flat match (__tag, &mut *self) { #(#over_flat)* _ => *self = #flat };),
            )),
            careful: quote!({ #begin #careful }),
            flat: quote!({ #begin_flat #flat }),
            missing: None,
        }
    }
}
