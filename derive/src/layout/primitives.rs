//! What the spelling of a field's type tells. A type under another name takes the general path.

use syn::{Expr, ExprLit, Lit, Type};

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
