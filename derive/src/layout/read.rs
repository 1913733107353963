//! The body of `read_from`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::checksums::{Mark, Side};
use super::emit::{self, in_field};
use super::lengths;
use super::model::{Field, Model, Record, Shape};
use super::plan::{self, Step};

pub(super) fn body(model: &Model) -> TokenStream {
    let bare = Record::default();
    let is_enum = matches!(model.shape, Shape::Integer(_) | Shape::Tagged(..));
    let head = steps(model, &bare, plan::head(&model.attrs, is_enum));
    let finish = |record: &Record, value: TokenStream| {
        let steps = steps(model, record, plan::body(&model.attrs, record, is_enum));
        let skipped = record.fields.iter().filter(|field| field.attrs.skip.is_set());
        let skipped = skipped.map(|Field { local, ty, .. }| {
            quote_spanned!(ty.span()=> let #local = <#ty as ::core::default::Default>::default();)
        });
        quote!(#steps #(#skipped)* ::core::result::Result::Ok(#value))
    };
    let whole = |read: TokenStream| {
        let (value, finish) = (in_field(model, "", read), finish(&bare, quote!(__value)));
        quote!(let __value: Self = #value; #finish)
    };
    let discriminant = |ty| quote!(__support::read_repr::<#ty, __Backing, _>(__cursor));
    let rest = match &model.shape {
        Shape::Custom(codec) => whole(quote!(#codec::read(__cursor))),
        Shape::Integer(_) => whole(discriminant(quote!(Self))),
        Shape::Struct(record) => finish(record, emit::with_locals(record)),
        Shape::Tagged(_, records) => {
            let tags = emit::tag_name(model.input);
            let tag = in_field(model, "", discriminant(quote!(#tags)));
            let arms = records.iter().map(|record| {
                let (variant, finish) = (record.variant, finish(record, emit::with_locals(record)));
                // A frame of its own keeps a debug build from adding up the variants' locals.
                quote!(#tags::#variant => __support::apart(|| { #finish }),)
            });
            quote!(match #tag { #(#arms)* })
        }
    };
    emit::styled_type(model, quote!(read_styled), quote!(read_held), quote!(#head #rest))
}

fn steps(model: &Model, record: &Record, steps: Vec<Step>) -> TokenStream {
    let statement = |label: &str, result| {
        let done = in_field(model, label, result);
        quote!(#done;)
    };
    let emitted = steps.into_iter().map(|step| match step {
        Step::Constant(constant, label) => statement(label, quote!(__cursor.expect(&(#constant)))),
        Step::Pad(len, label) => {
            statement(label, quote!(__cursor.skip((#len) as ::core::primitive::u64)))
        }
        Step::Mark(mark) => {
            let local = mark.local();
            quote!(let #local = __cursor.position();)
        }
        Step::Field(field) => {
            let Field { local, ty, label, .. } = field;
            let read = emit::styled_field(quote!(read_styled), field, value(field, record));
            let read = in_field(model, label, read);
            quote!(let #local: #ty = #read;)
        }
        Step::Run(run) => self::run(model, &run),
        Step::Settle(checksum) => {
            let Field { local, ty, label, .. } = &record.fields[checksum.field];
            let (start, end) = (checksum.over.start.local(), checksum.over.end.local());
            let (at, function) =
                (Mark::Field(checksum.field, Side::Before).local(), &checksum.function);
            statement(
                label,
                quote!(__support::verify::<#ty, _>(__cursor, #start..#end, #at, #local, #function)),
            )
        }
    });
    emitted.collect()
}

/// A `Result` of the field's value.
fn value(field: &Field, record: &Record) -> TokenStream {
    let Field { attrs, ty, .. } = field;
    if let Some(length) = lengths::length(field, &record.fields, |f| f.local.to_token_stream()) {
        let read = quote_spanned!(ty.span()=> <#ty as __support::Sequence>::read_sequence);
        quote!(let __length = #length; #read(__cursor, __length))
    } else if let Some(codec) = attrs.with.get() {
        emit::at_position(quote!(#codec::read(__cursor)))
    } else if let Some(repr) = attrs.repr.get() {
        quote!(__support::read_repr::<#ty, #repr, _>(__cursor))
    } else if attrs.varint.is_set() {
        quote!(__cursor.read_varint::<#ty>())
    } else {
        emit::requiring_layout(ty, quote!(__support::read_field::<#ty, _>(__cursor)))
    }
}

fn run(model: &Model, run: &[(&Field, usize)]) -> TokenStream {
    let (owner, len) = (model.input.ident.unraw().to_string(), plan::run_len(run));
    let locals = run.iter().map(|(field, _)| &field.local);
    let sizes = run.iter().map(|(Field { label, .. }, size)| quote!((#label, #size)));
    let loads = emit::ranges(run).map(|(field, range)| {
        let (ty, order) = (field.ty, emit::order_of(field, quote!(__order)));
        quote!(<#ty as __support::Fixed>::load(&__bytes[#range], #order))
    });
    let loads = emit::for_each_order(quote!(__order), quote!((#(#loads,)*)));
    quote! {
        let (__bytes, __order) = __support::read_run(__cursor, #len, #owner, &[#(#sizes),*])?;
        let (#(#locals,)*) = #loads;
    }
}
