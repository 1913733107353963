//! Which types borrow their text, lists and boxes under `--borrowed`, and which must still own them.
//!
//! An arena drops nothing, so a list or a box is a reference only if what it holds is `Copy`.

use std::collections::{BTreeMap, BTreeSet};

use crate::generate::defaults::{Constant, Fallback, fallback};
use crate::generate::recursion::{Cycles, every_type, having, is_circular};
use crate::model::{Definition, Member, Scalar, Shapes, Type};

/// Sets of definitions. All are empty without `--borrowed`.
#[derive(Default)]
pub(super) struct Borrowing {
    /// Those that nothing needs to be `'static`.
    may_borrow: BTreeSet<String>,
    copy: BTreeSet<String>,
    with_lifetime: BTreeSet<String>,
}

/// A member, a case, or the inside of a newtype.
struct Part<'m> {
    name: &'m str,
    ty: &'m Type,
    has_owned_default: bool,
}

impl Borrowing {
    pub(super) fn of(shapes: &Shapes<'_>, unboxed_cycles: &Cycles<'_>) -> Self {
        let (model, owned) = (shapes.model(), owned_definitions(shapes));
        let may_borrow: BTreeSet<String> =
            model.types.keys().filter(|name| !owned.contains(name.as_str())).cloned().collect();
        let borrows =
            |name: &str, part: &Part<'_>| !owned.contains(name) && !part.has_owned_default;
        let copy = having(model, true, |name, definition, known| {
            let has_box = owned.contains(name) && unboxed_cycles.holds_itself(name);
            let mut parts = parts(shapes, definition).into_iter();
            !is_circular(definition)
                && !has_box
                && parts.all(|part| is_copy(part.ty, borrows(name, &part), known))
        });
        let with_lifetime = having(model, false, |name, definition, known| {
            let mut parts = parts(shapes, definition).into_iter();
            copy.contains(name) && unboxed_cycles.holds_itself(name)
                || parts.any(|part| borrows(name, &part) && has_lifetime(part.ty, &copy, known))
        });
        Self { may_borrow, copy, with_lifetime }
    }

    pub(super) fn may_borrow(&self, name: &str) -> bool {
        self.may_borrow.contains(name)
    }

    pub(super) fn is_copy(&self, name: &str) -> bool {
        self.copy.contains(name)
    }

    /// Whether `ty` is `Copy`, in a place that may borrow.
    pub(super) fn is_copy_type(&self, ty: &Type) -> bool {
        is_copy(ty, true, &self.copy)
    }

    /// Whether `ty` is text or a collection that becomes a reference, in a place that may borrow.
    pub(super) fn is_reference(&self, ty: &Type) -> bool {
        is_reference(ty, &self.copy)
    }

    /// Whether `ty` mentions `'a`, in a place that may borrow.
    pub(super) fn has_lifetime(&self, ty: &Type) -> bool {
        has_lifetime(ty, &self.copy, &self.with_lifetime)
    }

    /// What follows the identifier of a definition.
    pub(super) fn generics(&self, name: &str) -> &'static str {
        if self.with_lifetime.contains(name) { "<'a>" } else { "" }
    }

    /// One warning for each reason, with the members that allocate for it. A member that only holds
    /// such members in place is left out.
    pub(super) fn warnings(&self, shapes: &Shapes<'_>, unboxed_cycles: &Cycles<'_>) -> Vec<String> {
        let mut by_reason: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        let mut note = |place: String, ty: &Type, owned_because, holder: Option<&str>| {
            let is_boxed = |name: &str| {
                holder.is_some_and(|holder| unboxed_cycles.hold_each_other(holder, name))
            };
            if let Some(reason) = self.why_allocates(shapes, ty, owned_because, &is_boxed) {
                by_reason.entry(reason).or_default().push(place);
            }
        };
        for (name, definition) in &shapes.model().types {
            for part in parts(shapes, definition) {
                let owned_because = match self.may_borrow(name) {
                    true => {
                        part.has_owned_default.then_some("their defaults are built at run time")
                    }
                    false => Some(
                        "their types are circular, or are inside a circular type, a compressed value or a default that is built at run time",
                    ),
                };
                note(format!("{name}.{}", part.name), part.ty, owned_because, Some(name));
            }
        }
        shapes.model().roots.iter().for_each(|root| note(root.to_string(), root, None, None));
        let warning = |(reason, members): (&str, Vec<String>)| {
            format!("these members still allocate, since {reason}: {}", members.join(", "))
        };
        by_reason.into_iter().map(warning).collect()
    }

    /// `owned_because` says why this place cannot borrow, if it cannot.
    fn why_allocates(
        &self,
        shapes: &Shapes<'_>,
        ty: &Type,
        owned_because: Option<&'static str>,
        is_boxed: &dyn Fn(&str) -> bool,
    ) -> Option<&'static str> {
        let not_copy = owned_because.or(Some("they are lists or boxes of types that allocate"));
        let no_borrowed_form = Some("what they hold has no borrowed form");
        match ty {
            Type::Named(name) if is_circular(&shapes.model().types[name]) => no_borrowed_form,
            Type::Named(name) => not_copy.filter(|_| is_boxed(name) && !self.is_copy(name)),
            Type::Scalar(Scalar::String | Scalar::Utf16String) => owned_because,
            Type::Scalar(_) => no_borrowed_form.filter(|_| !self.is_copy_type(ty)),
            Type::Grid(..) | Type::Brotli(_) => no_borrowed_form,
            _ if is_collection(ty) && (owned_because.is_some() || !self.is_reference(ty)) => {
                not_copy
            }
            _ => (ty.parts().iter())
                .find_map(|part| self.why_allocates(shapes, part, owned_because, is_boxed)),
        }
    }
}

