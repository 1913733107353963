//! What the spelling of a field's type tells. A type under another name takes the general path.

use syn::{Expr, ExprLit, GenericArgument, Lit, PathArguments, Type};

/// The bytes of a number, a `bool`, or an array of them whose length is a literal.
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

/// Whether it is one of those, a `String`, or a `Vec` of such.
pub(super) fn is_leaf(ty: &Type) -> bool {
    let Type::Path(path) = ty else { return size(ty).is_some() };
    let Some(only) = path.path.segments.first().filter(|_| path.path.segments.len() == 1) else {
        return false;
    };
    match &only.arguments {
        PathArguments::AngleBracketed(list) if only.ident == "Vec" => {
            matches!(list.args.first(), Some(GenericArgument::Type(element)) if is_leaf(element))
        }
        _ => only.ident == "String" || size(ty).is_some(),
    }
}
