//! A union: a tag, and then the case's object.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

use super::envelope::members;
use super::parts::{Emitter, Path, is_primitive};
use super::{Emit, PackBodies, UnpackBodies};
use crate::pack::attrs::Tag;
use crate::pack::model::{Case, Field};

pub(super) struct Union<'a>(pub(super) &'a [Case<'a>]);

fn tag_constant(index: usize) -> Ident {
    format_ident!("__TAG_{index}")
}

/// Emits a compile-time choice: `direct` if the variant's one field is itself an object, and
/// otherwise `wrapped`, which treats the field as the only member of an object.
fn either(e: &Emitter, field: &Field, direct: TokenStream, wrapped: TokenStream) -> TokenStream {
    let shape = e.item(field, "SHAPE");
    quote!(if const { __p::is_case(#shape) } { #direct } else { #wrapped })
}

fn fast_constant(e: &Emitter, case: &Case) -> TokenStream {
    let Some(field) = case.record.newtype_field() else {
        return members(&case.record).fast_constant(e);
    };
    let (shape, fast) = (e.item(field, "SHAPE"), e.item(field, "FAST"));
    quote!(__p::case_fast(#shape, #fast))
}

fn pack_case(e: &Emitter, case: &Case) -> PackBodies {
    let wrapped = members(&case.record).pack_bound(e);
    let Some(field) = case.record.newtype_field() else { return wrapped };
    let size = e.size(0, field);
    PackBodies {
        general: either(e, field, e.write(&case.record, 0, field), wrapped.general),
        fast: either(
            e,
            field,
            e.write_fast(&case.record, 0, field, e.only_step(field)),
            wrapped.fast,
        ),
        size: wrapped.size.map(|wrapped| either(e, field, quote!(__p::Some(#size)), wrapped)),
    }
}

fn unpack_case(e: &Emitter, case: &Case) -> UnpackBodies {
    let record = &case.record;
    let wrapped = members(record).unpack_bound(e);
    let Some(field) = record.newtype_field() else { return wrapped };
    let fast = Path::Fast(e.only_step(field));
    let new = |path| e.construct(record, |_, field| e.read(path, record, field, quote!(true)));
    let over = |path| e.read_in_place(path, record, 0, quote!(true));
    UnpackBodies {
        general: either(e, field, new(&Path::General), wrapped.general),
        fast: either(e, field, new(&fast), wrapped.fast),
        in_place: wrapped.in_place.map(|(general, wrapped_fast)| {
            let general = either(e, field, over(&Path::General), general);
            (general, either(e, field, over(&fast), wrapped_fast))
        }),
        missing: None,
    }
}

impl Union<'_> {
    /// Emits a statement that drops the old case before another is read, by putting one that holds
    /// only zeros in its place, if the union has such a case. The CPU then still remembers which
    /// case was read last, and guesses the branches of the drop right. A `Drop` of the user's must
    /// never see that made-up case.
    fn vacate(&self, e: &Emitter) -> Option<TokenStream> {
        let is_plain = |field: &Field| is_primitive(&field.syntax.ty) && !field.attrs.with.is_set();
        let mut records = self.0.iter().map(|case| &case.record);
        let plain =
            records.find(|record| record.skipped.is_empty() && record.members.iter().all(is_plain));
        let zeros =
            e.construct(plain.filter(|_| !e.has_hooks())?, |_, _| quote!(__p::Default::default()));
        Some(quote!({
            #[allow(unused_imports)]
            use __p::WithoutOwnDrop as _;
            if <__p::DropOf<Self>>::IS_ONLY_OF_FIELDS { *self = #zeros; }
        }))
    }
}

impl Emit for Union<'_> {
    fn shape(&self, _e: &Emitter) -> TokenStream {
        quote!(__spanpack::Shape::UNION)
    }

    fn outer_items(&self, _e: &Emitter) -> TokenStream {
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

    fn fast(&self, e: &Emitter) -> Option<TokenStream> {
        let cases = self.0.iter().map(|case| fast_constant(e, case));
        Some(quote!(__p::FastPath::union(&[#(#cases),*])))
    }

    fn pack(&self, e: &Emitter) -> PackBodies {
        let (mut generals, mut fasts, mut sizes) = (Vec::new(), Vec::new(), Vec::new());
        for (index, case) in self.0.iter().enumerate() {
            let (PackBodies { general, fast, size }, pattern, tag) =
                (pack_case(e, case), e.pattern(&case.record), tag_constant(index));
            generals.push(quote!(#pattern => { __writer.write_union_header(#tag)?; #general }));
            let constant = fast_constant(e, case);
            fasts.push(
                quote!(#pattern => { __p::put_tag(__out, #tag, const { #constant })?; #fast }),
            );
            sizes
                .push(quote!(#pattern => __p::Some(__p::tag_size(#tag).wrapping_add({ #size }?)),));
        }
        // An empty `match` is accepted on an enum with no variants, but not on a reference to one.
        let this = if self.0.is_empty() { quote!(*self) } else { quote!(self) };
        PackBodies {
            general: quote!(match #this { #(#generals)* };),
            fast: quote!(match #this { #(#fasts)* };),
            size: Some(quote!(match #this { #(#sizes)* })),
        }
    }

    fn unpack(&self, e: &Emitter) -> UnpackBodies {
        let (mut generals, mut fasts, mut general_in_place, mut fast_in_place) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, case) in self.0.iter().enumerate() {
            let (UnpackBodies { general, fast, in_place, .. }, tag) =
                (unpack_case(e, case), tag_constant(index));
            generals.push(quote!(#tag => #general,));
            let constant = fast_constant(e, case);
            fasts.push(quote!(#tag => { const { #constant }.require()?; #fast }));
            if let Some((general, fast)) = in_place.filter(|_| !case.record.members.is_empty()) {
                let pattern = e.pattern(&case.record);
                general_in_place.push(quote!(#pattern if __tag == #tag => { #general }));
                fast_in_place.push(
                    quote!(#pattern if __tag == #tag => { const { #constant }.require()?; #fast }),
                );
            }
        }
        let (name, tags) = (e.type_name(), (0..self.0.len()).map(tag_constant));
        let begin = quote! {
            let __start = __reader.position();
            let __tag = __p::named(__reader.read_union_header(), #name)?;
        };
        let general = quote!(match __tag { #(#generals)* _ => return __p::Err(__p::unknown_tag(__tag, __start, #name)) });
        let fast = quote!(match __tag { #(#fasts)* _ => return __p::None });
        let begin_fast =
            quote!(let __tag = __p::take_tag(__input, const { __p::largest_tag(&[#(#tags),*]) })?;);
        let vacate = self.vacate(e);
        UnpackBodies {
            in_place: Some((
                quote!(#begin match &mut *self { #(#general_in_place)* _ => *self = #general };),
                quote!(#begin_fast match &mut *self { #(#fast_in_place)* _ => { #vacate *self = #fast } };),
            )),
            general: quote!({ #begin #general }),
            fast: quote!({ #begin_fast #fast }),
            missing: None,
        }
    }
}
