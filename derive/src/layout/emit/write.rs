//! The code that writes a type.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::super::checksums::Checksum;
use super::super::lengths::{self, LengthField, Unit};
use super::super::model::{Model, Shape};
use super::super::plan::{self, Action, Piece, Step};
use super::super::record::{Field, Record};
use super::context::{Context, Direction, Extent, Place, at_position, if_present, source};
use super::{enums, style};
use crate::common::backed_enum::repr_items;

pub(super) fn body(model: &Model) -> TokenStream {
    let no_fields = Record::default();
    let of = |record| Writing(Context { model, record, direction: Direction::Write });
    let fieldless = of(&no_fields);
    let rest = match &model.shape {
        Shape::Custom(codec) => fieldless.after(quote!(#codec::write(self, __cursor))),
        Shape::Integer(_) => {
            fieldless.after(quote!(__support::write_tag::<__Backing, _>(self, __cursor, __tag)))
        }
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
            let fields = of(record).fields();
            quote!(#(#locals)* #fields)
        }
        Shape::Tagged(_, records) => {
            let arms = records.iter().map(|record| of(record).variant());
            quote!(match self { #(#arms)* })
        }
    };
    let head = fieldless.steps(&plan::head(model));
    fieldless.0.styled_type(quote!(#head #rest ::core::result::Result::Ok(())))
}

/// The variable that holds how many bytes a field was measured to take.
fn measured_size(field: &Field) -> Ident {
    format_ident!("__size{}", field.index)
}

/// The variable that holds the byte order of a checksum's field.
fn noted_order(field: &Field) -> Ident {
    format_ident!("__order{}", field.index)
}

struct Writing<'a>(Context<'a>);

impl Writing<'_> {
    /// Emits the arm of `match self` that writes this variant's tag and fields.
    fn variant(&self) -> TokenStream {
        let Context { model, record, .. } = self.0;
        let (tags, name, option) =
            (enums::tag_name(model.input), record.variant, quote!(::core::option::Option));
        let write = |tag| quote!(__support::write_tag::<__Backing, _>(&#tag, __cursor, __tag));
        let tag = if record.is_other {
            let holds = match record.fields.iter().find(|field| field.is_tag) {
                Some(Field { local, .. }) => {
                    quote!(#option::Some(__support::Integer::to_integer(#local)))
                }
                None => quote!(#option::None),
            };
            let is_known = quote!(|__number| !::core::matches!(
                <#tags as __support::Integer>::from_integer(__number), #option::None | #option::Some(#tags::#name)
            ));
            let write = write(quote!(__number));
            quote!(__support::unknown_tag::<__Backing>(#holds, __tag, #is_known, __cursor.position()).and_then(|__number| #write))
        } else {
            write(quote!(#tags::#name))
        };
        let (pattern, written) = (self.0.with_locals(), self.after(tag));
        quote!(#pattern => { #written })
    }

    /// Runs `write`, which gives a `Result<()>`, and then writes the record's fields.
    fn after(&self, write: TokenStream) -> TokenStream {
        let (written, fields) = (self.0.in_field(None, write), self.fields());
        quote!(#written; #fields)
    }

    fn fields(&self) -> TokenStream {
        let Context { model, record, .. } = self.0;
        let lengths =
            lengths::length_fields(record).into_iter().map(|length| self.fill_in_length(&length));
        lengths.chain([self.steps(&plan::body(model, record))]).collect()
    }

    /// Emits code that measures a target, and shadows the local of its length field with the value
    /// to write. Every later expression then sees that value, not the one in the struct.
    fn fill_in_length(
        &self,
        LengthField { field, target, unit, solved }: &LengthField,
    ) -> TokenStream {
        let (context, measured) = (&self.0, lengths::measured());
        let measure = match unit {
            Unit::Elements => target.element_count(),
            Unit::Bytes => {
                // A length that names a field may depend on the very field that is being filled in,
                // so the target is then measured without it.
                let is_given = [Unit::Bytes, Unit::Elements].into_iter().any(|unit| {
                    lengths::length(context.record, target, unit)
                        .is_some_and(|expr| !context.record.is_constant(&expr))
                });
                let extent = if is_given {
                    Some(Extent::Length(quote!(__binary::Length::Rest)))
                } else {
                    context.extent(target)
                };
                let write =
                    self.if_some(target, context.styled_field(target, self.value(target, extent)));
                context
                    .in_field(Some(target), quote!(__support::measure(__cursor, |__cursor| #write)))
            }
        };
        let size = (*unit == Unit::Bytes).then(|| measured_size(target)).into_iter();
        let number = context.number(solved.as_ref().unwrap_or(&syn::parse_quote!(#measured)));
        let Field { local, ty, .. } = field;
        let mut value = quote!(__support::filled::<#ty>(#number, __cursor.position()));
        if field.attrs.when.is_set() {
            value = quote!(#local.as_ref().map(|_| #value).transpose());
        }
        let value = context.in_field(Some(field), value);
        quote! {
            let #measured: ::core::primitive::usize = #measure;
            #(let #size = #measured;)*
            let #local = &#value;
        }
    }

    /// Wraps `write`, which gives a `Result<()>`, so that a field with `when` is written only if it
    /// is `Some`. Inside `write`, the field's local is the value in the `Option`.
    fn if_some(&self, field: &Field, write: TokenStream) -> TokenStream {
        if !field.attrs.when.is_set() {
            return write;
        }
        let (local, option) = (&field.local, quote!(::core::option::Option));
        quote!((match #local { #option::Some(#local) => #write, #option::None => __spanpack::Result::Ok(()) }))
    }

    fn steps(&self, steps: &[Step]) -> TokenStream {
        steps.iter().map(|step| self.step(step)).collect()
    }

    fn step(&self, Step { action, owner }: &Step) -> TokenStream {
        let context = &self.0;
        let statement = |result| if_present(*owner, context.in_field(*owner, result));
        let pad = |len| statement(quote!(#len.and_then(|__len| __cursor.pad(__len))));
        match action {
            Action::Constant(constant) => {
                statement(quote!(__support::write_magic(&(#constant), __cursor)))
            }
            Action::Pad(len) => pad(context.padding(len)),
            Action::Align(alignment) => pad(context.gap(alignment)),
            Action::Condition(field, expr) => {
                let (is_present, local, source) = (field.presence(), &field.local, source(expr));
                let agree = quote!(__support::agree(#is_present, #local.is_some(), #source, __cursor.position()));
                let (shared, agree) =
                    (context.shared_step(action), context.in_field(Some(field), agree));
                quote!(#shared #agree;)
            }
            Action::Mark(_) | Action::Order(_) => context.shared_step(action),
            Action::Field(field) => self.field(field),
            Action::Run(run) => self.run(run),
            Action::Assert(expr) => statement(context.assertion(expr, *owner)),
            Action::NoteOrder(field) => {
                let (noted, order) =
                    (noted_order(field), context.order_of(field, quote!(__cursor.byte_order())));
                quote!(let #noted = #order;)
            }
            Action::Settle(Checksum { field, function, over }) => {
                let field = &context.record.fields[*field];
                let (ty, at, order) = (field.ty, field.start(), noted_order(field));
                let (start, end) = (over.start.local(), over.end.local());
                if_present(
                    *owner,
                    quote!(__support::fill_in::<#ty, _>(__cursor, #start..#end, #at, #order, #function)),
                )
            }
            Action::Verify(_) => TokenStream::new(),
        }
    }

    fn field(&self, field: &Field) -> TokenStream {
        let context = &self.0;
        let mut write = self.value(field, context.extent(field));
        let measures_it =
            |length: &LengthField| length.unit == Unit::Bytes && length.target.index == field.index;
        if lengths::length_fields(context.record).iter().any(measures_it) {
            let size = measured_size(field);
            write = quote!(__support::write_measured(__cursor, #size, |__cursor| { #write }));
        }
        let written =
            context.in_field(Some(field), self.if_some(field, context.styled_field(field, write)));
        quote!(#written;)
    }

    /// Emits code that writes the field and gives a `Result<()>`.
    fn value(&self, field: &Field, extent: Option<Extent>) -> TokenStream {
        let (context, Field { attrs, ty, local, .. }) = (&self.0, field);
        let by_tag = (context.tag(field))
            .map(|tag| quote!({ let __tag = #tag; __support::write_tagged::<#ty, _>(#local, __cursor, __tag) }));
        let delimited = by_tag.clone().unwrap_or_else(|| {
            context.requiring_layout(
                field,
                quote!(<#ty as __binary::WriteLayout>::write_delimited(#local, __cursor, __length)),
            )
        });
        match (extent, attrs.with.get(), attrs.repr.get()) {
            (Some(Extent::Length(length)), ..) => quote!(let __length = #length; #delimited),
            (Some(Extent::Size(size)), ..) => {
                quote!(let __size = #size; __support::write_sized::<#ty, _>(__cursor, __size, |__cursor, __length| #delimited))
            }
            (Some(Extent::BytePrefix(prefix)), ..) => quote! {
                let __length = __binary::Length::Rest;
                let __size = __support::measure(__cursor, |__cursor| #delimited)?;
                __support::write_prefix(__cursor, __size, #prefix)?;
                __support::write_measured(__cursor, __size, |__cursor| #delimited)
            },
            (None, Some(codec), _) => at_position(quote!(#codec::write(#local, __cursor))),
            (None, _, Some(repr)) => {
                quote!(__support::write_repr::<#ty, #repr, _>(#local, __cursor))
            }
            _ => by_tag.unwrap_or(context.requiring_layout(
                field,
                quote!(__support::write_field::<#ty, _>(#local, __cursor)),
            )),
        }
    }

    fn run(&self, run: &[Piece]) -> TokenStream {
        let (context, len) = (&self.0, plan::run_len(run));
        let stores = context.places(run).into_iter().map(|Place { field, bytes, start, bits }| {
            let (local, order) = (&field.local, context.order_of(field, quote!(__order)));
            match bits {
                Some(bits) => context.in_field(Some(field), quote!((#bits).store(#local, &mut __bytes[#bytes], __cursor.position() + #start))),
                None => quote!(__support::Fixed::store(#local, &mut __bytes[#bytes], #order)),
            }
        });
        // Putting the bytes inside each branch lets the stores go straight to the sink.
        let put = context.in_field(Some(run[0].fields[0]), quote!(__cursor.write_bytes(&__bytes)));
        style::for_each_order(
            quote!(__cursor.byte_order()),
            quote!(let mut __bytes = [0u8; #len]; #(#stores;)* #put;),
        )
    }
}
