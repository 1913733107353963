//! Replaces what C# 9 has no type for, and what Unity lays out differently from .NET.

use std::collections::BTreeSet;

use super::{Options, unions};
use crate::generate::Result;
use crate::generate::comments::with_note;
use crate::generate::defaults::{self, Fallback, fallback, needs_formatter};
use crate::generate::recursion::{Cycles, holds_in_place};
use crate::generate::rewriting::{Position, Rewriter, rewrite};
use crate::model::{Definition, Model, Scalar, Shapes, Type};
use crate::wire;

/// The largest alignment of any type available in Unity.
pub(super) const MOST_ALIGNMENT: usize = 8;
/// The longest fixed-size array supported. Such an array has no count on the wire, so it becomes a
/// struct or a tuple with one item for each element.
const LONGEST_ARRAY: usize = 1024;
/// The eighth item of a tuple is a tuple of the rest, which may be unmanaged when the whole is not.
const LONGEST_TUPLE: usize = 7;

pub(super) fn simplify(model: &Model, options: &Options<'_>) -> Result<Model> {
    let mut model = classes_for_structs(&defaults::in_bytes(model)?)?;
    add_notes(&mut model);
    let mut kept = model.clone();
    // Leave out the structs that the platform already provides. They are not declared, and would no
    // longer be recognized after simplifying.
    let existing: Vec<String> = model
        .types
        .keys()
        .filter(|name| options.existing(&model, name).is_some())
        .cloned()
        .collect();
    let inlined: BTreeSet<String> = model
        .types
        .iter()
        .filter(|(_, definition)| is_inlined(definition))
        .map(|(name, _)| name.clone())
        .collect();
    for name in existing.iter().chain(&inlined) {
        kept.types.remove(name);
    }
    let cycles = Cycles::find(&model, is_inlined, |_| true);
    if let Some(name) = inlined.iter().find(|name| cycles.holds_itself(name)) {
        return Err(format!(
            "{name}: C# has no type that is another name for one that holds it; make it an object with one member"
        ));
    }
    let mut simplified = rewrite(&model, &kept, &step)?;
    simplified
        .types
        .extend(existing.into_iter().map(|name| (name.clone(), model.types[&name].clone())));
    unions::give_each_case_a_class(&mut simplified)?;
    Ok(simplified)
}

/// Whether it is only another name for a type. A class can be a collection, so those keep their names.
fn is_inlined(definition: &Definition) -> bool {
    matches!(definition, Definition::Alias(alias) if !matches!(alias.ty, Type::List(_) | Type::Set(_) | Type::Map(_)))
}

/// Turns a struct into a class if it has defaults or contains itself, neither of which a C# 9
/// struct can do. The class has the same bytes.
fn classes_for_structs(model: &Model) -> Result<Model> {
    let shapes = Shapes::new(model);
    let cycles = Cycles::find(
        model,
        |definition| matches!(definition, Definition::Struct(_) | Definition::Alias(_)),
        holds_in_place,
    );
    let needs_class = |name: &str| match &model.types[name] {
        Definition::Struct(object) => {
            let has_default = |member| {
                matches!(fallback(&shapes, member), Fallback::Constant(_) | Fallback::Bytes(_))
            };
            cycles.holds_itself(name) || object.members.iter().any(has_default)
        }
        _ => false,
    };
    let changed: BTreeSet<&String> = model.types.keys().filter(|name| needs_class(name)).collect();
    fn keep_shape(
        rewriter: &mut Rewriter<'_>,
        ty: &Type,
        changed: &BTreeSet<&String>,
    ) -> Result<Type> {
        match ty {
            Type::Named(name) if changed.contains(name) => Ok(Type::Managed(ty.clone().into())),
            _ => rewriter.parts(ty, &|rewriter, part, _| keep_shape(rewriter, part, changed)),
        }
    }
    let mut rewritten =
        rewrite(model, model, &|rewriter, ty, _| keep_shape(rewriter, ty, &changed))?;
    for name in changed {
        if let Some(Definition::Struct(object)) = rewritten.types.remove(name) {
            rewritten.types.insert(name.clone(), Definition::Class(object));
        }
    }
    Ok(rewritten)
}

