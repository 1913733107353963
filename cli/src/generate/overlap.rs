//! Fields that share bytes, which only C# can declare.

use super::comments::with_note;
use crate::model::{Definition, Field, Model, Scalar, Shapes, Type};
use crate::{names, wire};

/// Replaces each group of overlapping fields with one field: an integer of the group that covers
/// all the others, or else raw bytes. Any other type might not preserve every bit.
pub(super) fn merge_overlapping_fields(model: &Model) -> Model {
    let (shapes, mut merged) = (Shapes::new(model), model.clone());
    let end = |field: &Field| {
        field.offset + shapes.of(&field.ty).ok().and_then(wire::unmanaged_size).unwrap_or(0)
    };
    for definition in merged.types.values_mut() {
        let Definition::Unmanaged(own) = definition else { continue };
        let mut by_offset: Vec<&Field> =
            own.fields.iter().filter(|field| end(field) > field.offset).collect();
        by_offset.sort_by_key(|field| field.offset);
        let mut groups: Vec<(usize, Vec<&Field>)> = Vec::new();
        for &field in &by_offset {
            match groups.last_mut() {
                Some((last_end, group)) if field.offset < *last_end => {
                    *last_end = end(field).max(*last_end);
                    group.push(field);
                }
                _ => groups.push((end(field), vec![field])),
            }
        }
        if groups.len() < by_offset.len() {
            own.fields =
                groups.iter().map(|(end, group)| one_field(group, end - group[0].offset)).collect();
        }
    }
    merged
}

fn one_field(group: &[&Field], size: usize) -> Field {
    let (first, offset) = (group[0], group[0].offset);
    if group.len() == 1 {
        return first.clone();
    }
    let covers = |field: &&&Field| {
        matches!(field.ty, Type::Scalar(scalar)
            if scalar.integer_range().is_some() && wire::unmanaged_size(scalar.shape()) == Some(size))
    };
    let places: Vec<String> = group
        .iter()
        .map(|field| format!("`{}` at byte {}", field.name, field.offset - offset))
        .collect();
    let note = format!(
        "In C# these fields overlap here: {}.",
        names::listed(places.iter().map(String::as_str))
    );
    match group.iter().find(covers) {
        Some(&integer) => Field { doc: with_note(&integer.doc, &note), ..integer.clone() },
        None => Field {
            name: first.name.clone(),
            offset,
            ty: Type::Array(Box::new(Scalar::U8.into()), size),
            doc: note,
        },
    }
}
