//! Which of the standard traits each type can derive.

use std::collections::BTreeSet;

use crate::generate::defaults::{Fallback, fallback};
use crate::generate::recursion::{every_type, having, is_circular};
use crate::model::{Definition, Scalar, Shapes, Type};

/// The standard library gives `Default` to arrays of up to this length.
pub(super) const LONGEST_DEFAULT_ARRAY: usize = 32;

/// For each standard trait, the names of the definitions that can have it.
pub(super) struct Traits {
    can_hash: BTreeSet<String>,
    has_default: BTreeSet<String>,
    /// The definitions that appear in the key of a map or the element of a set.
    pub(super) keys: BTreeSet<String>,
}

impl Traits {
    pub(super) fn of(shapes: &Shapes<'_>) -> Self {
        let model = shapes.model();
        let can_hash = having(model, true, |_, definition, known| {
            !is_circular(definition)
                && definition.parts().into_iter().all(|part| can_hash(part, known))
        });
        let has_default = having(model, false, |_, definition, known| match definition {
            Definition::Union(_) => false,
            Definition::Alias(alias) => has_default(&alias.ty, known),
            Definition::Class(_) | Definition::Struct(_) => {
                definition.members().iter().all(|member| {
                    field_has_default(&member.ty, known)
                        || matches!(
                            fallback(shapes, member),
                            Fallback::Constant(_) | Fallback::Bytes(_)
                        )
                })
            }
            _ => definition.parts().into_iter().all(|part| field_has_default(part, known)),
        });
        let keys =
            every_type(model).into_iter().filter(|ty| matches!(ty, Type::Set(_) | Type::Map(_)));
        let keys =
            model.reachable(keys.map(|ty| &ty.parts()[0])).into_iter().map(String::from).collect();
        Self { can_hash, has_default, keys }
    }

    /// Whether it can have `Eq` and `Hash`.
    pub(super) fn can_hash(&self, ty: &Type) -> bool {
        can_hash(ty, &self.can_hash)
    }

    /// Whether a field of this type can be given a default.
    pub(super) fn has_default(&self, ty: &Type) -> bool {
        field_has_default(ty, &self.has_default)
    }
}

fn can_hash(ty: &Type, known: &BTreeSet<String>) -> bool {
    match ty {
        Type::Scalar(Scalar::F16 | Scalar::F32 | Scalar::F64) | Type::Set(_) | Type::Map(_) => {
            false
        }
        Type::Named(name) => known.contains(name),
        _ => ty.parts().iter().all(|part| can_hash(part, known)),
    }
}

fn has_default(ty: &Type, known: &BTreeSet<String>) -> bool {
    match ty {
        Type::Named(name) => known.contains(name),
        Type::Nullable(_)
        | Type::SafeNullable(_)
        | Type::List(_)
        | Type::Set(_)
        | Type::Map(_)
        | Type::Grid(..) => true,
        Type::Array(_, len) if *len > LONGEST_DEFAULT_ARRAY => false,
        _ => ty.parts().iter().all(|part| has_default(part, known)),
    }
}

/// Whether a field can have a default. An array of any length can if its element does, because the
/// struct's `Default` is written out when it cannot be derived.
fn field_has_default(ty: &Type, known: &BTreeSet<String>) -> bool {
    match ty {
        Type::Array(element, _) => has_default(element, known),
        _ => has_default(ty, known),
    }
}