/// For a scalar that Unity lacks or that MemoryPack writes wrongly, returns a plain replacement
/// type and a note on what its value means.
fn stand_in(scalar: Scalar) -> Option<(Type, &'static str)> {
    Some(match scalar {
        Scalar::F16 => (Scalar::U16.into(), "A number here is the bits of a 16-bit float."),
        Scalar::Rune => (
            Scalar::U32.into(),
            "A number here is a Unicode character, as `char.ConvertFromUtf32` takes it.",
        ),
        Scalar::DateOnly => (Scalar::I32.into(), "A date here is the days since the year 1 began."),
        Scalar::TimeOnly => (Scalar::I64.into(), "A time of day here is the ticks since midnight."),
        Scalar::BigInteger => (
            Type::Managed(Type::List(Box::new(Scalar::U8.into())).into()),
            "The bytes here are those of `BigInteger.ToByteArray`. MemoryPack loses the value of a `BigInteger` itself.",
        ),
        _ => return None,
    })
}

/// Says in the doc comment of each member what its stand-ins hold.
fn add_notes(model: &mut Model) {
    fn note(ty: &Type) -> Option<&'static str> {
        match ty {
            Type::Scalar(scalar) => stand_in(*scalar).map(|(_, note)| note),
            _ => ty.parts().iter().find_map(note),
        }
    }
    for definition in model.types.values_mut() {
        let places: Vec<(&Type, &mut String)> = match definition {
            Definition::Class(own) | Definition::Struct(own) => {
                own.members.iter_mut().map(|own| (&own.ty, &mut own.doc)).collect()
            }
            Definition::Unmanaged(own) => {
                own.fields.iter_mut().map(|own| (&own.ty, &mut own.doc)).collect()
            }
            _ => Vec::new(),
        };
        for (ty, doc) in places {
            *doc = with_note(doc, note(ty).unwrap_or_default());
        }
    }
}

fn step(rewriter: &mut Rewriter<'_>, ty: &Type, position: Position) -> Result<Type> {
    let is_unmanaged = rewriter.size(ty).is_some();
    let is_over_aligned = |ty: &Type| {
        rewriter.shapes.of(ty).is_ok_and(|shape| wire::alignment(shape) > MOST_ALIGNMENT)
    };
    match ty {
        Type::Scalar(scalar) => self::scalar(rewriter, *scalar, position),
        Type::Named(name) => match &rewriter.shapes.model().types[name] {
            definition if is_inlined(definition) => step(rewriter, definition.parts()[0], position),
            _ => Ok(ty.clone()),
        },
        Type::Managed(inner) => rewriter.managed(inner, position, &step),
        Type::Brotli(_) => Err("`[BrotliFormatter<T>]` needs C# 11, which Unity lacks; compress a list of bytes with `BrotliBytes` instead".into()),
        Type::Nullable(_) | Type::SafeNullable(_) if is_unmanaged && (is_over_aligned(ty) || defaults::can_be_null(&rewriter.shapes, &ty.parts()[0])) => {
            let word = if matches!(ty, Type::Nullable(_)) { "Optional" } else { "SafeOptional" };
            rewriter.as_struct(ty, word, &step)
        }
        Type::Nullable(inner) if rewriter.is_reference(inner) => Ok(Type::Nullable(step(rewriter, inner, position)?.into())),
        // Wrap the inner type in a tuple, so that its null stays distinct from the outer null.
        Type::Nullable(inner) if defaults::can_be_null(&rewriter.shapes, inner) => {
            Ok(Type::Nullable(Type::Tuple(vec![step(rewriter, inner, Position::Inside)?]).into()))
        }
        Type::Pair(_) if is_over_aligned(ty) => rewriter.as_struct(ty, "Pair", &step),
        Type::Tuple(_) if is_unmanaged => rewriter.as_struct(ty, "Tuple", &step),
        Type::Tuple(items) => managed_tuple(rewriter, items),
        Type::Array(element, len) => array(rewriter, ty, element, *len),
        Type::Map(both) => {
            let entry = Box::new([rewriter.key(&both[0]).clone(), both[1].clone()]);
            let pair = Type::Pair(entry.clone());
            // A `Dictionary` throws on a null key.
            match is_over_aligned(&pair) || defaults::can_be_null(&rewriter.shapes, &entry[0]) {
                true => step(rewriter, &Type::List(pair.into()), position),
                false => rewriter.parts(&Type::Map(entry), &step),
            }
        }
        _ => rewriter.parts(ty, &step),
    }
}

