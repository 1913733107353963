//! What can be told from the way that a type or a constant is written. A macro cannot resolve
//! names, so an alias is not recognised, and is treated like any other type.

use syn::visit::{self, Visit};
use syn::{Expr, ExprLit, GenericArgument, Lit, PathArguments, Type};

use crate::common::attrs::ungrouped;

/// The size in bytes of a number, a `bool`, or an array of them whose length is a literal.
pub(super) fn size(ty: &Type) -> Option<usize> {
    match ty {
        Type::Group(group) => size(&group.elem),
        Type::Array(array) => {
            let Expr::Lit(ExprLit { lit: Lit::Int(len), .. }) = &array.len else { return None };
            size(&array.elem)?.checked_mul(len.base10_parse().ok()?).filter(|&size| size > 0)
        }
        Type::Path(path) => match path.path.get_ident()?.to_string().as_str() {
            "u8" | "i8" | "bool" => Some(1),
            "u16" | "i16" => Some(2),
            "u32" | "i32" | "f32" => Some(4),
            "u64" | "i64" | "f64" => Some(8),
            "u128" | "i128" => Some(16),
            _ => None,
        },
        _ => None,
    }
}

/// The `T` of an `Option<T>`.
pub(super) fn in_option(ty: &Type) -> Option<&Type> {
    match ty {
        Type::Group(group) => in_option(&group.elem),
        Type::Path(path) => {
            let last = path.path.segments.last().filter(|last| last.ident == "Option")?;
            let PathArguments::AngleBracketed(list) = &last.arguments else { return None };
            let GenericArgument::Type(inner) = list.args.first()? else { return None };
            Some(inner)
        }
        _ => None,
    }
}

/// Whether `ty` could be an integer: a name with no arguments, other than `String` and `Bytes`.
pub(super) fn may_be_integer(ty: &Type) -> bool {
    match ty {
        Type::Group(group) => may_be_integer(&group.elem),
        Type::Path(path) => (path.path.segments.last()).is_some_and(|last| {
            last.arguments.is_none() && last.ident != "String" && last.ident != "Bytes"
        }),
        _ => false,
    }
}

/// What a type borrows, outside any `PhantomData`.
#[derive(Default)]
pub(super) struct Borrows {
    pub(super) has_reference: bool,
    pub(super) has_lifetime: bool,
}

impl Borrows {
    pub(super) fn of(ty: &Type) -> Self {
        let mut borrows = Self::default();
        borrows.visit_type(ty);
        borrows
    }
}

impl Visit<'_> for Borrows {
    fn visit_type(&mut self, ty: &Type) {
        self.has_reference |= matches!(ty, Type::Reference(_));
        let is_phantom = matches!(ty, Type::Path(path)
            if path.path.segments.last().is_some_and(|last| last.ident == "PhantomData"));
        if !is_phantom {
            visit::visit_type(self, ty);
        }
    }

    fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
        self.has_lifetime |= lifetime.ident != "static";
    }
}

/// The value of an expression that is a literal number.
pub(super) fn literal_number(expr: &Expr) -> Option<usize> {
    match ungrouped(expr) {
        Expr::Lit(ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse().ok(),
        _ => None,
    }
}

/// The size in bytes of a constant, if it is a literal.
pub(super) fn size_of_literal(constant: &Expr) -> Option<usize> {
    let Expr::Lit(ExprLit { lit, .. }) = ungrouped(constant) else { return None };
    match lit {
        Lit::Byte(_) => Some(1),
        Lit::ByteStr(bytes) => Some(bytes.value().len()),
        Lit::Str(text) => Some(text.value().len()),
        Lit::Int(number) => Some(number.suffix().get(1..)?.parse::<usize>().ok()? / 8),
        _ => None,
    }
}
