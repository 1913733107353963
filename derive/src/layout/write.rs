//! The body of `write_to`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::checksums::{Mark, Side};
use super::emit::{self, in_field};
use super::lengths;
use super::model::{Field, Model, Record, Shape};
use super::plan::{self, Step};
use crate::common::backed_enum::repr_items;

pub(super) fn body(model: &Model) -> TokenStream {
    let bare = Record::default();
    let is_enum = matches!(model.shape, Shape::Integer(_) | Shape::Tagged(..));
    let head = steps(model, &bare, plan::head(&model.attrs, is_enum));
    let body = |record: &Record| steps(model, record, plan::body(&model.attrs, record, is_enum));
    let after = |write: TokenStream, record: &Record| {
        let (written, body) = (in_field(model, "", write), body(record));
        quote!(#written; #body)
    };
    let discriminant = |value| quote!(__support::write_repr::<_, __Backing, _>(#value, __cursor));
    let rest = match &model.shape {
        Shape::Custom(codec) => after(quote!(#codec::write(self, __cursor)), &bare),
        Shape::Integer(_) => after(discriminant(quote!(self)), &bare),
        Shape::Struct(record) => {
            // The fields of a packed struct cannot be borrowed, so they are copied.
            let packed = repr_items(&model.input.attrs).any(|item| item.path().is_ident("packed"));
            let locals = record.fields.iter().map(|Field { member, local, .. }| {
                if packed {
                    quote!(let #local = &{ self.#member };)
                } else {
                    quote!(let #local = &self.#member;)
                }
            });
            let body = body(record);
            quote!(#(#locals)* #body)
        }
        Shape::Tagged(_, records) => {
            let tags = emit::tag_name(model.input);
            let arms = records.iter().map(|record| {
                let (pattern, variant) = (emit::with_locals(record), record.variant);
                let written = after(discriminant(quote!(&#tags::#variant)), record);
                quote!(#pattern => { #written })
            });
            quote!(match self { #(#arms)* })
        }
    };
    let all = quote!(#head #rest ::core::result::Result::Ok(()));
    emit::styled_type(model, quote!(write_styled), quote!(write_held), all)
}

fn steps(model: &Model, record: &Record, steps: Vec<Step>) -> TokenStream {
    let emitted = steps.into_iter().map(|step| match step {
        Step::Constant(constant, label) => {
            in_field(model, label, quote!(__support::write_magic(&(#constant), __cursor)))
        }
        Step::Pad(len, label) => {
            in_field(model, label, quote!(__cursor.pad((#len) as ::core::primitive::u64)))
        }
        Step::Mark(mark) => {
            let local = mark.local();
            quote!(let #local = __cursor.position())
        }
        Step::Field(field) => {
            let write = emit::styled_field(quote!(write_styled), field, value(field, record));
            in_field(model, &field.label, write)
        }
        Step::Run(run) => self::run(model, &run),
        Step::Settle(checksum) => {
            let field = &record.fields[checksum.field];
            let (ty, order) = (field.ty, emit::order_of(field, quote!(__cursor.byte_order())));
            let (start, end) = (checksum.over.start.local(), checksum.over.end.local());
            let (at, function) =
                (Mark::Field(checksum.field, Side::Before).local(), &checksum.function);
            quote! {
                let __order = #order;
                __support::fill_in::<#ty, _>(__cursor, #start..#end, #at, __order, #function)
            }
        }
    });
    quote!(#(#emitted;)*)
}

/// A `Result<()>` of writing the field.
fn value(field: &Field, record: &Record) -> TokenStream {
    let Field { attrs, ty, local, .. } = field;
    let earlier = |Field { local, .. }: &Field| quote!((*#local));
    if let Some(length) = lengths::length(field, &record.fields, earlier) {
        let write = quote_spanned!(ty.span()=> <#ty as __support::Sequence>::write_sequence);
        quote!(let __length = #length; #write(#local, __cursor, __length))
    } else if let Some(codec) = attrs.with.get() {
        emit::at_position(quote!(#codec::write(#local, __cursor)))
    } else if let Some(repr) = attrs.repr.get() {
        quote!(__support::write_repr::<#ty, #repr, _>(#local, __cursor))
    } else if attrs.varint.is_set() {
        quote!(__cursor.write_varint(*#local).map(|_| ()))
    } else {
        emit::requiring_layout(ty, quote!(__support::write_field::<#ty, _>(#local, __cursor)))
    }
}

fn run(model: &Model, run: &[(&Field, usize)]) -> TokenStream {
    let len = plan::run_len(run);
    let stores = emit::ranges(run).map(|(field, range)| {
        let (local, order) = (&field.local, emit::order_of(field, quote!(__order)));
        quote!(__support::Fixed::store(#local, &mut __bytes[#range], #order);)
    });
    // Putting the bytes inside each branch lets the stores go straight to the sink.
    let put = in_field(model, &run[0].0.label, quote!(__cursor.write_bytes(&__bytes)));
    let write = quote!(let mut __bytes = [0u8; #len]; #(#stores)* #put;);
    emit::for_each_order(quote!(__cursor.byte_order()), write)
}