fn scalar(rewriter: &mut Rewriter<'_>, scalar: Scalar, position: Position) -> Result<Type> {
    let ty = Type::Scalar(scalar);
    match scalar {
        _ if needs_formatter(&ty) && position != Position::Member => Err(format!(
            "in C# only a member can have the formatter of `{ty}`; make the value a member of an object of its own"
        )),
        // Every reader takes either encoding.
        Scalar::Utf16String if position != Position::Member => Ok(Scalar::String.into()),
        Scalar::I128 | Scalar::U128 => {
            let (word, high) = if scalar == Scalar::I128 {
                ("Int128Halves", Scalar::I64)
            } else {
                ("UInt128Halves", Scalar::U64)
            };
            let fields =
                vec![("Low".into(), 0, Scalar::U64.into()), ("High".into(), 8, high.into())];
            let definition = rewriter.struct_like(
                &ty,
                "An integer of 128 bits, which Unity has no type for.",
                fields,
            )?;
            Ok(rewriter.define(word, &[], definition))
        }
        _ => stand_in(scalar).map_or(Ok(ty), |(stand_in, _)| step(rewriter, &stand_in, position)),
    }
}

/// Simplifies a tuple that holds references. Its bytes are its items in order, so a long one can be
/// regrouped into shorter tuples that each hold a reference.
fn managed_tuple(rewriter: &mut Rewriter<'_>, items: &[Type]) -> Result<Type> {
    let mut simplified: Vec<Type> =
        items.iter().map(|item| step(rewriter, item, Position::Inside)).collect::<Result<_>>()?;
    if items.len() > LONGEST_TUPLE {
        let managed = items.iter().position(|item| rewriter.size(item).is_none()).unwrap_or(0);
        let start = managed.min(items.len() - 2);
        let joined = Type::Tuple(simplified.drain(start..start + 2).collect());
        simplified.insert(start, joined);
    }
    Ok(Type::Tuple(simplified))
}

fn array(rewriter: &mut Rewriter<'_>, ty: &Type, element: &Type, len: usize) -> Result<Type> {
    if !(1..=LONGEST_ARRAY).contains(&len) {
        return Err(format!(
            "C# 9 has no array of {len} elements without a count; use a list, or an array of 1 to {LONGEST_ARRAY}"
        ));
    }
    let item = step(rewriter, element, Position::Inside)?;
    let Some(size) = rewriter.size(element) else {
        let mut items = vec![item; len];
        while items.len() > LONGEST_TUPLE {
            let group = |group: &[Type]| {
                if let [only] = group { only.clone() } else { Type::Tuple(group.into()) }
            };
            items = items.chunks(LONGEST_TUPLE).map(group).collect();
        }
        return Ok(Type::Tuple(items));
    };
    let fields =
        (0..len).map(|index| (format!("Item{index}"), index * size, item.clone())).collect();
    let doc = format!(
        "An array with no count. `MemoryMarshal.CreateSpan(ref array.Item0, {len})` gives its elements."
    );
    let definition = rewriter.struct_like(ty, &doc, fields)?;
    Ok(rewriter.define(&format!("Array{len}"), std::slice::from_ref(element), definition))
}
