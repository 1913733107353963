//! Replaces types in a model by others that have the same bytes, adding definitions where it needs them.

use std::collections::BTreeMap;

use super::Result;
use crate::model::{Definition, Field, Model, Scalar, Shapes, Type, Unmanaged};
use crate::wire;

/// The prefix of every definition that the generator adds. It cannot collide with a source's names,
/// because no language allows parentheses in a name.
pub(super) const ADDED: &str = "(generated).";

/// The place where a type is used, which decides what it can be replaced with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    /// It is the type of an object's member, which can have a formatter.
    Member,
    /// Only its bytes matter, as in a list.
    Alone,
    /// Its shape matters too, as in a nullable or a tuple, whose bytes depend on that.
    Inside,
}

/// The model as it was, and the definitions that have been added to it.
pub(super) struct Rewriter<'m> {
    pub(super) shapes: Shapes<'m>,
    added: BTreeMap<String, Definition>,
}

/// What a language does to one type. It calls [`Rewriter::parts`] to go on to the types inside.
pub(super) type Step<'s> = &'s dyn Fn(&mut Rewriter<'_>, &Type, Position) -> Result<Type>;

/// Returns `kept` with `step` applied to the type of each member, field, case, alias and root.
/// `kept` is `model` or a subset of it.
pub(super) fn rewrite(model: &Model, kept: &Model, step: Step<'_>) -> Result<Model> {
    let mut rewriter = Rewriter { shapes: Shapes::new(model), added: BTreeMap::new() };
    let mut rewritten = kept.clone();
    for (owner, definition) in &mut rewritten.types {
        let places: Vec<(&str, &mut Type, Position)> = match definition {
            Definition::Class(object) | Definition::Struct(object) => object
                .members
                .iter_mut()
                .map(|own| (&*own.name, &mut own.ty, Position::Member))
                .collect(),
            Definition::Unmanaged(unmanaged) => unmanaged
                .fields
                .iter_mut()
                .map(|own| (&*own.name, &mut own.ty, Position::Inside))
                .collect(),
            Definition::Union(union) => union
                .cases
                .iter_mut()
                .map(|own| (&*own.name, &mut own.ty, Position::Alone))
                .collect(),
            Definition::Alias(alias) => vec![("0", &mut alias.ty, Position::Inside)],
            Definition::Enum(_) => Vec::new(),
        };
        for (name, ty, position) in places {
            *ty = step(&mut rewriter, ty, position)
                .map_err(|why| format!("{owner}.{name}: {why}"))?;
        }
    }
    for root in &mut rewritten.roots {
        *root =
            step(&mut rewriter, root, Position::Alone).map_err(|why| format!("{root}: {why}"))?;
    }
    rewritten.types.append(&mut rewriter.added);
    Ok(rewritten)
}

impl Rewriter<'_> {
    /// The size of a type that is written as its memory.
    pub(super) fn size(&self, ty: &Type) -> Option<usize> {
        self.shapes.of(ty).ok().and_then(wire::unmanaged_size)
    }

    pub(super) fn is_reference(&self, ty: &Type) -> bool {
        self.shapes.of(ty).is_ok_and(wire::is_reference)
    }

    /// The same container, with `step` applied to each type that it holds.
    pub(super) fn parts(&mut self, ty: &Type, step: Step<'_>) -> Result<Type> {
        let position = match ty {
            Type::List(_)
            | Type::Set(_)
            | Type::Grid(..)
            | Type::TupleClass(_)
            | Type::Brotli(_) => Position::Alone,
            _ => Position::Inside,
        };
        let mut rewritten = ty.clone();
        for part in rewritten.parts_mut() {
            *part = step(self, part, position)?;
        }
        Ok(rewritten)
    }

    /// Adds a definition, which is named `word` and after the types that it stands for.
    pub(super) fn define(
        &mut self,
        word: &str,
        arguments: &[Type],
        definition: Definition,
    ) -> Type {
        let arguments: Vec<String> = arguments.iter().map(Type::to_string).collect();
        let name = match arguments.is_empty() {
            true => format!("{ADDED}{word}"),
            false => format!("{ADDED}{word}<{}>", arguments.join(", ")),
        };
        self.added.insert(name.clone(), definition);
        Type::Named(name)
    }

    /// A struct with the memory of `ty`, which is unmanaged. Each field has a name, an offset and a type.
    pub(super) fn struct_like(
        &self,
        ty: &Type,
        doc: &str,
        fields: Vec<(String, usize, Type)>,
    ) -> Result<Definition> {
        let shape = self.shapes.of(ty).map_err(|cause| cause.to_string())?;
        let field = |(name, offset, ty)| Field { name, offset, ty, doc: String::new() };
        Ok(Definition::Unmanaged(Unmanaged {
            size: wire::unmanaged_size(shape).unwrap_or(0),
            align: wire::alignment(shape),
            doc: doc.into(),
            fields: fields.into_iter().map(field).collect(),
        }))
    }

    /// A struct that is named `word`, in place of an unmanaged tuple, pair or nullable.
    pub(super) fn as_struct(&mut self, ty: &Type, word: &str, step: Step<'_>) -> Result<Type> {
        let mut types = self.parts(ty, step)?.parts().to_vec();
        let names: Vec<String> = match ty {
            Type::Pair(_) => vec!["Key".into(), "Value".into()],
            Type::Tuple(items) => (1..=items.len()).map(|number| format!("Item{number}")).collect(),
            _ => {
                types.insert(0, Scalar::Bool.into());
                vec!["HasValue".into(), "Value".into()]
            }
        };
        let offsets = self.shapes.placement(ty).map_err(|cause| cause.to_string())?.offsets;
        let fields =
            names.into_iter().zip(offsets).zip(types).map(|((name, at), ty)| (name, at, ty));
        let definition = self.struct_like(ty, "", fields.collect())?;
        Ok(self.define(word, ty.parts(), definition))
    }

    /// Returns the replacement for `managed<inner>`. Where its shape matters, this is a tuple of
    /// one item, which works only if `inner` holds references.
    pub(super) fn managed(
        &mut self,
        inner: &Type,
        position: Position,
        step: Step<'_>,
    ) -> Result<Type> {
        match (position, self.size(inner)) {
            (Position::Inside, None) => Ok(Type::Tuple(vec![step(self, inner, Position::Inside)?])),
            (Position::Inside, Some(_)) => Err(format!(
                "only a hand-written formatter can write `{inner}` here as if it held references; give the source's formatter the shape of `{inner}`, or make it a member of an object"
            )),
            _ => step(self, inner, position),
        }
    }

    /// Returns a map's key type. For a C# source it drops the nullability of a reference, since C#
    /// allows a nullable key type but refuses a null key.
    pub(super) fn key<'t>(&self, key: &'t Type) -> &'t Type {
        let is_csharp = self.shapes.model().language == crate::model::Language::CSharp;
        match key {
            Type::Nullable(inner) if is_csharp && self.is_reference(inner) => inner,
            _ => key,
        }
    }
}