/// Whether a member's default is built at run time. No arena is at hand then, so the member cannot
/// borrow. Any other default is a constant, which a reference can point to.
pub(super) fn has_owned_default(shapes: &Shapes<'_>, member: &Member) -> bool {
    fn holds_decimal(constant: &Constant) -> bool {
        matches!(constant, Constant::Decimal(_))
            || matches!(constant, Constant::List(items) if items.iter().any(holds_decimal))
    }
    match fallback(shapes, member) {
        Fallback::Bytes(_) => true,
        Fallback::Constant(constant) => holds_decimal(&constant),
        _ => false,
    }
}

fn parts<'m>(shapes: &Shapes<'_>, definition: &'m Definition) -> Vec<Part<'m>> {
    let plain = |name, ty| Part { name, ty, has_owned_default: false };
    let member = |member: &'m Member| Part {
        has_owned_default: has_owned_default(shapes, member),
        ..plain(&member.name, &member.ty)
    };
    match definition {
        Definition::Union(union) => {
            union.cases.iter().map(|own| plain(&own.name, &own.ty)).collect()
        }
        Definition::Alias(alias) => vec![plain("0", &alias.ty)],
        _ => definition.members().iter().map(member).collect(),
    }
}

/// The definitions that must be `'static`: a circular one, and all that is inside a circular one,
/// a compressed value or a default that is built at run time.
fn owned_definitions<'m>(shapes: &Shapes<'m>) -> BTreeSet<&'m str> {
    let model = shapes.model();
    let circular = model.types.iter().filter(|(_, definition)| is_circular(definition));
    let compressed = every_type(model).into_iter().filter(|ty| matches!(ty, Type::Brotli(_)));
    let members = model.types.values().flat_map(Definition::members);
    let with_owned_default = members.filter(|member| has_owned_default(shapes, member));
    let mut owned = model.reachable(
        (circular.clone().flat_map(|(_, definition)| definition.parts()))
            .chain(compressed)
            .chain(with_owned_default.map(|member| &member.ty)),
    );
    owned.extend(circular.map(|(name, _)| name.as_str()));
    owned
}

fn is_collection(ty: &Type) -> bool {
    matches!(ty, Type::List(_) | Type::Set(_) | Type::Map(_))
}

fn is_copy(ty: &Type, borrows: bool, known: &BTreeSet<String>) -> bool {
    use Scalar::*;
    match ty {
        Type::Named(name) => known.contains(name),
        Type::Scalar(String | Utf16String) => borrows,
        Type::Scalar(LossyString | BigInteger | BitArray | PackedBools)
        | Type::Scalar(BrotliBytes | BrotliBytesOrNull | BrotliString)
        | Type::Grid(..) => false,
        Type::Brotli(inner) => is_copy(inner, false, known),
        _ if is_collection(ty) && !borrows => false,
        _ => ty.parts().iter().all(|part| is_copy(part, borrows, known)),
    }
}

fn is_reference(ty: &Type, copy: &BTreeSet<String>) -> bool {
    matches!(ty, Type::Scalar(Scalar::String | Scalar::Utf16String))
        || is_collection(ty) && is_copy(ty, true, copy)
}

fn has_lifetime(ty: &Type, copy: &BTreeSet<String>, known: &BTreeSet<String>) -> bool {
    match ty {
        Type::Named(name) => known.contains(name),
        Type::Brotli(_) => false,
        _ => {
            is_reference(ty, copy) || ty.parts().iter().any(|part| has_lifetime(part, copy, known))
        }
    }
}
