//! Lays the fields out one after another, and checks that they can lie there.

use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Ident, Path, Type};

use super::super::attrs::{FieldAttrs, without_self};
use super::super::extent::Extent;
use super::{Field, Kind, Measure, Position, Size};
use crate::common::byte_order::ByteOrder;
use crate::common::errors::Errors;

#[derive(Clone)]
struct Union {
    start: Position,
    size: usize,
    order: Option<ByteOrder>,
}

pub(super) struct Placer<'p, 'a> {
    krate: &'p Path,
    names: &'p [&'a Ident],
    order: Option<ByteOrder>,
    errors: &'p mut Errors,
    next: Position,
    /// The union that the last field was in.
    union: Option<Union>,
    pub(super) marks: usize,
}

impl<'p, 'a> Placer<'p, 'a> {
    pub(super) fn new(
        krate: &'p Path,
        names: &'p [&'a Ident],
        order: Option<ByteOrder>,
        errors: &'p mut Errors,
    ) -> Self {
        let next = Position::constant(quote!(0usize));
        Self { krate, names, order, errors, next, union: None, marks: 0 }
    }

    pub(super) fn place(
        &mut self,
        index: usize,
        source: &'a syn::Field,
        packet: &Ident,
    ) -> Field<'a> {
        let attrs = FieldAttrs::parse(&without_self(&source.attrs, packet), self.errors);
        let kind = Kind::new(&source.ty, &attrs, self.errors);
        let placed_by = self.jump(index, &attrs);
        self.enter_union(&attrs);
        let union = self.union.clone();
        let order = attrs.order.get().copied().or(union.as_ref().and_then(|union| union.order));
        let field = Field {
            source,
            name: self.names[index],
            kind,
            little_endian: order.or(self.order) == Some(ByteOrder::Little),
            start: union.as_ref().map_or(&self.next, |union| &union.start).clone(),
            placed_by,
            size: self.size(index, &source.ty, kind, &attrs),
            union: union.map(|union| union.size),
            attrs,
        };
        self.check(&field, index + 1 == self.names.len());
        self.next = match field.union {
            Some(size) => field.start.plus(&quote!(#size)),
            None => field.end(),
        };
        field
    }

    /// Moves the next position to the field's `at`, if it has one. If that depends on the bytes,
    /// this returns the value for [`Field::placed_by`].
    fn jump(&mut self, index: usize, attrs: &FieldAttrs) -> Option<(Extent, Position)> {
        match self.extent(index, attrs.at.get()?) {
            Extent::Constant(offset) => {
                self.next = Position::constant(offset);
                None
            }
            computed => {
                let start = Position::at_mark(self.new_mark());
                Some((computed, std::mem::replace(&mut self.next, start)))
            }
        }
    }

    fn enter_union(&mut self, attrs: &FieldAttrs) {
        if let Some(&size) = attrs.union.get() {
            let order = attrs.order.get().copied();
            self.union = Some(Union { start: self.next.clone(), size, order });
        } else if !attrs.bits.is_set() && !attrs.overlay.is_set() {
            self.union = None;
        } else if self.union.is_none() {
            let message = "no union is open here; start one on its first field, as in \
                           `#[span(union = 1, bits = 0..=3)]`, where 1 is its size in bytes";
            attrs.bits.refuse(self.errors, message);
            attrs.overlay.refuse(self.errors, message);
        } else {
            attrs.at.refuse(self.errors, "`at` moves a whole union; put it on the first field");
        }
    }

    fn size(&mut self, index: usize, ty: &Type, kind: Kind, attrs: &FieldAttrs) -> Size {
        let krate = self.krate;
        let by = match (kind, attrs.size.get().or(attrs.count.get()), &self.union) {
            (Kind::Value, ..) => {
                let stored = attrs.repr.get().map_or(quote!(#ty), |repr| quote!(#repr));
                let field = quote_spanned!(ty.span()=> <#stored as #krate::packet::Field>);
                return Size::Constant(quote!(#field::SIZE));
            }
            (Kind::Variable, ..) | (Kind::Nested, None, _) => Measure::Type,
            // A list is always measured, which checks that its size is a whole number of elements.
            (Kind::List(_), Some(count), _) if attrs.count.is_set() => {
                Measure::Count(self.extent(index, count))
            }
            (Kind::List(_) | Kind::Nested, Some(size), _) => {
                Measure::Extent(self.extent(index, size))
            }
            (Kind::Blob | Kind::Text, Some(size), _) => match self.extent(index, size) {
                Extent::Constant(size) => return Size::Constant(size),
                computed => Measure::Extent(computed),
            },
            (Kind::Blob | Kind::Text, None, None) | (Kind::List(_), None, _) => Measure::Rest,
            (_, _, union) => {
                let size = union.as_ref().map_or(0, |union| union.size);
                return Size::Constant(quote!(#size));
            }
        };
        Size::Measured { by, mark: self.new_mark() }
    }

    fn check(&mut self, field: &Field, is_last: bool) {
        let Field { name, attrs, .. } = field;
        if let (Kind::Bits(bits), Some(size)) = (field.kind, field.union) {
            if bits.last >= size * 8 {
                let message = format!(
                    "bit {} is past this union, which has {} bits; widen it to `union = {}`, or \
                     start a new union on this field",
                    bits.last,
                    size * 8,
                    bits.last / 8 + 1,
                );
                attrs.bits.refuse(self.errors, &message);
            }
        }
        let by = match &field.size {
            Size::Measured { by, .. } => Some(by),
            Size::Constant(_) => None,
        };
        if by.is_some() && field.union.is_some() {
            self.errors.at(name, "a field in a union has a constant size; move this one out");
        } else if matches!(by, Some(Measure::Rest)) && !is_last {
            let message = "only the last field can take the rest; give this one \
                           `#[span(size = ...)]`: a constant, an earlier field or a function";
            self.errors.at(name, message);
        }
        if !is_last || !matches!((field.kind, by), (Kind::Blob, Some(Measure::Extent(_)))) {
            let message =
                "`lenient` is for a last field of bytes whose `size` is computed; remove it";
            attrs.lenient.refuse(self.errors, message);
        }
    }

    fn extent(&mut self, index: usize, expr: &Expr) -> Extent {
        Extent::new(expr, self.names, index).unwrap_or_else(|error| {
            self.errors.push(error);
            Extent::Constant(quote!(0usize))
        })
    }

    fn new_mark(&mut self) -> usize {
        self.marks += 1;
        self.marks - 1
    }
}
