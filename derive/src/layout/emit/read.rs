//! The code that reads a type.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::super::checksums::{Checksum, Mark, Side};
use super::super::lengths::{LengthField, Unit};
use super::super::model::{Model, Shape};
use super::super::plan::{self, Action, Piece, Step};
use super::super::record::{Field, Record};
use super::context::{Context, Direction, Extent, Place, at_position, if_present};
use super::{enums, style};

pub(super) fn body(model: &Model) -> TokenStream {
    let no_fields = Record::default();
    let of = |record| Reading(Context { model, record, direction: Direction::Read });
    let fieldless = of(&no_fields);
    let whole = |read: TokenStream| {
        let (value, finish) = (fieldless.0.in_field(None, read), fieldless.finish(quote!(__value)));
        quote!(let __value: Self = #value; #finish)
    };
    let rest = match &model.shape {
        Shape::Custom(codec) => whole(quote!(#codec::read(__cursor))),
        Shape::Integer(_) => {
            whole(quote!(__support::read_tag::<Self, __Backing, _>(__cursor, __tag)))
        }
        Shape::Struct(record) => of(record).finish(of(record).0.with_locals()),
        Shape::Tagged(_, records) => variants(&fieldless, records.iter().map(of).collect()),
    };
    let head = fieldless.steps(&plan::head(model));
    fieldless.0.styled_type(quote!(#head #rest))
}

fn variants(fieldless: &Reading, variants: Vec<Reading>) -> TokenStream {
    let tags = enums::tag_name(fieldless.0.model.input);
    let read_tag = |ty| {
        fieldless
            .0
            .in_field(None, quote!(__support::read_tag::<#ty, __Backing, _>(__cursor, __tag)))
    };
    // Each variant is read in a stack frame of its own. Otherwise a debug build would reserve room
    // for the locals of all the variants at once.
    let read = |variant: &Reading| {
        let finish = variant.finish(variant.0.with_locals());
        quote!(__support::apart(|| { #finish }))
    };
    let known = variants.iter().filter(|variant| !variant.0.record.is_other);
    let (names, reads): (Vec<_>, Vec<_>) =
        known.map(|variant| (variant.0.record.variant, read(variant))).unzip();
    let Some(other) = variants.iter().find(|variant| variant.0.record.is_other) else {
        let tag = read_tag(quote!(#tags));
        return quote!(match #tag { #(#tags::#names => #reads,)* });
    };
    let keep_tag = other.0.record.fields.iter().find(|field| field.is_tag).map(|field| {
        let Field { local, ty, .. } = field;
        let value =
            other.0.in_field(Some(field), quote!(__support::convert::<#ty>(__number, __tag_at)));
        quote!(let #local = #value;)
    });
    let (number, read_other) = (read_tag(quote!(__Backing)), read(other));
    quote! {
        let __tag_at = __cursor.position();
        let __number = __support::Integer::to_integer(&#number);
        match <#tags as __support::Integer>::from_integer(__number) {
            #(::core::option::Option::Some(#tags::#names) => #reads,)*
            _ => { #keep_tag #read_other }
        }
    }
}

struct Reading<'a>(Context<'a>);

impl Reading<'_> {
    /// Reads the record's fields and what follows them, and gives `value`.
    fn finish(&self, value: TokenStream) -> TokenStream {
        let Context { model, record, .. } = self.0;
        let steps = self.steps(&plan::body(model, record));
        let skipped = record.fields.iter().filter(|field| field.attrs.skip.is_set());
        let skipped = skipped.map(|Field { local, ty, .. }| {
            quote_spanned!(ty.span()=> let #local = <#ty as ::core::default::Default>::default();)
        });
        quote!(#steps #(#skipped)* ::core::result::Result::Ok(#value))
    }

    fn steps(&self, steps: &[Step]) -> TokenStream {
        steps.iter().enumerate().map(|(index, step)| self.step(step, &steps[index + 1..])).collect()
    }

    fn step(&self, Step { action, owner }: &Step, later: &[Step]) -> TokenStream {
        let context = &self.0;
        let statement = |result| if_present(*owner, context.in_field(*owner, result));
        let skip = |len| statement(quote!(#len.and_then(|__len| __cursor.skip(__len))));
        match action {
            Action::Constant(constant) => statement(quote!(__cursor.expect(&(#constant)))),
            Action::Pad(len) => skip(context.padding(len)),
            Action::Align(alignment) => skip(context.gap(alignment)),
            Action::Mark(_) | Action::Condition(..) | Action::Order(_) => {
                context.shared_step(action)
            }
            Action::Field(field) => self.field(field, later),
            Action::Run(run) => self.run(run),
            Action::Assert(expr) => statement(context.assertion(expr, *owner)),
            Action::NoteOrder(_) => TokenStream::new(),
            Action::Settle(checksum) => statement(self.verify_checksum(checksum)),
            Action::Verify(length) => statement(verify_length(length)),
        }
    }

    fn field(&self, field: &Field, later: &[Step]) -> TokenStream {
        let Field { local, declared_type, .. } = field;
        let read =
            self.0.in_field(Some(field), self.0.styled_field(field, self.value(field, later)));
        if !field.attrs.when.is_set() {
            return quote!(let #local: #declared_type = #read;);
        }
        let (is_present, option) = (field.presence(), quote!(::core::option::Option));
        quote!(let #local: #declared_type = if #is_present { #option::Some(#read) } else { #option::None };)
    }

    /// Emits code that reads the field and gives a `Result` of its value. `later` has the steps
    /// after the field, for which a `rest` must leave bytes.
    fn value(&self, field: &Field, later: &[Step]) -> TokenStream {
        let (context, Field { attrs, ty, .. }) = (&self.0, field);
        let is_borrowed = context.model.is_borrowed(field);
        let (layout, tagged) = match is_borrowed {
            true => (quote!(__binary::BorrowedLayout), quote!(__support::BorrowedTagged)),
            false => (quote!(__binary::Layout), quote!(__support::Tagged)),
        };
        let by_tag = context.tag(field).map(|tag| {
            let read = quote_spanned!(ty.span()=> <#ty as #tagged>::read_tagged);
            quote!({ let __tag = #tag; __support::read_tagged::<#ty, _>(__cursor, __tag, #read) })
        });
        let delimited = by_tag.clone().unwrap_or_else(|| {
            context.requiring_layout(
                field,
                quote!(<#ty as #layout>::read_delimited(__cursor, __length)),
            )
        });
        let has_trailer = context.record.has_bytes_after(field) || context.model.attrs.end.is_set();
        let extent = match attrs.rest.is_set() && has_trailer {
            true => {
                let trailer = context.trailer(later);
                Some(Extent::Size(
                    quote!({ let __trailer = #trailer; (__support::size_before(__cursor, __trailer)?, false) }),
                ))
            }
            false => context.extent(field),
        };
        let sized = |size| quote!(let __size = #size; __support::read_sized::<#ty, _>(__cursor, __size, |__cursor, __length| #delimited));
        match (extent, attrs.with.get(), attrs.repr.get()) {
            (Some(Extent::Length(length)), ..) => quote!(let __length = #length; #delimited),
            (Some(Extent::Size(size)), ..) => sized(size),
            (Some(Extent::BytePrefix(prefix)), ..) => {
                sized(quote!((__support::read_prefix(__cursor, #prefix)?, false)))
            }
            (None, Some(codec), _) => at_position(quote!(#codec::read(__cursor))),
            (None, _, Some(repr)) => quote!(__support::read_repr::<#ty, #repr, _>(__cursor)),
            _ if is_borrowed => by_tag.unwrap_or(quote!(__support::borrow_field::<#ty>(__cursor))),
            _ => by_tag.unwrap_or(
                context.requiring_layout(field, quote!(__support::read_field::<#ty, _>(__cursor))),
            ),
        }
    }

    fn run(&self, run: &[Piece]) -> TokenStream {
        let (context, len) = (&self.0, plan::run_len(run));
        let (owner, places) = (context.type_name(), context.places(run));
        let locals = places.iter().map(|place| &place.field.local);
        let (labels, sizes): (Vec<_>, Vec<_>) =
            run.iter().map(|piece| (&piece.fields[0].label, piece.size)).unzip();
        let loads = places.iter().map(|Place { field, bytes, start, bits }| {
            let (ty, order) = (field.ty, context.order_of(field, quote!(__order)));
            match bits {
                Some(bits) => context.in_field(
                    Some(field),
                    quote!((#bits).load::<#ty>(&__bytes[#bytes], __at + #start)),
                ),
                None => quote!(<#ty as __support::Fixed>::load(&__bytes[#bytes], #order)),
            }
        });
        let loads = style::for_each_order(quote!(__order), quote!((#(#loads,)*)));
        quote! {
            let __at = __cursor.position();
            let (__bytes, __order) = __support::read_run(__cursor, #len, #owner, &[#((#labels, #sizes)),*])?;
            let (#(#locals,)*) = #loads;
        }
    }

    fn verify_checksum(&self, Checksum { field, function, over }: &Checksum) -> TokenStream {
        let field = &self.0.record.fields[*field];
        let (Field { local, ty, .. }, at, start, end) =
            (field, field.start(), over.start.local(), over.end.local());
        let stored = if field.attrs.when.is_set() {
            quote!(#local.unwrap_or_default())
        } else {
            quote!(#local)
        };
        quote!(__support::verify::<#ty, _>(__cursor, #start..#end, #at, #stored, #function))
    }
}

fn verify_length(LengthField { field, target, unit, .. }: &LengthField) -> TokenStream {
    let (local, at, start, end) = (
        &field.local,
        field.start(),
        target.start(),
        Mark::Field(target.index, Side::After).local(),
    );
    let found = if *unit == Unit::Bytes { quote!((#end - #start)) } else { target.element_count() };
    quote!(__support::verify_length(&#local, #found as ::core::primitive::u64, #at))
}
