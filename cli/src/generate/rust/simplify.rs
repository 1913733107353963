//! Replaces what Rust has no type for.

use super::traits::Traits;
use super::{Crate, Options};
use crate::generate::Result;
use crate::generate::defaults::{self, Fallback, fallback};
use crate::generate::overlap::merge_overlapping_fields;
use crate::generate::recursion::is_circular;
use crate::generate::rewriting::{Position, Rewriter, rewrite};
use crate::model::{Alias, Definition, Missing, Model, Scalar, Shapes, Type};
use crate::wire;

pub(super) fn simplify(model: &Model, options: &Options<'_>) -> Result<Model> {
    let model = merge_overlapping_fields(&defaults::in_bytes(model)?);
    let simplifier = Simplifier { options, traits: Traits::of(&Shapes::new(&model)) };
    let mut model =
        rewrite(&model, &model, &|rewriter, ty, position| simplifier.step(rewriter, ty, position))?;
    // Two passes are needed: a circular object that holds itself has a default only after the first
    // pass has made that member nullable.
    if model.types.values().any(is_circular) {
        give_circular_members_defaults(&mut model, false)?;
        give_circular_members_defaults(&mut model, true)?;
    }
    Ok(model)
}

struct Simplifier<'a> {
    options: &'a Options<'a>,
    traits: Traits,
}

impl Simplifier<'_> {
    fn step(&self, rewriter: &mut Rewriter<'_>, ty: &Type, position: Position) -> Result<Type> {
        let step =
            &|rewriter: &mut Rewriter<'_>, ty: &Type, position| self.step(rewriter, ty, position);
        match ty {
            Type::Scalar(Scalar::F16) if !self.options.crates.contains(&Crate::Half) => {
                let fields = vec![("bits".into(), 0, Scalar::U16.into())];
                let definition = rewriter.struct_like(
                    ty,
                    "A float of 16 bits. With `--with half` it is an `f16`.",
                    fields,
                )?;
                Ok(rewriter.define("Half", &[], definition))
            }
            Type::Managed(inner) => {
                rewriter.managed(inner, position, step).map(|ty| without_formatters(rewriter, ty))
            }
            Type::Pair(_) if rewriter.size(ty).is_some() => rewriter.as_struct(ty, "Pair", step),
            Type::Pair(both) => step(rewriter, &Type::Tuple(both.to_vec()), position),
            Type::Set(element) if !self.traits.can_hash(element) => {
                step(rewriter, &Type::List(element.clone()), position)
            }
            Type::Map(both) => {
                let entry = Box::new([rewriter.key(&both[0]).clone(), both[1].clone()]);
                match self.traits.can_hash(&entry[0]) {
                    // No formatter reaches into the `KeyValuePair`s of a slice.
                    true if self.options.is_borrowed => rewriter
                        .parts(&Type::Map(entry), step)
                        .map(|map| with_newtypes(rewriter, map)),
                    true => rewriter.parts(&Type::Map(entry), step),
                    false if self.options.is_borrowed => {
                        let pair = rewriter.parts(&Type::Pair(entry), step)?;
                        Ok(Type::List(with_newtypes(rewriter, pair).into()))
                    }
                    false => step(rewriter, &Type::List(Type::Pair(entry).into()), position),
                }
            }
            _ => rewriter.parts(ty, step).map(|ty| without_formatters(rewriter, ty)),
        }
    }
}

/// Whether a field of this type needs `#[pack(with = ...)]`.
pub(super) fn has_formatter(ty: &Type) -> bool {
    matches!(ty, Type::Scalar(Scalar::Utf16String | Scalar::LossyString))
        || defaults::needs_formatter(ty)
        || ty.parts().iter().any(has_formatter)
}

/// A formatter does not reach into these containers, so each part that needs one goes in a newtype.
fn without_formatters(rewriter: &mut Rewriter<'_>, ty: Type) -> Type {
    let is_closed = match &ty {
        // These types have a null of their own, so their formatters cannot be used inside an
        // `Option`.
        Type::Nullable(inner) => matches!(
            **inner,
            Type::Brotli(_) | Type::Scalar(Scalar::BrotliBytes | Scalar::BrotliBytesOrNull)
        ),
        _ => matches!(ty, Type::Tuple(_) | Type::TupleClass(_) | Type::Grid(..) | Type::Brotli(_)),
    };
    if is_closed { with_newtypes(rewriter, ty) } else { ty }
}

/// The same container, with a newtype around each part that needs a formatter.
fn with_newtypes(rewriter: &mut Rewriter<'_>, mut ty: Type) -> Type {
    for part in ty.parts_mut().iter_mut().filter(|part| has_formatter(part)) {
        let newtype = Definition::Alias(Alias { ty: part.clone(), doc: String::new() });
        *part = rewriter.define("Field", std::slice::from_ref(part), newtype);
    }
    ty
}

/// A circular object is created before its members are read, so every member needs a default. A
/// reference without one becomes an `Option`, matching the null it starts as in C#. On the last
/// pass (`is_last`), any other member without one is an error.
fn give_circular_members_defaults(model: &mut Model, is_last: bool) -> Result<()> {
    let before = model.clone();
    let shapes = Shapes::new(&before);
    let traits = Traits::of(&shapes);
    for (name, definition) in
        model.types.iter_mut().filter(|(_, definition)| is_circular(definition))
    {
        let Definition::Class(object) = definition else { continue };
        for member in object.members.iter_mut().filter(|member| !traits.has_default(&member.ty)) {
            if matches!(fallback(&shapes, member), Fallback::Constant(_) | Fallback::Bytes(_)) {
                continue;
            }
            if shapes.of(&member.ty).is_ok_and(wire::is_reference) {
                member.ty = Type::Nullable(member.ty.clone().into());
                member.missing = if member.missing == Missing::Error {
                    Missing::Zero
                } else {
                    member.missing.clone()
                };
            } else if is_last {
                return Err(format!(
                    "{name}.{}: a member of a circular type needs a `Default`, which `{}` cannot have; let the references in it be null, as --all-nullable does",
                    member.name, member.ty
                ));
            }
        }
    }
    Ok(())
}
